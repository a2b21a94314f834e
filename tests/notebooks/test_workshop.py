"""The workshop: its notebook, the pages that are built from it, and the plans for teaching."""

import re
import runpy
import subprocess
import sys
import tomllib
from collections import Counter

import browser
import nbformat
import numpy as np
import pytest
from lessons import ROOT, cells, run_cell, tagged

import ccpso_lite as cc
from ccpso_lite import plots, widgets

PATH = ROOT / "notebooks/workshop.ipynb"
CELLS = nbformat.read(PATH, as_version=4).cells
BY_ID = {cell.id: cell for cell in CELLS}
CODE = [cell for cell in CELLS if cell.cell_type == "code"]
SLIDES = (ROOT / "tools/website/teach/slides.md").read_text(encoding="utf-8")
PROSE = "\n".join(cell.source for cell in CELLS if cell.cell_type == "markdown")
TEACHING = (ROOT / "docs/teaching.md").read_text(encoding="utf-8")
UTILITY = cc.MeanVariance(cc.practice_market())
SIZE = {"particles": 50, "iterations": 60}


def text_of(name):
    return (ROOT / name).read_text(encoding="utf-8")


def solved(cell):
    folded = CELLS[CELLS.index(cell) + 1].source
    return re.search(r"```python\n(.*?)```", folded, re.S)[1] + cell.source.splitlines()[-1]


def quick(source):
    return source.replace("people = 30", "people = 2")


def run_all(attempt):
    """As JupyterLab does: an error stops the run, unless its cell is tagged `raises-exception`."""
    namespace = {"__name__": "__main__"}
    shown = {}
    for cell in CODE:
        source = attempt(cell) if tagged(cell, "exercise") else cell.source
        try:
            shown[cell.id] = run_cell(quick(source), namespace)
        except SyntaxError:
            assert tagged(cell, "raises-exception")
    return namespace, shown


def finals(solver, k, c, seeds):
    return np.array([solver(UTILITY, k, c=c, seed=seed, **SIZE).value for seed in seeds])


def cv_wins(k, c, seeds):
    return finals(cc.cv_pso, k, c, seeds) > finals(cc.sv_pso, k, c, seeds)


# The notebook


@pytest.mark.parametrize(
    "attempt, marks, line",
    [
        (lambda cell: cell.source, "○○○", "our"),
        (lambda cell: cell.source.replace("...", "x"), "✗✗✗", "our"),
        (lambda cell: cell.source.replace("...", "(x"), "", "our"),
        (solved, "✓✓✓", "your"),
    ],
    ids=["not attempted", "wrong", "mistyped", "solved"],
)
def test_everyone_reaches_the_end_with_the_same_race(attempt, marks, line, capsys):
    namespace, shown = run_all(attempt)
    said = capsys.readouterr().out
    assert "".join(re.findall("^[✓✗○]", said, re.M)) == marks
    assert f"Using {line} the_one_line" in said
    assert (namespace["line"] is namespace.get("the_one_line")) == (attempt is solved)
    assert shown["panel"].error is None
    for variant, solver in ("sv", cc.sv_pso), ("cv", cc.cv_pso):
        own = namespace["fly"](namespace["line"], variant, 10, 1.5, 3)
        assert np.array_equal(own, solver(UTILITY, 10, c=1.5, seed=3, **SIZE).history)


def test_a_latecomer_can_start_at_any_part_after_the_first_cell():
    parts = [[]]
    for cell in CELLS:
        if cell.source.startswith("## "):
            parts.append([])
        elif cell.cell_type == "code":
            parts[-1].append(cell)
    assert sum(map(bool, parts)) == 6
    loaded = {"__name__": "__main__"}
    run_cell(CODE[0].source, loaded)
    for part in parts:
        namespace = dict(loaded)
        for cell in part:
            assert getattr(run_cell(quick(cell.source), namespace), "error", None) is None


