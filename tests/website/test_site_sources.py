"""What the site is built from: the command's options, a lecturer's choices, the Colab copies."""

# ruff: noqa: F811
import re
import shutil

import nbformat
import pytest
from built_site import REPOSITORY, builder, needs_site_tools, site, soup  # noqa: F401
from learner_kit import write
from places import ROOT

from tools.website import front_page, hosts, sources

MODULE = 'FIN3020 <b>"Heuristics"</b> & {{ more }}'


def test_a_folder_of_something_else_is_never_replaced(tmp_path):
    (tmp_path / "thesis.tex").write_text("mine", encoding="utf-8")
    assert "was not made by this command" in builder("--out", tmp_path).stderr
    assert [path.name for path in tmp_path.iterdir()] == ["thesis.tex"]


def test_bad_settings_are_named(tmp_path):
    assert "not of the form OWNER/REPO" in builder("--repository", 'a/b"; rm').stderr
    assert "not of the form https://" in builder("--address", "my.site").stderr
    assert "pyodide-lock.json" in builder("--out", tmp_path, CCPSO_PYODIDE=str(tmp_path)).stderr


def test_the_address_of_a_repositorys_pages():
    assert hosts.pages("Ada/course") == "https://ada.github.io/course/"
    assert hosts.pages("Ada/Ada.github.io") == "https://ada.github.io/"


# A lecturer's own site


@pytest.fixture
def choices(monkeypatch):
    monkeypatch.setattr(sources, "CHOICES", sources.Choices())
    return sources.CHOICES


@pytest.mark.parametrize(
    ("name", "text", "complaint"),
    [
        ("a/a.ipynb", "### BEGIN SOLUTION", "holds model answers"),
        ("a/a.ipynb", "### BEGIN HIDDEN TESTS", "holds model answers"),
        ("a/a.ipynb", "=== BEGIN MARK SCHEME ===", "holds model answers"),
        ("marks.csv", "ada,80", "not in an assignment's folder"),
        ("ada/a/a.ipynb", "a student's work", "not in an assignment's folder"),
        (".hidden", "", "no assignments"),
    ],
)
def test_only_students_copies_are_published(tmp_path, choices, name, text, complaint):
    write(tmp_path / name, text)
    choices.assignments = tmp_path
    with pytest.raises(ValueError, match=complaint):
        sources.check_assignments()


def test_with_no_assignments_none_is_carried_counted_or_linked(choices):
    assert any("coursework/release" in sources.text(name) for name in sources.lessons())
    choices.assignments = None
    assert not [name for name in sources.files() if name.startswith("notebooks/coursework")]
    for name in sources.readable() + sources.manual():
        assert not re.findall(r"\]\([^)]*coursework/[^)]*\.ipynb", sources.text(name)), name
    assert "assignment" not in front_page.page(REPOSITORY, "")


def test_a_lecturers_site_has_their_name_their_assignment_and_only_their_lessons(tmp_path):
    needs_site_tools()
    copy = tmp_path / "course"
    left_out = shutil.ignore_patterns(".*", "0[2-9]_*", "1[01]_*", "workshop.ipynb", "projects")
    for folder in "ccpso_lite", "tools", "docs", "data", "notebooks":
        shutil.copytree(ROOT / folder, copy / folder, ignore=left_out)
    for file in filter(lambda path: path.is_file(), ROOT.glob("[!.]*")):
        shutil.copy(file, copy)
    theirs = write(tmp_path / "release/first_task/first_task.ipynb", "# YOUR CODE HERE")
    site = tmp_path / "site"
    options = ["--module", MODULE, "--assignments", tmp_path / "release", "--repository", "a/b"]
    built = builder("--out", site, *options, cwd=copy, CCPSO_PYODIDE="", CCPSO_PICTURES="none")
    assert built.returncode == 0 and "WARNING" not in built.stderr, built.stderr

    front = soup((site / "index.html").read_bytes())
    assert front.select_one(".module").text == MODULE and MODULE in front.title.text
    assert "Two lessons" in front.text and "One assignment" in front.text
    assert "route" not in front.text and not front.select("#projects")
    assert MODULE in soup((site / "docs/setup.html").read_bytes()).title.text
    (carried,) = site.glob("run/files/notebooks/coursework/**/*.ipynb")
    assert carried.read_bytes() == theirs

    notebooks = {path.name for path in site.glob("run/files/**/*.ipynb")}
    assert notebooks == {"00_start_here.ipynb", "01_objective.ipynb", "first_task.ipynb"}
    for page in [site / "index.html", *site.glob("docs/*.html"), *site.glob("notebooks/*.html")]:
        for link in soup(page.read_bytes()).select("a[href]"):
            ours = re.findall(r"(?:path=|/a/b/)\S*?(\w+\.ipynb)", link["href"])
            assert set(ours) <= notebooks, page
            if path := re.match(r"[\w./-]+(?=$|[#?])", link["href"]):
                assert (page.parent / path[0]).is_file(), (page.name, link["href"])


# Colab


def test_colab_copies_install_the_package_and_their_links_lead_to_cells_that_exist(tmp_path):
    hosts.write_colab_copies(tmp_path, REPOSITORY)
    home = hosts.colab(REPOSITORY, "")
    followed = []
    for name in sources.readable() + sources.assignments():
        own = hosts.colab(REPOSITORY, name).removeprefix(home)
        install, *rest = nbformat.read(tmp_path / own, as_version=4).cells
        assert f'"ccpso-lite @ git+https://github.com/{REPOSITORY}"' in install.source
        original = nbformat.read(ROOT / name, as_version=4).cells
        assert len(rest) == len(original)
        if name in sources.assignments():  # the grader knows a copy by its text
            assert [cell.source for cell in rest] == [cell.source for cell in original]
            continue
        prose = "\n".join(cell.source for cell in rest if cell.cell_type == "markdown")
        assert not re.findall(r"\]\((?:[\w./]+\.(?:ipynb|md)|#(?!scrollTo=))", prose), name
        for path, cell in re.findall(rf"\]\((?:{home}([^#)]+))?#scrollTo=([^)]+)", prose):
            target = nbformat.read(tmp_path / (path or own), as_version=4).cells
            followed += [one.source for one in target if one.metadata.get("id") == cell] or [""]
    assert all(followed) and any("# Your own file" in text for text in followed)


def test_the_site_links_each_colab_copy_and_the_workflow_publishes_them(site):
    for name in sources.readable():
        buttons = soup((site / name).with_suffix(".html").read_bytes()).select(".launch a")
        assert all(button["href"].endswith(name.removeprefix("notebooks")) for button in buttons)
        assert [button.text for button in buttons][-2:] == ["Binder", "Colab"]
    front = (site / "index.html").read_text(encoding="utf-8")
    for name in sources.assignments():
        assert hosts.colab(REPOSITORY, name) in front
        assert (site / "colab" / name.removeprefix("notebooks/")).is_file()
    assert f"refs/heads/{hosts.COLAB_BRANCH}" in sources.text(".github/workflows/site.yml")
