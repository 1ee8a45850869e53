"""The main window: pages beside a side bar, and the ways in which a document is opened."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date
from pathlib import Path

from PySide6.QtCore import QByteArray, QMimeData, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDragLeaveEvent, QDropEvent, QResizeEvent
from PySide6.QtWidgets import QFileDialog, QMainWindow, QMessageBox, QWidget

from olas_desktop.window.files.saving import Saving
from olas_desktop.window.jobs import Job
from olas_desktop.window.places import PageName
from olas_desktop.window.preferences import last_folder, preferences, remember_file
from olas_desktop.window.session import Session
from olas_desktop.window.shell.help_viewer import HelpViewer
from olas_desktop.window.shell.menus import Menus
from olas_desktop.window.shell.pages import PageStack
from olas_desktop.window.shell.side_bar import SideBar
from olas_desktop.window.shell.status_bar import StatusBar
from olas_desktop.window.start_page import StartPage
from olas_desktop.window.widgets.focus import has_start
from olas_desktop.window.widgets.layout import column, panel, row
from olas_desktop.window.widgets.messages import show_message
from olas_desktop.window.widgets.page import Page
from olas_desktop.window.widgets.pending_entry import finish_typing
from olas_desktop.window.widgets.text import Act
from olas_planner.base.formatting import counted
from olas_planner.edits.in_use import has_supplies, is_replanned
from olas_planner.example import example_document, family_document, fresh_due_date
from olas_planner.workbook.document import Document, own_workbook

_USUAL_SIZE = QSize(1440, 860)
_SMALLEST_SIZE = QSize(640, 340)
_NARROW_BELOW = 1120


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.session = Session(self)
        self.saving = Saving(self, self.session)
        self.pages = PageStack(self.session)
        self.side_bar = SideBar(self.show_help)
        self.setCentralWidget(
            panel(
                row(
                    self.side_bar,
                    (column(self.saving.reloading.banner, (self.pages, 1), spacing=0), 1),
                    spacing=0,
                )
            )
        )
        self.setStatusBar(StatusBar(self.session))
        self.menus = Menus(self)
        self.help_viewer: HelpViewer | None = None
        self._example_job: Job | None = None
        self._just_opened = self._may_close = False
        self.setAcceptDrops(True)
        self.setMinimumSize(_SMALLEST_SIZE)
        self._connect_session()
        self._connect_pages()
        self._show_state()
        self.show_page(PageName.START)

    def show_as_last_time(self) -> None:
        """At first, a small screen is filled."""
        stored = preferences().value("geometry")
        if not (isinstance(stored, QByteArray) and self.restoreGeometry(stored)):
            frame = QSize(24, 48)
            self.resize(_USUAL_SIZE.boundedTo(self.screen().availableSize() - frame))
            if self.size() != _USUAL_SIZE:
                self.setWindowState(Qt.WindowState.WindowMaximized)
        self.show()

    def page(self, name: str) -> QWidget:
        return self.pages.page(name)

    def show_page(self, name: str, view: str = "") -> None:
        finish_typing()
        in_side_bar = self.side_bar.list.hasFocus()
        page = self.pages.show_page(name)
        self.side_bar.set_listed(PageName(name), True)
        self.side_bar.mark_current(name)
        if view and isinstance(page, Page):
            page.show_view(view)
        if not in_side_bar and has_start(page):
            page.setFocus()

    def show_part(self, name: str, view: str, component: str) -> None:
        self.show_page(name, view)
        if isinstance(page := self.page(name), Page):
            page.show_part(component)

    def choose_files(self, *, always_ask: bool = False, adding: bool = False) -> None:
        from olas_planner.importing.formats import SUFFIXES  # Loaded by the warm-up, after start.

        patterns = " ".join(f"*{suffix}" for suffix in SUFFIXES)
        names, _ = QFileDialog.getOpenFileNames(
            self,
            "Choose the files to import" if always_ask else "Open one or several files",
            str(last_folder()),
            f"Spreadsheets and exports ({patterns});;All files (*)",
        )
        if adding:
            self.add_files([Path(name) for name in names])
        else:
            self.open_files([Path(name) for name in names], always_ask=always_ask)

    def add_files(self, paths: Sequence[Path]) -> None:
        """Such as this week's stock list and open orders, beside the open workbook."""

        def read() -> None:
            self._read_files([*filter(None, [self.session.path]), *paths], always_ask=False)

        if paths:
            self.saving.confirm_discard(read)

    def open_files(self, paths: Sequence[Path], *, always_ask: bool = False) -> None:
        """Several files make one document. What is open stays until they have been read."""
        if paths:
            self.saving.confirm_discard(lambda: self._read_files(paths, always_ask=always_ask))

    def _read_files(self, paths: Sequence[Path], *, always_ask: bool) -> None:
        from olas_desktop.window.assistant.opening import open_files

        def take(document: Document) -> None:
            for path in paths:
                remember_file(path)
            stamp, saved = own_workbook(document), document.origin.tables
            own = stamp.path if stamp and stamp.is_workbook else None
            is_new = any(saved.get(name) is not table for name, table in document.tables.items())
            self.session.open(document, own, modified=is_new or own is None)

        open_files(self, paths, take, always_ask=always_ask)

    def new(self) -> None:
        def start() -> None:
            self.session.open(Document())
            self.show_page(PageName.DATA)

        self.saving.confirm_discard(start)

    def open_example(self, *, family: bool = False) -> None:
        make = family_document if family else example_document

        def start() -> None:
            self._example_job = Job(
                self,
                lambda _: make(fresh_due_date(date.today())),
                self.session.open,
                replaces=self._example_job,
            )

        self.saving.confirm_discard(start)

    def run(self) -> None:
        """From the menu: the Plan page shows progress itself, the others give way to Optimise."""
        finish_typing()
        if self.session.errors and not self.session.checking:
            self.show_page(PageName.DATA)
            return
        if self.pages.current_name != PageName.PLAN:
            self.show_page(PageName.OPTIMISE)
        self.session.run()

    def show_help(self, topic: str = "guide.md") -> None:
        self.help_viewer = self.help_viewer or HelpViewer(self)
        self.help_viewer.show_topic(topic)

    def closeEvent(self, event: QCloseEvent) -> None:
        # The answer may come at once, or only after a question and a save.
        if not self._may_close:
            self.saving.confirm_discard(self._allow_closing)
        event.setAccepted(self._may_close)
        if self._may_close:
            self.session.stop()
            self.saving.close()
            preferences().setValue("geometry", self.saveGeometry())
            if self.help_viewer is not None:
                self.help_viewer.close()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.side_bar.set_narrow(self.width() < _NARROW_BELOW)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _local_files(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()
            self._start.show_dropping(True)

    def dragLeaveEvent(self, event: QDragLeaveEvent) -> None:
        self._start.show_dropping(False)

    def dropEvent(self, event: QDropEvent) -> None:
        self._start.show_dropping(False)
        paths = _local_files(event.mimeData())
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        # The file manager waits for this handler, so any question comes after it.
        QTimer.singleShot(0, self, lambda: self._take_dropped(paths))

    def _take_dropped(self, paths: list[Path]) -> None:
        own = self.session.path
        if own is None or own in paths:
            self.open_files(paths)
            return
        choices: dict[str, Act | None] = {
            "Add to it": lambda: self.add_files(paths),
            "Open instead": lambda: self.open_files(paths),
            "Cancel": None,
        }
        text = "Add a stock list, open orders or deliveries that belong to it."
        show_message(
            self, f"{own.name} is open.", text, choices=choices, icon=QMessageBox.Icon.Question
        )

    def _allow_closing(self) -> None:
        self._may_close = True
        QTimer.singleShot(0, self, self.close)

    def _connect_session(self) -> None:
        session = self.session
        session.page_requested.connect(self.show_page)
        session.part_requested.connect(self.show_part)
        session.export_requested.connect(self.saving.exporting.export)
        session.orders_requested.connect(self.saving.exporting.export_orders)
        session.upgrade_requested.connect(lambda: self.saving.reloading.reload(in_format_2=True))
        session.opened.connect(self._begin)
        session.study_changed.connect(self._lead_to_problems)
        for signal in (session.file_changed, session.study_changed, session.report_changed):
            signal.connect(self._show_state)

    def _connect_pages(self) -> None:
        self.side_bar.page_chosen.connect(self.show_page)
        start = self.page(PageName.START)
        assert isinstance(start, StartPage)
        self._start = start
        start.browse_requested.connect(self.choose_files)
        start.file_requested.connect(lambda path: self.open_files([path]))
        start.example_requested.connect(self.open_example)
        start.family_requested.connect(lambda: self.open_example(family=True))
        start.template_requested.connect(self.saving.exporting.save_template)
        start.guide_requested.connect(self.show_help)

    def _begin(self) -> None:
        self._just_opened, document = True, self.session.document or Document()
        self.side_bar.set_listed(PageName.WEEK, is_replanned(document))
        first = PageName.PLAN if document.origin.plan else PageName.OPTIMISE
        self.show_page(PageName.WEEK if has_supplies(document) else first)

    def _lead_to_problems(self) -> None:
        if self._just_opened and not self.session.checking:
            self._just_opened = False
            if self.session.errors:
                self.show_page(PageName.DATA)

    def _show_state(self) -> None:
        session = self.session
        name = "" if session.document is None else f"{session.name}[*] – "
        self.setWindowTitle(f"{name}OLAS Planner")
        self.setWindowFilePath(str(session.path or ""))
        self.setWindowModified(session.modified)
        self.side_bar.set_available(session.document is not None)
        if session.document is None or is_replanned(session.document):
            self.side_bar.set_listed(PageName.WEEK, session.document is not None)
        notes = {}
        if session.errors:
            notes[PageName.DATA] = ("error", f"{counted(len(session.errors), 'problem')} to mend")
        if session.stale:
            notes[PageName.PLAN] = ("warning", "Out of date: the data has changed")
        self.side_bar.set_notes(notes)


def _local_files(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