def test_the_panel_names_the_winner_at_both_ends_of_its_sliders():
    namespace = {"cc": cc, "np": np, "utility": UTILITY}
    run_cell(BY_ID["fly"].source, namespace)
    run_cell(solved(BY_ID["exercise-3"]), namespace)
    panel = widgets.race_your_line(namespace["fly"], namespace["the_one_line"])
    verdicts = {1: "CV ends higher", 0: "a tie", -1: "SV ends higher"}
    seen = set()
    for k, c, seed in [(1, 0.5, 1), (1, 3, 1), (1, 3, 100), (50, 0.5, 1), (50, 3, 100)]:
        lead = finals(cc.cv_pso, k, c, [seed]) - finals(cc.sv_pso, k, c, [seed])
        seen.add(verdict := verdicts[np.sign(lead[0])])
        assert panel.draw(k=k, c=c, seed=seed).get_suptitle().endswith(f"seed {seed}: {verdict}")
    assert len(seen) == 3


def test_the_show_of_hands_gives_a_tie_to_neither():
    assert "CV wins 2, SV wins 1" in plots.show_of_hands({1.5: [0.1, 0, -0.1, 0.2]}).alt


def test_it_loads_neither_pandas_nor_real_data():
    script = "\n".join([*(cell.source for cell in CODE), "import sys", "print(list(sys.modules))"])
    run = subprocess.run(
        [sys.executable, "-X", "utf8", "-c", script], capture_output=True, encoding="utf-8"
    )
    assert run.returncode == 0, run.stderr
    assert "'matplotlib'" in run.stdout and "'pandas'" not in run.stdout
    assert "orlib" not in script


def test_it_takes_75_minutes_by_the_slides_and_about_80_read_alone():
    minutes = runpy.run_path(ROOT / "benchmarks/reading.py")["minutes"]
    assert "**Time:** 75 minutes" in CELLS[0].source
    assert 5 * round(minutes(CELLS) / 5) == 80
    assert sum(map(int, re.findall(r"^\*(\d+) minute", SLIDES, re.M))) == 75


def test_it_says_sv_and_cv_in_the_words_of_lesson_05():
    box = re.compile(r"^> \*\*[SC]V-PSO.*", re.M)
    lesson = "\n".join(cell.source for cell in cells("05"))
    assert len(set(box.findall(PROSE))) == 2
    assert set(box.findall(PROSE)) == set(box.findall(lesson))


def test_it_is_saved_freshly_run_with_alt_text_and_working_links():
    assert [cell.execution_count for cell in CODE] == list(range(1, len(CODE) + 1))
    for unwanted in "vnd.jupyter.widget", '"stderr"', '"output_type": "error"':
        assert unwanted not in PATH.read_text(encoding="utf-8")
    for output in (output for cell in CODE for output in cell.outputs):
        if "image/png" in output.get("data", {}):
            assert output.metadata["image/png"]["alt"]
    links = re.findall(r"\]\((.*?)\)", PROSE)
    assert links and all((PATH.parent / link).exists() for link in links)


# What it claims


def test_the_notes_tell_the_presenter_how_many_hands_to_expect():
    strong, weak = (cv_wins(10, c, range(1, 31)) for c in (1.5, 0.5))
    for people in 10, 30:
        assert f"| 1 to {people} | {strong[:people].sum()} | {weak[:people].sum()} |" in TEACHING
    for name, wins in {"CV": strong, "SV": ~weak}.items():
        ten, thirty = wins[:10].sum(), wins.sum()
        assert (
            f"{name} to win on {ten} of seeds 1 to 10, and on {thirty} of seeds 1 to 30" in SLIDES
        )


@pytest.mark.parametrize(
    "k, c, low, high",
    [(10, 1.5, 0.7, 1), (10, 0.5, 0, 0.2), (30, 1.5, 0.7, 1), (30, 0.5, 0, 0.2), (10, 1, 0.3, 0.7)],
)
def test_another_room_would_reach_the_same_verdicts(k, c, low, high):
    assert low <= cv_wins(k, c, range(500, 540)).mean() <= high


def test_seed_7_is_the_closest_to_both_medians():
    runs = np.array([finals(solver, 10, 1.5, range(101)) for solver in (cc.sv_pso, cc.cv_pso)])
    distance = np.abs(runs - np.median(runs, axis=1, keepdims=True)).sum(axis=0)
    assert f"seed={distance.argmin()}," in BY_ID["sv-run"].source


