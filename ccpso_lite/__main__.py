"""`python -m ccpso_lite` is the `ccpso-lite` command."""

import sys

from ccpso_lite.cli import main

if __name__ == "__main__":
    sys.exit(main())
