"""Exports: results first, then the inputs, so that the workbook reopens to the same problem."""

from collections.abc import Sequence
from pathlib import Path

from olas_core.watch import UNWATCHED, Watch
from olas_planner.base.table import Table
from olas_planner.export.sheets.contents import fill_contents
from olas_planner.export.sheets.inputs import InputSheets
from olas_planner.export.sheets.summary import fill_summary
from olas_planner.export.sheets.tables import Placed, add_result_sheets
from olas_planner.export.xlsx.book import Book
from olas_planner.export.xlsx.look import AMBER
from olas_planner.report.plan.report import PlanReport
from olas_planner.workbook.document import Document


def export_results(
    path: Path, report: PlanReport, extra: Sequence[Table] = (), watch: Watch = UNWATCHED
) -> None:
    """Atomic; raises ``SaveError``. Call ``check_replaceable`` first."""
    book = Book()
    inputs = InputSheets(book, report.study.document)
    subject = f"planned on {report.today}"
    summary = book.add_sheet(book.claim("Summary"))
    contents = book.add_sheet(book.claim("Contents"))
    placed = add_result_sheets(book, report.sheets, subject)
    analyses = add_result_sheets(book, extra, subject)
    for each in analyses:
        each.sheet.sheet_properties.tabColor = AMBER
    fill_summary(summary, report, {id(each.table): each for each in placed}, subject)
    groups = {
        "The plan": [(summary.title, "The plan on one page."), *map(_entry, placed)],
        "Analyses": list(map(_entry, analyses)),
        "The data: open this workbook in OLAS Planner to plan again": inputs.add(watch),
    }
    fill_contents(contents, groups, subject)
    book.save(path, "results", watch)


def export_tables(
    path: Path, document: Document, tables: Sequence[Table], watch: Watch = UNWATCHED
) -> None:
    """As ``export_results``, for tables that come without a plan."""
    book = Book()
    inputs = InputSheets(book, document)
    add_result_sheets(book, tables, "")
    inputs.add(watch)
    book.save(path, "results", watch)


def _entry(placed: Placed) -> tuple[str, str]:
    return placed.sheet.title, placed.table.note
