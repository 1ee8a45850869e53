"""From a command's files and options to a study."""

from __future__ import annotations

import argparse
from collections.abc import Iterable
from dataclasses import replace

from olas_desktop.cli.output import check_output
from olas_planner.base.faults import Fault, InputError
from olas_planner.importing.load import load_document
from olas_planner.study.build import build_study
from olas_planner.study.study import Study


def read_study(args: argparse.Namespace) -> Study:
    """Raises ``InputError``, or ``SaveError`` if the results could not be written afterwards."""
    if args.output:
        check_output(args.output, args.files)
    document = load_document(args.files, columns=args.column, settings=args.set)
    try:
        study = build_study(document)
    except InputError as error:
        raise InputError(naming_options(error.faults)) from None
    return replace(study, warnings=naming_options(study.warnings))


def naming_options(faults: Iterable[Fault]) -> tuple[Fault, ...]:
    """A row that is in no file was made by ``--set``, and has no cell to look up."""
    return tuple(
        replace(fault, file="--set", sheet="", cell="") if fault.cell and not fault.file else fault
        for fault in faults
    )
