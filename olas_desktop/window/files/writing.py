"""What the saving jobs run. The writers load openpyxl, which the window does not need to start."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from olas_desktop.window.jobs import Task
from olas_desktop.window.warm_up import wait_for_solver
from olas_planner.base.seal import check_replaceable
from olas_planner.base.table import Table
from olas_planner.workbook.document import Document

if TYPE_CHECKING:
    from olas_planner.export.selection import Selection
    from olas_planner.export.update.saving import Saved
    from olas_planner.report.purchase_orders import PurchaseOrder


def own_file(document: Document, results: Selection | None, task: Task) -> Saved:
    from olas_planner.export.update.saving import update

    if results:
        wait_for_solver(task)
    return update(document, results, task)


def other_file(document: Document, results: Selection | None, path: Path, task: Task) -> Saved:
    from olas_planner.export.update.saving import save_as

    if results:
        wait_for_solver(task)
    return save_as(document, results, path, task)


def template(path: Path, task: Task) -> None:
    from olas_planner.export.template import save_template

    save_template(path)


def tables(document: Document, shown: Sequence[Table], path: Path, task: Task) -> None:
    from olas_planner.export.results import export_tables

    export_tables(path, document, shown, task)


def selected(selection: Selection, path: Path, task: Task) -> None:
    from olas_planner.export.results import write_selection

    check_replaceable(path, "results")
    wait_for_solver(task)
    write_selection(path, selection.study.document, *selection.worked_out(task), task)


def orders(lines: Sequence[PurchaseOrder], path: Path, task: Task) -> None:
    """To a csv, or else into a folder."""
    from olas_planner.export.orders import export_by_supplier, export_csv

    if path.is_dir():
        export_by_supplier(path, lines, task)
    else:
        export_csv(path, lines)
