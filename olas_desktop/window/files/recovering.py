"""Keeping a recovery copy of unsaved work, and offering it after a crash."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QMessageBox, QWidget

from olas_desktop.window.jobs import Job
from olas_desktop.window.session import Session
from olas_desktop.window.widgets.messages import show_message
from olas_planner.base.atomic import SaveError
from olas_planner.base.faults import InputError
from olas_planner.export.recovery import RecoveryCopy, orphaned_copy
from olas_planner.workbook.document import Document

_DELAY_MILLISECONDS = 700


class Recovering(QObject):
    """``confirm_discard`` is asked before a recovered document takes the open one's place."""

    def __init__(
        self,
        window: QWidget,
        session: Session,
        confirm_discard: Callable[[Callable[[], object]], None],
    ) -> None:
        super().__init__(window)
        self._window, self._session, self._confirm_discard = window, session, confirm_discard
        self._copy = RecoveryCopy()
        self._kept: Document | None = None
        self._job: Job | None = None
        self._timer = QTimer(self, interval=_DELAY_MILLISECONDS, singleShot=True)
        self._timer.timeout.connect(self._keep_in_background)
        session.file_changed.connect(self._follow)

    def keep_now(self) -> None:
        """Raises ``OSError`` or ``SaveError``."""
        self._pause()
        if self._session.modified and self._session.document is not None:
            self._copy.keep(self._session.document, self._session.path)

    def discard(self) -> None:
        self._pause()
        self._copy.discard()

    def offer(self) -> None:
        Job(self, lambda _: orphaned_copy(), self._ask)

    def _pause(self) -> None:
        self._timer.stop()
        self._kept = None
        if self._job is not None:
            self._job.abandon()

    def _follow(self) -> None:
        if not self._session.modified:
            self.discard()
        elif not self._timer.isActive():
            self._timer.start()

    def _keep_in_background(self) -> None:
        document, path, copy = self._session.document, self._session.path, self._copy
        if self._job is not None and self._job.running:
            # Were it replaced, steady typing in a large document would never let one finish.
            self._timer.start()
        elif document is not None and document is not self._kept:
            self._kept = document
            self._job = Job(
                self,
                lambda task: copy.keep(document, path, task),
                lambda _: None,
                on_failure=lambda _: self._session.announce(
                    "No recovery copy can be kept on this computer, so save often."
                ),
                expected=(OSError, SaveError),
            )

    def _ask(self, orphan: RecoveryCopy | None) -> None:
        if orphan is None:
            return
        name, written = orphan.describe()
        show_message(
            self._window,
            "Recover your unsaved work?",
            f"OLAS Planner closed before {name or 'your data'} was saved. It kept a copy on "
            f"{written.day} {written:%B %Y} at {written:%H:%M}.",
            choices={
                "Recover": partial(self._confirm_discard, partial(self._read, orphan)),
                "Delete the copy": partial(self._delete, orphan),
                "Later": orphan.release,
            },
            icon=QMessageBox.Icon.Question,
        )

    def _delete(self, orphan: RecoveryCopy) -> None:
        orphan.discard()
        self.offer()

    def _read(self, orphan: RecoveryCopy) -> None:
        def adopt(found: tuple[Document, Path | None]) -> None:
            # The copy stays on the disk, as this window's own, until the work is saved.
            self.discard()
            self._copy = orphan
            self._session.open(*found, modified=True)
            self._session.announce("Recovered your unsaved work. Save it to keep it.")

        def explain(_: Exception) -> None:
            show_message(
                self._window,
                "The recovery copy is damaged and cannot be opened.",
                f"Open your last saved workbook instead. The copy is {orphan.file}.",
                choices={"Delete the copy": orphan.discard, "Keep it": orphan.release},
            )

        Job(
            self,
            lambda _: _recovered(orphan),
            adopt,
            on_failure=explain,
            expected=(OSError, ValueError),
        )


def _recovered(copy: RecoveryCopy) -> tuple[Document, Path | None]:
    """Saving needs to know what its own file holds. One that took the assistant is not trusted."""
    from olas_planner.importing.draft import Draft

    document, path = copy.read()
    with suppress(InputError):
        if path and (saved := Draft().with_files([path]).plain_document()):
            return replace(document, origin=saved.origin), path
    return document, None
