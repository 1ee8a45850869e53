"""Opening files, and calling the assistant where they need it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtWidgets import QWidget

from olas_desktop.window.assistant.reading import read_with_progress
from olas_desktop.window.jobs import Task
from olas_planner.importing.draft import Draft
from olas_planner.workbook.document import Document


def open_files(
    parent: QWidget,
    paths: Sequence[Path],
    on_document: Callable[[Document], None],
    *,
    always_ask: bool = False,
) -> None:
    """Returns at once. ``on_document`` is not called if reading fails or the user cancels."""

    def read(task: Task) -> Document | Draft:
        draft = Draft().with_files(paths, task)
        document = None if always_ask else draft.plain_document(task)
        task("Opening")
        if document is None:
            return draft
        # In format 1, a doubtful column has always been the user's own, and only gets a warning.
        in_doubt = any(each.doubt for table in document.imports for each in table.columns)
        return draft if in_doubt and document.format_version > 1 else document

    def go_on(outcome: Document | Draft) -> None:
        if isinstance(outcome, Document):
            on_document(outcome)
        else:
            # Imported late: it brings in the estimator, which would slow the program's start.
            from olas_desktop.window.assistant.dialog import Assistant

            Assistant(parent, outcome, on_document).open()

    read_with_progress(parent, read, go_on)
