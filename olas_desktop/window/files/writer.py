"""Writing one file at a time in the background: where to, and what if it fails."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from olas_desktop.bundled import bundled
from olas_desktop.window.jobs import Job, Task
from olas_desktop.window.preferences import last_folder
from olas_desktop.window.session import Session
from olas_desktop.window.widgets.messages import show_message
from olas_desktop.window.widgets.pending_entry import finish_typing
from olas_desktop.window.widgets.progress_dialog import show_progress
from olas_desktop.window.widgets.text import Act
from olas_planner.base.atomic import ChangedOnDiskError, SaveError
from olas_planner.base.seal import WouldLoseError
from olas_planner.workbook.document import own_workbook

_KINDS = {".xlsx": "Excel workbook", ".xlsm": "Excel workbook with macros", ".csv": "Text"}


@dataclass(frozen=True)
class Output:
    """Something to write, wherever the user decides to put it."""

    title: str
    name: str
    """To suggest, without a suffix."""
    write: Callable[[Path, Task], Any]
    on_written: Callable[[Path, Any], object]
    """With what ``write`` returned."""
    suffix: str = ".xlsx"
    """Blank for a folder."""


class Writer(QObject):
    def __init__(self, window: QWidget, session: Session, reload: Act) -> None:
        super().__init__(window)
        self._window, self._session, self._reload = window, session, reload
        self._job: Job | None = None
        self.waiting: Act | None = None

    @property
    def is_writing(self) -> bool:
        return self._job is not None and self._job.running

    @property
    def stem(self) -> str:
        name = self._session.path.stem if self._session.path else self._session.name
        return re.sub(r'[\\/:*?"<>|\x00-\x1f]', " ", name)[:100].strip()

    def postponed(self, request: Act) -> bool:
        """Take in a half-typed cell. While a file is being written, the request waits for it."""
        finish_typing()
        self.waiting = request if self.is_writing else None
        return self.is_writing

    def choose_file(self, output: Output) -> None:
        stamp = own_workbook(self._session.document) if self._session.document else None
        own = stamp.path if stamp else self._session.path
        folder, suffix = own.parent if own and not is_shipped(own) else last_folder(), output.suffix
        if not suffix:
            if name := QFileDialog.getExistingDirectory(self._window, output.title, str(folder)):
                self.write(output, Path(name))
            return
        suggestion, number = folder / f"{output.name}{suffix}", 1
        while suggestion.exists():
            number += 1
            suggestion = folder / f"{output.name} ({number}){suffix}"
        name, _ = QFileDialog.getSaveFileName(
            self._window, output.title, str(suggestion), f"{_KINDS[suffix]} (*{suffix})"
        )
        if not name:
            return
        has_suffix = name.lower().endswith(suffix)
        path = Path(name if has_suffix else f"{name}{suffix}")
        write = partial(self.write, output, path)
        if not has_suffix and path.exists():
            # The file dialog asked about the name without its suffix.
            choices = {"Choose another name…": partial(self.choose_file, output), "Replace": write}
            show_message(
                self._window,
                f"{path.name} already exists.",
                choices={**choices, "Cancel": None},
                icon=QMessageBox.Icon.Question,
            )
        else:
            write()

    def write(self, output: Output, path: Path, elsewhere: Output | None = None) -> None:
        """``elsewhere`` is what to write under another name, if not the same."""

        def carry_on(outcome: object) -> None:
            waiting = self.waiting
            output.on_written(path, outcome)
            if waiting is not None:
                waiting()

        def explain(error: SaveError) -> None:
            choices: dict[str, Act | None] = {}
            if error.retry:
                choices["Retry"] = partial(self.write, output, path, elsewhere)
            if isinstance(error, ChangedOnDiskError):
                choices["Reload, keeping my edits"] = self._reload
            if choices or isinstance(error, WouldLoseError):
                choices["Save as…"] = partial(self.choose_file, elsewhere or output)
            show_message(
                self._window,
                error.cause,
                f"{error.remedy} Nothing has been lost.",
                choices={**choices, "Cancel" if choices else "OK": None},
            )

        self.waiting = None
        self._job = Job(
            self,
            partial(output.write, path),
            carry_on,
            on_failure=explain,
            expected=SaveError,
            activity=f"Writing {path.name}",
        )
        show_progress(self._window, output.title.removesuffix(" as"), self._job)


def is_shipped(path: Path) -> bool:
    return path.parent == bundled("resources")
