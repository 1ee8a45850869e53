"""What the saving jobs run. The writers load openpyxl, which the window does not need to start."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from olas_desktop.report.table import Table
from olas_desktop.window.jobs import Task
from olas_desktop.window.warm_up import wait_for_solver
from olas_desktop.workbook.document import Document

if TYPE_CHECKING:
    from olas_desktop.report.plan import PlanReport


def data(document: Document, path: Path, task: Task) -> None:
    from olas_desktop.export.save import save_document

    save_document(document, path, task.report)


def template(path: Path, task: Task) -> None:
    from olas_desktop.export.template import save_template

    save_template(path)


def tables(document: Document, shown: Sequence[Table], path: Path, task: Task) -> None:
    from olas_desktop.export.results import export_tables

    export_tables(path, document, shown, task.report)


def plan(report: PlanReport, published: Sequence[Table], path: Path, task: Task) -> None:
    """With the pages' tables, and the evidence whether or not its page was ever opened."""
    from olas_desktop.export.results import export_results
    from olas_desktop.report.evidence import evidence_tables

    wait_for_solver(task)
    task.report("Weighing the evidence")
    titles = {table.title for table in published}
    evidence = evidence_tables(report.study, report.result, task.stop, task.on_step)
    missing = [table for table in evidence if table.title not in titles]
    export_results(path, report, [*published, *missing], task.report)
