"""Reading files in the background."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from PySide6.QtWidgets import QWidget

from olas_desktop.window.jobs import Job, Task
from olas_desktop.window.widgets.messages import show_message
from olas_desktop.window.widgets.progress_dialog import show_progress
from olas_planner.base.faults import BusyFileError, InputError

_FAULTS_SHOWN = 5
_Read = TypeVar("_Read")


def read_with_progress(
    parent: QWidget, read: Callable[[Task], _Read], go_on: Callable[[_Read], None]
) -> None:
    """With Cancel, and a message for files that cannot be read."""

    def refuse(error: InputError) -> None:
        texts = [str(fault) for fault in error.faults]
        details = "\n".join(texts) if len(texts) > _FAULTS_SHOWN else ""
        text = "\n\n".join(texts[:_FAULTS_SHOWN])
        retry = partial(read_with_progress, parent, read, go_on)
        choices = {"Retry": retry, "Cancel": None} if isinstance(error, BusyFileError) else None
        show_message(parent, "Nothing was opened.", text, details=details, choices=choices)

    job = Job(parent, read, go_on, on_failure=refuse, expected=InputError, activity="Reading")
    show_progress(parent, "Opening", job)
