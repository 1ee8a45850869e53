"""Whether ``-o`` names a file that may be written. Asked before any work is done."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path

from olas_planner.base.atomic import SaveError
from olas_planner.base.seal import check_replaceable


def check_output(path: Path, inputs: Iterable[Path]) -> None:
    """Raises ``SaveError``. The only file that may be replaced is an untouched earlier export."""
    if any(_same_file(path, each) for each in inputs):
        raise SaveError(f"{path.name} is an input of this run.", "Give -o another name.")
    if path.suffix.lower() != ".xlsx":
        raise SaveError(f"{path} is not the name of a workbook.", "End the name with .xlsx.")
    if not os.access(path.parent, os.F_OK):
        raise SaveError(
            f"The folder {path.parent} cannot be found.", "Create it, or choose another folder."
        )
    check_replaceable(path, "results")


def _same_file(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except OSError:
        return False
