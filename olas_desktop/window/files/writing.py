"""What the saving jobs run. The writers load openpyxl, which the window does not need to start."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from olas_desktop.window.jobs import Task
from olas_desktop.window.warm_up import wait_for_solver
from olas_planner.base.table import Table
from olas_planner.workbook.document import Document

if TYPE_CHECKING:
    from olas_planner.report.plan.report import PlanReport


def data(document: Document, path: Path, task: Task) -> None:
    from olas_planner.export.save import save_document

    save_document(document, path, task)


def template(path: Path, task: Task) -> None:
    from olas_planner.export.template import save_template

    save_template(path)


def tables(document: Document, shown: Sequence[Table], path: Path, task: Task) -> None:
    from olas_planner.export.results import export_tables

    export_tables(path, document, shown, task)


def plan(report: PlanReport, published: Sequence[Table], path: Path, task: Task) -> None:
    """With the pages' tables, and the analyses of pages that were never opened."""
    from olas_planner.export.analyses import analysis_tables

    from olas_planner.export.results import export_results

    wait_for_solver(task)
    analyses = analysis_tables(report, task, published)
    export_results(path, report, analyses, task)