def test_on_other_seeds_sv_leads_early_and_agrees_early():
    early_leads, agreed = [], []
    for seed in range(500, 520):
        sv = cc.trace(cc.sv_pso, UTILITY, 10, c=1.5, seed=seed, **SIZE)
        cv = cc.trace(cc.cv_pso, UTILITY, 10, c=1.5, seed=seed, **SIZE)
        early_leads.append(sv.result.history[5] > cv.result.history[5])
        agreed.append(sv.diversity[15] == 1 and cv.diversity[15] > 10)
    assert np.mean(early_leads) > 0.6 and np.mean(agreed) > 0.8


# The slides, the handout and the quiz


@pytest.fixture(scope="module")
def website():
    pytest.importorskip("markdown_it", reason="building the pages needs the `site` extra")
    import tools.website.teaching

    return tools.website


@pytest.fixture(scope="module")
def slides(website):
    return website.slides.read(SLIDES, CELLS)


@pytest.fixture(scope="module")
def pages(website, tmp_path_factory):
    site = tmp_path_factory.mktemp("site")
    website.teaching.build(site)
    return site / "teach"


@pytest.fixture(scope="module")
def chromium():
    playwright = pytest.importorskip("playwright.sync_api", reason="needs playwright")
    if not browser.CHROMIUM:
        pytest.skip("needs Chromium on PATH")
    with playwright.sync_playwright() as driver:
        running = driver.chromium.launch(executable_path=browser.CHROMIUM, args=browser.QUIET)
        yield running
        running.close()


@pytest.fixture
def visit(chromium, pages):
    """Opens a page as a file, with no network. It may ask for nothing else, and log no error."""
    context = chromium.new_context(viewport={"width": 1280, "height": 720}, offline=True)
    faults = []
    context.on("weberror", lambda error: faults.append(error.error))
    context.on("console", lambda message: faults.append(message.text))
    asked = []
    context.on("request", lambda request: asked.append(request.url.partition("?")[0]))

    def opened(name):
        page = context.new_page()
        page.goto((pages / name).as_uri())
        return page

    yield opened
    context.close()
    assert not faults
    assert len(set(asked)) == 1


def test_a_slide_follows_its_cell(website):
    cell = nbformat.v4.new_code_cell("print(1)", id="one")
    cell.outputs = [nbformat.v4.new_output("stream", text="1 < 2\n")]
    heading = nbformat.v4.new_markdown_cell("## Part\n\nText")
    text = (
        "# Welcome\n## A\n*4 minutes*\n```\n# a comment\n```\n"
        "# Part\n## B\n\n*1 minute, 3 player steps*\n\n"
        "**Look:**\n{printed: one}\n### Notes\nSay *so*."
    )
    first, second = website.slides.read(text, [heading, cell])
    assert "# a comment" in first.body and not first.notes
    assert (second.title, second.part, second.start, second.player_steps) == ("B", "Part", 4, 3)
    assert "<strong>Look:</strong>" in second.body and "<samp>1 &lt; 2</samp>" in second.body
    assert second.notes.strip() == "<p>Say <em>so</em>.</p>"


@pytest.mark.parametrize(
    "text, says",
    [
        ("*1 minute*\n{figure: one}", "'one'.*Refresh the notebook"),
        ("*1 minute*\n{picture: one}", "'T'.*with one of"),
        ("*1 minute*\n{code: gone}", "'T'.*exists"),
        ("*1 minute*\n{code}", "'T'.*KIND: ID"),
        ("No time", "'T' must start with"),
        ("*1 minute*\n# Renamed", "'Renamed' must be a heading"),
    ],
)
def test_a_slide_that_has_lost_its_source_stops_the_build(website, text, says):
    with pytest.raises(ValueError, match=says):
        website.slides.read(
            f"# Welcome\n## T\n{text}\n", [nbformat.v4.new_code_cell("1", id="one")]
        )


@pytest.mark.parametrize(
    "old, new", [("A is wrong", "A is right"), ("B is right", "B is wrong"), ("**C is", "**D is")]
)
def test_a_question_needs_one_right_answer_and_a_reason_for_each(website, old, new):
    with pytest.raises(ValueError, match="Exactly one"):
        website.quiz.read(text_of("docs/quiz.md").replace(old, new, 1))


SPILLS = """slide => [...slide.querySelectorAll(".body > *, iframe")].some(part => {
    const [box, room] = [part, slide.querySelector(".body")].map(e => e.getBoundingClientRect());
    return box.top < room.top - 1 || box.bottom > room.bottom + 1 || box.right > room.right + 1;
})"""


