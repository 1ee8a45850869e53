"""Set up OLAS Planner in .venv, with nothing but Python installed, and open it.

python installer/start.py [FILE...]         open the window
python installer/start.py test [OPTION...]  run the tests; the options go to pytest
python installer/start.py lint              check style, types and imports
python installer/start.py setup [EXTRA...]  only set up, with extras such as lint or benchmark
"""

from __future__ import annotations

import sys

from environment import ROOT, run_python, set_up
from qt_libraries import provide_qt_libraries

_CHECKS = (
    ("-m", "ruff", "check", "."),
    ("-m", "ruff", "format", "--check", "."),
    ("-m", "mypy"),
    ("-c", "from importlinter import cli; cli.lint_imports_command(['--no-cache'])"),
)


def main(arguments: list[str]) -> int:
    verb, *rest = arguments or [""]
    if verb in ("-h", "--help"):
        print(__doc__)
        return 0
    if verb == "test":
        set_up("test")
        provide_qt_libraries("offscreen")
        return run_python("-m", "pytest", *rest, folder=ROOT)
    if verb == "lint":
        set_up("lint")
        return max(run_python(*check, folder=ROOT) for check in _CHECKS)
    set_up(*(rest if verb == "setup" else ()))
    provide_qt_libraries("xcb")
    return 0 if verb == "setup" else run_python("-m", "olas_desktop.window.app", *arguments)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
