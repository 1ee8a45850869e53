"""Save and Save as: the data and its results go into the user's own workbook."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QMessageBox, QWidget

from olas_desktop.window.files import writing
from olas_desktop.window.files.exporting import Exporting
from olas_desktop.window.files.recovering import Recovering
from olas_desktop.window.files.reloading import Reloading
from olas_desktop.window.files.writer import Output, Writer, is_shipped
from olas_desktop.window.preferences import remember_file
from olas_desktop.window.session import Session
from olas_desktop.window.widgets.messages import show_message
from olas_desktop.window.widgets.text import Act
from olas_planner.export.selection import NONE, Selection, Sheets
from olas_planner.workbook.document import own_workbook

if TYPE_CHECKING:
    from olas_planner.export.update.saving import Saved


class Saving(QObject):
    """Every method returns at once; questions and jobs carry on by callbacks."""

    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(window)
        self._window, self._session = window, session
        self._recovering = Recovering(window, session, self.confirm_discard)
        self.reloading: Reloading = Reloading(window, session, lambda: self._writer.is_writing)
        self._writer: Writer = Writer(window, session, self.reloading.reload)
        self.exporting = Exporting(window, session, self._writer)

    def save(self, then: Act | None = None) -> None:
        """``then`` follows success."""
        if self._postponed(partial(self.save, then)) or not (document := self._session.document):
            return
        stamp, elsewhere = own_workbook(document), self._output(then)
        if stamp is None or is_shipped(stamp.path):
            self._writer.choose_file(elsewhere)
        else:
            write = partial(writing.own_file, document, self._results())
            self._writer.write(
                replace(elsewhere, write=lambda _, task: write(task)), stamp.path, elsewhere
            )

    def save_as(self) -> None:
        if not self._postponed(self.save_as) and self._session.document is not None:
            self._writer.choose_file(self._output(None))

    def confirm_discard(self, then: Act) -> None:
        """Call ``then`` once nothing is being written and nothing would be lost unawares."""
        if self._writer.postponed(partial(self.confirm_discard, then)):
            return
        if self._session.modified:
            show_message(
                self._window,
                f"Save the changes to {self._session.name}?",
                "If you do not, they will be lost.",
                choices={"Save": partial(self.save, then), "Don't save": then, "Cancel": None},
                icon=QMessageBox.Icon.Question,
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

    def _postponed(self, request: Act) -> bool:
        """Results also wait for the check of the last edit."""
        session = self._session
        if self._writer.postponed(request):
            return True
        if waits := session.checking and bool(session.report or session.week):
            session.study_changed.connect(request, Qt.ConnectionType.SingleShotConnection)
        return waits

    def _results(self) -> Selection | None:
        """A plan that is up to date, and the week if it has been looked at."""
        session, study = self._session, self._session.study
        plan = None if session.stale else session.report
        wanted = (Sheets.PLAN if plan else NONE) | (Sheets.WEEK if session.week else NONE)
        if study is None or not wanted:
            return None
        week = session.week if session.week and session.week.week.study is study else None
        return Selection(study, wanted, plan, week, session.extra_tables())

    def _output(self, then: Act | None) -> Output:
        session, document = self._session, self._session.document
        assert document is not None

        def written(_: Path, saved: Saved) -> None:
            if saved.moved_on and session.document is document:
                session.reload(saved.moved_on, saved.moved_on)
            session.mark_saved(saved.moved_on or document, saved.path)
            remember_file(saved.path)
            session.announce(f"Saved {saved.path.name}. {' '.join(saved.notes)}")
            # Whatever was typed during the save is still unsaved.
            go_on = partial(self.confirm_discard, then) if then else None
            if saved.is_news:
                heading, text = f"Saved {saved.path.name}.", " ".join(saved.notes)
                news = QMessageBox.Icon.Information
                show_message(self._window, heading, text, choices={"OK": go_on}, icon=news)
            elif go_on:
                go_on()

        write = partial(writing.other_file, document, self._results())
        suffix = ".xlsm" if session.path and session.path.suffix.lower() == ".xlsm" else ".xlsx"
        return Output("Save as", self._writer.stem, write, written, suffix)
