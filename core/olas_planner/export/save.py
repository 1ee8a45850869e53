"""Saving the inputs as a workbook."""

from pathlib import Path

from olas_core.watch import UNWATCHED, Watch
from olas_planner.export.sheets.help_sheet import add_help_sheet
from olas_planner.export.sheets.inputs import InputSheets
from olas_planner.export.xlsx.book import Book
from olas_planner.workbook.document import Document


def save_document(
    document: Document, path: Path, watch: Watch = UNWATCHED, *, help_first: bool = False
) -> None:
    """Write all input sheets, the user's own and a help sheet. Raises ``SaveError``."""
    book = Book()
    InputSheets(book, document).add(watch, empty_ones=True)
    add_help_sheet(book, 0 if help_first else None)
    book.save(path, "inputs", watch)
