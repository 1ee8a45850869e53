"""Noticing that a file has changed on disk, and reading it again without losing unsaved edits."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QFileSystemWatcher, QObject, Qt, QTimer
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QApplication, QWidget

from olas_desktop.window.assistant.reading import read_with_progress
from olas_desktop.window.jobs import Job, Task
from olas_desktop.window.session import Session
from olas_desktop.window.widgets.banner import Banner
from olas_desktop.window.widgets.messages import show_message
from olas_desktop.window.widgets.pending_entry import finish_typing
from olas_planner.base.formatting import counted, listed
from olas_planner.edits.differences import merged
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import Document

_SETTLING_MILLISECONDS = 500
"""Excel saves in several steps."""


class Reloading(QObject):
    """A folder is not watched, since Windows could then not rename it.

    Network drives and synced folders may report nothing, so coming back to the window looks too.
    """

    def __init__(self, window: QWidget, session: Session, is_writing: Callable[[], bool]) -> None:
        super().__init__(window)
        self._window, self._session, self._is_writing = window, session, is_writing
        self.banner = Banner()
        self._job: Job | None = None
        self._watcher = QFileSystemWatcher(self)
        self._timer = QTimer(self, interval=_SETTLING_MILLISECONDS, singleShot=True)
        self._timer.timeout.connect(self.look)
        self._watcher.fileChanged.connect(self._look_soon)
        application = QApplication.instance()
        assert isinstance(application, QGuiApplication)
        application.applicationStateChanged.connect(self._follow_state)
        session.file_changed.connect(self._follow_files)

    def look(self) -> None:
        document = self._session.document
        if document is None or not (stamps := document.origin.stamps):
            return

        def take(changed: list[Path]) -> None:
            now = self._session.document
            if self._is_writing() or not now or now.origin.stamps is not stamps:
                self._look_soon()
            else:
                self._watch()
                self._session.note_changed_files(changed)

        self._job = Job(self, lambda _: document.origin.changed_files, take, replaces=self._job)

    def reload(self, *, in_format_2: bool = False) -> None:
        finish_typing()
        mine = self._session.document
        if mine is None or (reread := mine.origin.reread) is None:
            return

        def read(task: Task) -> tuple[Document, Document, list[str]]:
            from olas_planner.importing.load import load_document

            task("Reading")
            if in_format_2:
                paths = [stamp.path for stamp in mine.origin.stamps.values()]
                theirs = load_document(paths, settings=[f"{Name.FORMAT_VERSION}=2"], watch=task)
            else:
                theirs = reread({})
            task("Keeping your edits")
            return theirs, *merged(mine.origin.tables, mine, theirs)

        def take(found: tuple[Document, Document, list[str]]) -> None:
            theirs, both, clashes = found
            if self._session.document is not mine:
                self.reload(in_format_2=in_format_2)
                return
            self._session.reload(mine if in_format_2 else theirs, both)
            self._session.announce(
                "Reloaded." + " Your unsaved edits are kept." * (both is not theirs)
            )
            if clashes:
                heading = f"{counted(len(clashes), 'edit')} of yours gave way to the file."
                text = "\n".join(["These were changed there too:", *clashes[:8]])
                show_message(self._window, heading, text, details="\n".join(clashes))

        read_with_progress(self._window, read, take)

    def _look_soon(self) -> None:
        self._timer.start()

    def _follow_state(self, state: Qt.ApplicationState) -> None:
        if state == Qt.ApplicationState.ApplicationActive:
            self._look_soon()

    def _follow_files(self) -> None:
        self._watch()
        names = listed([path.name for path in self._session.changed_files])
        text = names and f"Changed on disk: {names}. What you see here is from before."
        self.banner.show_message(text, "warning", "Reload", self.reload)

    def _watch(self) -> None:
        """A file that is replaced drops off the watcher's list."""
        stamps = self._session.document.origin.stamps if self._session.document else {}
        wanted, watched = {str(each.path) for each in stamps.values()}, set(self._watcher.files())
        for path in watched - wanted:
            self._watcher.removePath(path)
        for path in wanted - watched:
            self._watcher.addPath(path)
