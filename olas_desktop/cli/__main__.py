"""``python -m olas_desktop.cli``."""

import sys

from olas_desktop.cli import main

if __name__ == "__main__":
    sys.exit(main())
