"""Exports: results first, then the inputs, so that the workbook reopens to the same problem."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from olas_desktop.export.book import Book
from olas_desktop.export.input_sheets import InputSheets
from olas_desktop.export.result_sheets import add_result_sheets
from olas_desktop.export.summary import fill_summary
from olas_desktop.progress import Reporter, unreported
from olas_desktop.report.plan import PlanReport
from olas_desktop.report.table import Field, Table
from olas_desktop.workbook.document import Document


def export_results(
    path: Path, report: PlanReport, extra: Sequence[Table] = (), progress: Reporter = unreported
) -> None:
    """Atomic; raises ``SaveError``. Ask ``may_overwrite`` first."""
    book = Book()
    inputs = InputSheets(book, report.study.document)
    subject = f"planned on {report.today}"
    summary = book.add_sheet(book.claim("Summary"))
    own = (
        report.policies,
        report.schedule,
        report.mrp,
        report.comparison,
        report.cost_split,
        report.delay,
        report.run_details,
        _warnings_table(report),
        report.left_out,
    )
    placed = add_result_sheets(book, [*(each for each in own if each.rows), *extra], subject)
    fill_summary(summary, report, {id(each.table): each for each in placed}, subject)
    inputs.add(progress, empty_ones=False)
    book.save(path, "results", progress)


def export_tables(
    path: Path, document: Document, tables: Sequence[Table], progress: Reporter = unreported
) -> None:
    """As ``export_results``, for tables that come without a plan."""
    book = Book()
    inputs = InputSheets(book, document)
    add_result_sheets(book, tables, "")
    inputs.add(progress, empty_ones=False)
    book.save(path, "results", progress)


def _warnings_table(report: PlanReport) -> Table:
    fields = (Field("Warning"), Field("What to do"), Field("Where"))
    return Table("Warnings", fields, tuple((w.cause, w.remedy, w.place) for w in report.warnings))
