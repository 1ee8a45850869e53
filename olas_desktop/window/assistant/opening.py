"""Reading files in the background, and calling the assistant where they need it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar

from PySide6.QtWidgets import QWidget

from olas_desktop.window.jobs import Job, Task
from olas_desktop.window.widgets.messages import show_message
from olas_desktop.window.widgets.progress_dialog import show_progress
from olas_planner.base.faults import InputError
from olas_planner.importing.draft import Draft
from olas_planner.workbook.document import Document

_FAULTS_SHOWN = 5
_Read = TypeVar("_Read")


def open_files(
    parent: QWidget,
    paths: Sequence[Path],
    on_document: Callable[[Document], None],
    *,
    always_ask: bool = False,
) -> None:
    """Returns at once. ``on_document`` is not called if reading fails or the user cancels."""

    def read(task: Task) -> Document | Draft:
        draft = Draft().with_files(paths, task.report)
        is_plain = draft.is_in_our_format and not always_ask
        assembly = draft.assemble(task.report) if is_plain else None
        task.report("Opening")
        return draft if assembly is None or assembly.faults else assembly.document

    def go_on(outcome: Document | Draft) -> None:
        if isinstance(outcome, Document):
            on_document(outcome)
        else:
            # Imported late: it brings in the estimator, which would slow the program's start.
            from olas_desktop.window.assistant.dialog import Assistant

            Assistant(parent, outcome, on_document).open()

    read_with_progress(parent, read, go_on)


def read_with_progress(
    parent: QWidget, read: Callable[[Task], _Read], go_on: Callable[[_Read], None]
) -> None:
    """With Cancel, and a message for files that cannot be read."""

    def refuse(error: InputError) -> None:
        texts = [str(fault) for fault in error.faults]
        details = "\n".join(texts) if len(texts) > _FAULTS_SHOWN else ""
        text = "\n\n".join(texts[:_FAULTS_SHOWN])
        show_message(parent, "Nothing was opened.", text, details=details)

    job = Job(parent, read, go_on, on_failure=refuse, expected=InputError, activity="Reading")
    show_progress(parent, "Opening", job)
