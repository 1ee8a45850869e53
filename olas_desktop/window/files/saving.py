"""Save, Save as, Export and the template: the questions asked, and the jobs that write."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from olas_desktop.bundled import bundled
from olas_desktop.window.files import writing
from olas_desktop.window.files.recovering import Recovering
from olas_desktop.window.jobs import Job, Task
from olas_desktop.window.preferences import last_folder, remember_file
from olas_desktop.window.session import Session
from olas_desktop.window.widgets.messages import show_message
from olas_desktop.window.widgets.pending_entry import finish_typing
from olas_desktop.window.widgets.progress_dialog import show_progress
from olas_planner.base.atomic import SaveError
from olas_planner.base.seal import Purpose, Seal, WouldLoseError, check_replaceable, read_seal
from olas_planner.base.table import Table
from olas_planner.workbook.document import Document

if TYPE_CHECKING:
    from olas_planner.report.plan.report import PlanReport

_Then = Callable[[], object]
_QUESTION = QMessageBox.Icon.Question


@dataclass(frozen=True)
class _Output:
    """Something to write, wherever the user decides to put it."""

    title: str
    name: str
    """To suggest, without a suffix."""
    purpose: Purpose
    write: Callable[[Path, Task], None]
    on_written: Callable[[Path], object]


class Saving(QObject):
    """Every method returns at once; questions and jobs carry on by callbacks."""

    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(window)
        self._window, self._session = window, session
        self._recovering = Recovering(window, session, self.confirm_discard)
        self._job: Job | None = None
        self._waiting: _Then | None = None
        self._seal: Seal | None = None
        session.opened.connect(self._note_seal)
        self._note_seal()

    def save(self, then: _Then | None = None) -> None:
        """To the open file if that loses nothing, else as ``save_as``. ``then`` follows success."""
        if self._postponed(partial(self.save, then)) or not (output := self._data(then)):
            return
        path = self._session.path
        if path is None or path.suffix.lower() != ".xlsx" or _is_shipped(path):
            self._choose_file(output)
        else:
            self._write(output, path, self._seal)

    def save_as(self) -> None:
        if not self._postponed(self.save_as) and (output := self._data(None)):
            self._choose_file(output)

    def export(self) -> None:
        if self._postponed(self.export):
            return
        session = self._session
        report = session.report
        if report is None:
            choices = {"Run": session.run, "Cancel": None}
            self._ask("There is no plan to export yet.", "Run finds one.", choices)
        elif session.stale:
            self._ask(
                "The plan is out of date.",
                "The data has changed since it was made. An export of the old plan holds the data "
                "as it was then, without your latest changes.",
                {
                    "Run again": session.run,
                    "Export the old plan": partial(self._export, report),
                    "Cancel": None,
                },
            )
        else:
            self._export(report)

    def export_tables(self, subject: str, document: Document, tables: Sequence[Table]) -> None:
        """A page's own tables, with the inputs that they were worked out from."""
        if not self._postponed(partial(self.export_tables, subject, document, tables)):
            self._choose_export(subject, partial(writing.tables, document, tables))

    def save_template(self) -> None:
        if not self._postponed(self.save_template):
            written = partial(self._offer_to_open, "Saved the template as")
            self._choose_file(
                _Output(
                    "Save a blank template", "OLAS template", "inputs", writing.template, written
                )
            )

    def confirm_discard(self, then: _Then) -> None:
        """Call ``then`` once nothing is being written and nothing would be lost unawares."""
        if self._postponed(partial(self.confirm_discard, then)):
            return
        if self._session.modified:
            self._ask(
                f"Save the changes to {self._session.name}?",
                "If you do not, they will be lost.",
                {"Save": partial(self.save, then), "Don't save": then, "Cancel": None},
            )
        else:
            then()

    def offer_recovery(self) -> None:
        """Ask about work that a crashed window left unsaved, if there is any."""
        self._recovering.offer()

    def keep_recovery_copy(self) -> None:
        """At once, on this thread. Raises ``OSError`` or ``SaveError``."""
        self._recovering.keep_now()

    def close(self) -> None:
        """For a clean exit, after ``confirm_discard``: deletes the recovery copy."""
        self._recovering.discard()

    def _postponed(self, request: _Then) -> bool:
        """Take in a half-typed cell. While a file is being written, the request waits for it."""
        finish_typing()
        writing_now = self._job is not None and self._job.running
        self._waiting = request if writing_now else None
        return writing_now

    def _note_seal(self) -> None:
        self._seal = read_seal(self._session.path) if self._session.path else None

    def _data(self, then: _Then | None) -> _Output | None:
        document = self._session.document
        if document is None:
            return None

        def written(path: Path) -> None:
            self._session.mark_saved(document, path)
            self._note_seal()
            remember_file(path)
            self._session.announce(f"Saved {path.name}")
            if then is not None:
                # Whatever was typed during the save is still unsaved.
                self.confirm_discard(then)

        return _Output("Save as", self._stem(), "inputs", partial(writing.data, document), written)

    def _export(self, report: PlanReport) -> None:
        session = self._session
        extra = () if session.stale else session.extra_tables()
        if not session.stale and session.document is not None:
            # The scenarios may be newer than the last finished check.
            report = replace(report, study=replace(report.study, document=session.document))
        self._choose_export("plan", partial(writing.plan, report, extra))

    def _choose_export(self, subject: str, write: Callable[[Path, Task], None]) -> None:
        written = partial(self._offer_to_open, f"Exported the {subject} to")
        name = f"{self._stem().removesuffix(f' {subject}')} {subject}"
        self._choose_file(_Output(f"Export the {subject}", name, "results", write, written))

    def _stem(self) -> str:
        name = self._session.path.stem if self._session.path else self._session.name
        return re.sub(r'[\\/:*?"<>|\x00-\x1f]', " ", name)[:100].strip()

    def _choose_file(self, output: _Output) -> None:
        own = self._session.path
        folder = own.parent if own and not _is_shipped(own) else last_folder()
        suggestion = folder / f"{output.name}.xlsx"
        number = 1
        while suggestion.exists():
            number += 1
            suggestion = folder / f"{output.name} ({number}).xlsx"
        name, _ = QFileDialog.getSaveFileName(
            self._window, output.title, str(suggestion), "Excel workbook (*.xlsx)"
        )
        if not name:
            return
        has_suffix = name.lower().endswith(".xlsx")
        path = Path(name if has_suffix else f"{name}.xlsx")
        write = partial(self._write, output, path)
        if not has_suffix and path.exists():
            # The file dialog asked about the name without its suffix.
            choices = {"Choose another name…": partial(self._choose_file, output), "Replace": write}
            self._ask(f"{path.name} already exists.", "", {**choices, "Cancel": None})
        else:
            write()

    def _write(self, output: _Output, path: Path, expected: Seal | None = None) -> None:
        def work(task: Task) -> None:
            check_replaceable(path, output.purpose, expected)
            output.write(path, task)

        def carry_on(_: None) -> None:
            waiting = self._waiting
            output.on_written(path)
            if waiting is not None:
                waiting()

        def explain(error: SaveError) -> None:
            choices: dict[str, _Then | None] = {}
            if error.retry:
                choices["Retry"] = partial(self._write, output, path, expected)
            if error.retry or isinstance(error, WouldLoseError):
                choices["Save as…"] = partial(self._choose_file, output)
            show_message(
                self._window,
                error.cause,
                f"{error.remedy} Nothing has been lost.",
                choices={**choices, "Cancel" if choices else "OK": None},
            )

        self._waiting = None
        self._job = Job(
            self,
            work,
            carry_on,
            on_failure=explain,
            expected=SaveError,
            activity=f"Writing {path.name}",
        )
        show_progress(self._window, output.title.removesuffix(" as"), self._job)

    def _offer_to_open(self, news: str, path: Path) -> None:
        self._session.announce(f"{news} {path.name}")
        if self._waiting is None:
            choices: dict[str, _Then | None] = {
                text: partial(QDesktopServices.openUrl, QUrl.fromLocalFile(place))
                for text, place in (("Open it", path), ("Show its folder", path.parent))
            }
            show_message(
                self._window,
                f"{news} {path.name}.",
                choices={**choices, "Close": None},
                icon=QMessageBox.Icon.Information,
            )

    def _ask(self, heading: str, text: str, choices: Mapping[str, _Then | None]) -> None:
        show_message(self._window, heading, text, choices=choices, icon=_QUESTION)


def _is_shipped(path: Path) -> bool:
    return path.parent == bundled("resources")
