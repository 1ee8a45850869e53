"""Saving the inputs as a workbook."""

from __future__ import annotations

import os
from pathlib import Path

from olas_desktop.export.book import Book
from olas_desktop.export.help_sheet import add_help_sheet
from olas_desktop.export.input_sheets import InputSheets
from olas_desktop.export.seal import read_seal
from olas_desktop.progress import Reporter, unreported
from olas_desktop.workbook.document import Document


def save_document(
    document: Document, path: Path, progress: Reporter = unreported, *, help_first: bool = False
) -> None:
    """Write all input sheets, the user's own and a help sheet. Raises ``SaveError``.

    Ask ``may_overwrite`` first.
    """
    book = Book()
    InputSheets(book, document).add(progress, empty_ones=True)
    add_help_sheet(book, 0 if help_first else None)
    book.save(path, "inputs", progress)


def may_overwrite(path: Path) -> bool:
    """Whether the file is missing, or was written by this program and is unchanged since.

    Any other workbook may hold formulas, formats and charts that a document does not.
    """
    return not os.path.exists(path) or read_seal(path) is not None  # noqa: PTH110 (never raises)
