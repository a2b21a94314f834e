"""Build the site from the notebooks and docs."""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from . import ROOT, book, front_page, hosts, lite, runtime, sources

MARK = ".ccpso-site"  # only a folder that holds this file is ever replaced


def build(out: Path, repository: str | None, pyodide: Path | None, address: str = "") -> None:
    """Build beside `out` and then swap, so that a failed build leaves the last site whole."""
    if out.exists() and not (out / MARK).exists() and (out.is_file() or any(out.iterdir())):
        raise FileExistsError(f"{out} was not made by this command. Move it, or use --out.")
    if not set(sources.lessons()) - {sources.WORKSHOP}:
        raise FileNotFoundError(f"There are no lessons in {ROOT / 'notebooks'}.")
    sources.check_assignments()
    from . import teaching  # only here, so that bad settings are named even without the tools

    out.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".site-", dir=out.parent) as scratch:
        work = Path(scratch)
        site = work / "site"
        print("Building the lessons for the browser…", flush=True)
        lite.build(work / "lite", site / "run", pyodide)
        print("Building the book…", flush=True)
        book.build(work / "book", site, repository)
        if sources.WORKSHOP in sources.lessons():
            teaching.build(site)
        if repository:
            hosts.write_colab_copies(site / "colab", repository)
            address = address or hosts.pages(repository)
        front_page.build(site, repository, address)
        for name in (MARK, ".nojekyll"):
            (site / name).touch()
        if out.exists():
            shutil.rmtree(out)
        site.rename(out)


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="run.py site",
        description=__doc__,
        epilog="If CCPSO_PYODIDE names a Pyodide folder, the site will need no other host.",
    )
    parser.add_argument("--out", type=Path, default=ROOT / "site", help="the default is site/")
    parser.add_argument(
        "--repository",
        metavar="OWNER/REPO",
        type=hosts.repository_name,
        help="the course's home on GitHub; adds Binder and Colab buttons",
    )
    parser.add_argument(
        "--address",
        metavar="URL",
        type=hosts.site_address,
        help="where the site will be, for its preview card; the default is the repository's Pages",
    )
    parser.add_argument("--module", metavar="NAME", default="", help="your module's name")
    parser.add_argument(
        "--assignments",
        metavar="FOLDER",
        help="your own assignments, as `ccpso-lite coursework release` wrote them, or none",
    )
    args = parser.parse_args()
    sources.CHOICES.module = " ".join(args.module.split())
    if args.assignments == "none":
        sources.CHOICES.assignments = None
    elif args.assignments:
        sources.CHOICES.assignments = Path(args.assignments).expanduser().resolve()
    out = args.out.expanduser().resolve()
    try:
        build(out, args.repository, runtime.local_pyodide(), args.address or "")
    except subprocess.CalledProcessError as error:
        sys.exit(f"{error.output or ''}\nThe site was not built: {error.cmd[2]} failed, as above.")
    except (OSError, ValueError) as error:
        sys.exit(f"The site was not built. {error}")
    needs = "no other host" if os.environ.get("CCPSO_PYODIDE") else "Pyodide's own host too"
    print(f"The site is in {args.out}, and needs {needs}. See it with: python3 run.py serve")


if __name__ == "__main__":
    main()
