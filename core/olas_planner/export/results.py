"""Exports: results first, then the inputs, so that the workbook reopens to the same problem."""

from collections.abc import Sequence
from pathlib import Path

from olas_core.watch import UNWATCHED, Watch
from olas_planner.base.table import Table
from olas_planner.export.selection import Selection
from olas_planner.export.sheets.contents import fill_contents
from olas_planner.export.sheets.inputs import InputSheets
from olas_planner.export.sheets.summary import fill_summary
from olas_planner.export.sheets.tables import Placed, add_result_sheets
from olas_planner.export.xlsx.book import Book
from olas_planner.report.plan.report import PlanReport
from olas_planner.workbook.document import Document
from olas_planner.workbook.results import CONTENTS, SUMMARY

MOST_WITHOUT_CONTENTS = 7
"""Result tables."""


def export_results(
    path: Path, report: PlanReport, tables: Sequence[Table] | None = None, watch: Watch = UNWATCHED
) -> None:
    """The summary, ``tables`` (else all of the report's) and the inputs. Raises ``SaveError``."""
    book, tables = Book(), report.sheets if tables is None else tables
    inputs = InputSheets(book, report.study.document)
    subject = f"planned on {report.today}"
    summary = book.add_sheet(book.claim(SUMMARY))
    is_long = len(tables) > MOST_WITHOUT_CONTENTS or tables == report.sheets
    contents = book.add_sheet(book.claim(CONTENTS)) if is_long else None
    placed = add_result_sheets(book, tables, subject)
    fill_summary(summary, report, {each.table.title: each.sheet for each in placed}, subject)
    data, own = inputs.add(watch), {table.title for table in report.sheets}
    if contents is not None:
        groups = {
            "The plan": [
                (summary.title, "The plan on one page."),
                *(_entry(each) for each in placed if each.table.title in own),
            ],
            "Analyses": [_entry(each) for each in placed if each.table.title not in own],
            "The data: open this workbook in OLAS Planner to plan again": data,
        }
        fill_contents(contents, groups, subject)
    book.save(path, "results", watch)


def export_selection(path: Path, selection: Selection, watch: Watch = UNWATCHED) -> None:
    """Stopping ``watch`` only cuts the analyses short."""
    write_selection(
        path, selection.study.document, *selection.worked_out(watch), Watch(show=watch.show)
    )


def write_selection(
    path: Path, document: Document, report: PlanReport | None, tables: Sequence[Table], watch: Watch
) -> None:
    if report:
        export_results(path, report, tables, watch)
    else:
        export_tables(path, document, tables, watch)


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
