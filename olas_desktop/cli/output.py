"""Whether the files that are asked for may be written. Asked before any work is done."""

from __future__ import annotations

import argparse
import os
from collections.abc import Iterable
from pathlib import Path

from olas_planner.base.atomic import SaveError
from olas_planner.base.seal import check_replaceable


def check_outputs(args: argparse.Namespace) -> None:
    """Raises ``SaveError``."""
    given = {name for name, value in vars(args).items() if value not in (None, False, [])}
    if "sheets" in given and not given & {"output", "update"}:
        raise SaveError("--sheets has no workbook to apply to.", "Add -o or --update.")
    for name in sorted(given & {"placed", "received"} if "update" not in given else ()):
        raise SaveError(f"--{name} changes your workbook.", "Add --update.")
    if args.output:
        _check_workbook(args.output, args.files)
    if "csv" in given:
        from olas_planner.export.orders import check_csv

        check_csv(args.csv)


def _check_workbook(path: Path, inputs: Iterable[Path]) -> None:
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
