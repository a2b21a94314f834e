"""The `ccpso-lite` command.

A command's module offers `add_command(subparsers)`, which adds a parser and sets `func`.
`func(args)` returns the exit status (None means 0), and raises for what the user can mend.
"""

import argparse
import io
import sys
from collections.abc import Sequence

from .. import engines
from .._version import __version__
from ..coursework import command as coursework
from ..data import orlib
from . import lessons, reproduce, start


def _prepare(args: argparse.Namespace) -> int:
    """Do the slow first-time work now, so that no lesson has to."""
    print("Preparing the fast engine...", flush=True)
    if engines.warm_up():
        print("The numba engine is compiled and cached.")
    else:
        print("numba is missing or cannot use its cache, so the lessons will use the NumPy engine.")
    if args.no_download:
        return 0

    print("Looking for the OR-Library data...", flush=True)
    if missing := orlib.fetch_all():
        print(f"Could not get: {', '.join(missing)}.")
        print("The lessons use the practice market instead; see 'Real data' in docs/setup.md.")
    else:
        print("The OR-Library data is ready for use without a network.")
    return 0


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    parser = argparse.ArgumentParser(
        prog="ccpso-lite",
        description="A Jupyter course on choosing K of N stocks with a particle swarm.",
    )
    parser.add_argument("--version", action="store_true", help="show the version and exit")
    parser.set_defaults(func=lambda _: parser.print_help())
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND")
    start.add_command(subparsers)
    lessons.add_command(subparsers)
    prepare = subparsers.add_parser(
        "prepare",
        help="compile the fast engine and download the real data ahead of time",
        description="Compile the numba engine and fill the cache of OR-Library data. "
        "A failed download is reported, and is not an error.",
    )
    prepare.add_argument("--no-download", action="store_true", help="only compile the engine")
    prepare.set_defaults(func=_prepare)
    reproduce.add_command(subparsers)
    coursework.add_command(subparsers)

    args = parser.parse_args(argv)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # any file name, in any locale
    if args.version:
        print(f"ccpso-lite {__version__}")
        return 0
    try:
        return args.func(args) or 0
    except (OSError, ValueError, ImportError, MemoryError) as error:
        print(f"ccpso-lite: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("ccpso-lite: interrupted", file=sys.stderr)
        return 130
