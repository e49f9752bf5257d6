"""Lets `python -m gridflow` run the command."""

import sys

from ._command.main import main

if __name__ == "__main__":
    sys.exit(main())