@pytest.mark.parametrize("name", ["slides.html", "quiz.html"])
def test_a_clicker_shows_each_answer_after_its_question_and_everything_fits(visit, name):
    page = visit(name)
    count = page.locator(".slide").count()
    slide = page.locator(".slide:visible")
    answers = page.locator(".reveal:visible, details p:visible")
    for number in range(1, count + 1):
        assert page.inner_text("#place") == f"{number} / {count}"
        assert answers.count() == 0
        if slide.locator(".reveal, details").count():
            page.keyboard.press("PageDown")
            assert answers.count() > 0
        for _ in range(int(slide.get_attribute("data-player-steps") or 0)):
            page.keyboard.press("PageDown")
        assert not slide.evaluate(SPILLS), f"slide {number} does not fit"
        page.keyboard.press("PageDown")
    page.keyboard.press("Home")
    assert page.inner_text("#place") == f"1 / {count}"


def go_to_player(page, slides):
    """Returns its slide's number."""
    place = next(i for i, slide in enumerate(slides, 1) if slide.player_steps)
    page.goto(f"{page.url.partition('#')[0]}#{place}")
    return place


@pytest.mark.parametrize("key", ["PageDown", "ArrowRight"])
def test_a_clicker_steps_the_player_to_its_freeze_even_after_a_click_inside_it(visit, slides, key):
    page = visit("slides.html")
    place = go_to_player(page, slides)
    player = page.frame_locator("iframe").locator("main")
    player.click()
    for _ in range(slides[place - 1].player_steps):
        assert "frozen" not in player.inner_text()
        page.keyboard.press(key)
    assert "frozen" in player.inner_text()
    page.keyboard.press(key)
    page.keyboard.press("Space")  # the player, now out of sight, must not keep the keys
    assert page.url.endswith(f"#{place + 2}")


@pytest.fixture
def windows(visit):
    """The slides, and their notes in a second window."""
    page = visit("slides.html")
    assert not page.get_by_text("Minutes 0 to").last.is_visible()
    with page.expect_popup() as popup:
        page.keyboard.press("p")
    popup.value.wait_for_load_state()
    return page, popup.value


def test_the_notes_window_and_the_slides_move_together(windows, slides):
    page, notes = windows
    notes.keyboard.press("p")  # this window needs no second one
    notes.keyboard.press("PageDown")
    page.wait_for_url("**#2")
    page.keyboard.press("PageDown")
    notes.wait_for_url("**#3")
    assert f"Minutes {slides[2].start} to {slides[3].start}" in notes.inner_text("#speaker")
    assert slides[2].notes.striptags() in " ".join(notes.inner_text("#speaker").split())
    assert len(page.context.pages) == 2


def test_the_notes_find_the_slides_again_or_say_that_they_are_apart(windows):
    page, notes = windows
    page.reload()
    page.keyboard.press("PageDown")
    notes.wait_for_url("**#2")
    notes.reload()
    notes.keyboard.press("PageDown")
    page.wait_for_url("**#3")

    address = page.url
    page.goto("about:blank")
    notes.get_by_text("apart from the slides").wait_for()
    notes.keyboard.press("Home")
    page.goto(address)
    notes.wait_for_url("**#3")  # the projector is not thrown back
    assert page.url == address and not notes.get_by_text("apart from the slides").is_visible()


def test_the_players_own_controls_move_both_windows(windows, slides):
    page, notes = windows
    place = go_to_player(page, slides)
    notes.wait_for_url(f"**#{place}")
    here, there = (window.frame_locator("iframe") for window in windows)
    there.locator("#next").click()
    here.locator("[aria-current]", has_text="pull").wait_for()
    here.locator("#who").select_option("2")
    there.get_by_role("img", name="particle 2 is at").wait_for()
    page.keyboard.press("PageDown")
    there.locator("[aria-current]", has_text="move").wait_for()


def test_space_moves_the_quiz_on_after_a_click_on_an_answer(visit):
    page = visit("quiz.html")
    page.locator("summary").first.click()
    page.keyboard.press("Space")
    assert page.locator("details p:visible").count() == 3
    page.keyboard.press("Space")
    assert page.url.endswith("#2")


@pytest.mark.parametrize("name", ["slides.html", "quiz.html", "handout.html"])
def test_each_page_links_back_to_the_course(visit, pages, name):
    link = visit(name).get_by_role("link", name="The course")
    assert link.evaluate("link => link.href") == (pages.parent / "index.html").as_uri()


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_the_handout_is_one_page_in_the_workshops_terms(visit, paper):
    page = visit("handout.html")
    assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(format=paper))) == 1
    terms = [re.sub(r"( \w)?:$", "", term) for term in page.locator("dt").all_inner_texts()]
    assert terms and all(f"**{term}" in PROSE for term in terms)


# The plans for teaching


def table(first_heading):
    """The rows of the first table in docs/teaching.md whose header starts so, as lists of text."""
    found = re.search(rf"^\| {first_heading} \|.*\n.*\n((?:\|.*\n)+)", TEACHING, re.M)
    return [[field.strip() for field in row.split("|")[1:-1]] for row in found[1].splitlines()]


def numbers_in(text):
    return re.findall(r"\b\d\d\b", text)


def stated_minutes(lessons):
    return sum(int(re.search(r"Time:\*\* (\d+)", cells(n)[0].source)[1]) for n in lessons)


def builds_on(first_cell):
    """The lessons that a notebook names as needed."""
    line = re.search(r"\*\*Builds on\*\*.*|$", first_cell.source)[0]
    return set(numbers_in(line))


def test_the_workshops_plan_has_the_slides_timings(slides):
    *parts, spare, total = table("Part")
    timings = Counter()
    for slide in slides:
        timings[slide.part] += slide.minutes
    assert {part: int(minutes) for part, minutes, _ in parts} == timings
    assert timings.total() + int(spare[1]) == int(total[1]) == 90


def test_the_half_day_adds_up_and_gives_each_lesson_its_time():
    at_home, *slots = table("Start")
    done = set(numbers_in(at_home[1]))
    clock = 0
    for start, lesson, minutes, _ in slots:
        assert start == f"{clock // 60}:{clock % 60:02}"
        clock += int(minutes)
        if lesson:
            assert stated_minutes([lesson]) <= int(minutes), lesson
            assert builds_on(cells(lesson)[0]) <= done
            done.add(lesson)
    assert clock <= 4.5 * 60


def test_each_week_adds_up_and_sets_nothing_before_the_lessons_that_it_needs():
    done, assigned = set(), []
    for week, lessons, assignment, *minutes, total in table("Week"):
        assert sum(map(int, minutes)) == int(total) and abs(int(total) - 6 * 60) <= 30, week
        assert stated_minutes(numbers_in(lessons)) <= int(minutes[0]), week
        for lesson in numbers_in(lessons):
            assert builds_on(cells(lesson)[0]) <= done, lesson
            done.add(lesson)
        if name := assignment.strip("`"):
            path = ROOT / f"notebooks/coursework/release/{name}/{name}.ipynb"
            opening = nbformat.read(path, as_version=4).cells[0]
            assert "06" in builds_on(opening) <= done, name
            assert "three hours" in opening.source and int(minutes[-1]) == 3 * 60
            assigned.append(name)
    assert assigned == ["1_mapping", "2_ring", "3_study"]


def test_the_sections_that_the_teacher_is_sent_to_exist():
    pointers = [row[1] for row in table("Students say")]
    pointers += [f"{lesson} {cut}" for lesson, _, cut in table("Lesson")]
    for pointer in pointers:
        text = "\n".join(cell.source for cell in cells(numbers_in(pointer)[0]))
        for heading in re.findall(r'"(.*?)"', pointer):
            assert f"## {heading}\n" in text, pointer
        for number in re.findall(r"exercise (\d)", pointer):
            assert f"### Exercise {number} " in text.partition("## What you learned")[0], pointer


def test_each_wrong_answer_of_the_quiz_is_a_listed_misconception(website):
    said = [row[0].rstrip(".").lower() for row in table("Students say")]
    for question in website.quiz.read(text_of("docs/quiz.md")):
        for option in question.options:
            listed = any(words in option.text.unescape().lower() for words in said)
            assert listed != option.right, option.text


def test_the_citation_names_this_version_and_licence():
    project = tomllib.loads(text_of("pyproject.toml"))["project"]
    citation = text_of("CITATION.cff")
    assert f"\nversion: {cc.__version__}\nlicense: {project['license']}\n" in citation
