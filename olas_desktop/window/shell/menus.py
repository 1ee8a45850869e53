"""The menu bar and its shortcuts."""

from __future__ import annotations

import platform
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QObject, Qt, qVersion
from PySide6.QtGui import QAction, QActionGroup, QKeyEvent
from PySide6.QtWidgets import QApplication, QDialog, QMenu

from olas_desktop.window.icons import icon
from olas_desktop.window.jobs import Job
from olas_desktop.window.keys import Shortcut, page_keys, shortcuts_table
from olas_desktop.window.places import PageName
from olas_desktop.window.preferences import preferences, recent_files, set_recent_files
from olas_desktop.window.shell.pages import PAGES
from olas_desktop.window.shell.unexpected import show_log_folder
from olas_desktop.window.theme import MODES, theme
from olas_desktop.window.widgets.dialog import lay_out_dialog
from olas_desktop.window.widgets.messages import show_message
from olas_desktop.window.widgets.table_view import TableView
from olas_desktop.window.widgets.text import Act, menu_text
from olas_planner.base.version import __version__

if TYPE_CHECKING:
    from olas_desktop.window.shell.main_window import MainWindow


class Menus(QObject):
    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window, self._session = window, window.session
        self._need_document: list[QAction] = []
        bar = window.menuBar()
        self._fill_file(bar.addMenu("&File"))
        self._fill_edit(bar.addMenu("&Edit"))
        self._fill_view(bar.addMenu("&View"))
        self._fill_run(bar.addMenu("&Run"))
        self._fill_help(bar.addMenu("&Help"))
        self._session.file_changed.connect(self._refresh)
        self._session.report_changed.connect(self._refresh)
        self._session.run_started.connect(self._watch)
        self._refresh()

    def _fill_file(self, menu: QMenu) -> None:
        window, saving = self._window, self._window.saving
        self.new = _add(menu, "&New", window.new, Shortcut.NEW)
        self.open = _add(menu, "&Open…", window.choose_files, Shortcut.OPEN)
        self.recent = menu.addMenu("Open &recent")
        self.recent.aboutToShow.connect(self._list_recent)
        import_files = partial(window.choose_files, always_ask=True)
        self.import_files = _add(menu, "&Import with the assistant…", import_files, Shortcut.IMPORT)
        add_files = partial(window.choose_files, adding=True)
        self.add_files = _add(menu, "A&dd an export to this workbook…", add_files)
        self.reload = _add(menu, "Re&load", saving.reloading.reload, Shortcut.RELOAD)
        self.example = _add(menu, "Open the e&xample", window.open_example)
        _add(menu, "Open the product &family example", partial(window.open_example, family=True))
        menu.addSeparator()
        self.save = _add(menu, "&Save", saving.save, Shortcut.SAVE)
        self.save_as = _add(menu, "Save &as…", saving.save_as, Shortcut.SAVE_AS)
        self.export = _add(
            menu, "&Export the plan to Excel…", saving.exporting.export, Shortcut.EXPORT
        )
        _add(menu, "Save a blank &template…", saving.exporting.save_template)
        menu.addSeparator()
        _add(menu, "&Quit", window.close, Shortcut.QUIT).setMenuRole(QAction.MenuRole.QuitRole)
        self._need_document += (self.save, self.save_as)

    def _fill_edit(self, menu: QMenu) -> None:
        self.undo = self._session.undo_stack.createUndoAction(self, "&Undo")
        self.redo = self._session.undo_stack.createRedoAction(self, "&Redo")
        self.undo.setShortcuts(Shortcut.UNDO.sequences())
        self.redo.setShortcuts(Shortcut.REDO.sequences())
        menu.addActions((self.undo, self.redo))
        menu.addSeparator()
        _add_for_focus(menu, "Cu&t", Shortcut.CUT)
        self.copy = _add_for_focus(menu, "&Copy", Shortcut.COPY)
        _add_for_focus(menu, "&Paste", Shortcut.PASTE)
        _add_for_focus(menu, "Select &all", Shortcut.SELECT_ALL)
        menu.addSeparator()
        _add(menu, "&Filter the table", self._window.pages.start_filtering, Shortcut.FILTER)

    def _fill_view(self, menu: QMenu) -> None:
        for number, name in enumerate(PAGES, 1):
            show = partial(self._window.show_page, name)
            action = _add(menu, f"&{number}  {name}", show)
            action.setShortcut(page_keys(number))
            if name != PageName.START:
                self._need_document.append(action)
        menu.addSeparator()
        step_tab = self._window.pages.step_tab
        _add(menu, "&Next tab", partial(step_tab, 1), Shortcut.NEXT_TAB)
        _add(menu, "&Previous tab", partial(step_tab, -1), Shortcut.PREVIOUS_TAB)
        menu.addSeparator()
        themes, group = menu.addMenu("&Theme"), QActionGroup(self)
        self.themes = {}
        for mode, text in zip(MODES, ("Same as the &system", "&Light", "&Dark"), strict=True):
            action = self.themes[mode] = _add(themes, text, partial(_choose_theme, mode))
            action.setCheckable(True)
            action.setChecked(mode == theme().mode)
            group.addAction(action)

    def _fill_run(self, menu: QMenu) -> None:
        self.run = _add(menu, "&Run", self._window.run, Shortcut.RUN)
        self.stop = _add(menu, "&Stop", self._session.stop, Shortcut.STOP)
        self._need_document.append(self.run)

    def _fill_help(self, menu: QMenu) -> None:
        _add(menu, "&Guide", self._window.show_help, Shortcut.HELP)
        _add(menu, "&Workbook reference", partial(self._window.show_help, "workbook.md"))
        self.shortcuts = _add(menu, "&Keyboard shortcuts", self._show_shortcuts)
        menu.addSeparator()
        _add(menu, "Show the &log file", show_log_folder)
        self.about = _add(menu, "&About OLAS Planner", self._show_about)
        self.about.setMenuRole(QAction.MenuRole.AboutRole)

    def _watch(self, job: Job) -> None:
        job.ended.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        for action in self._need_document:
            action.setEnabled(self._session.document is not None)
        self.export.setEnabled(self._session.report is not None)
        document = self._session.document
        self.reload.setEnabled(bool(document and document.origin.reread))
        self.add_files.setEnabled(self._session.path is not None)
        self.stop.setEnabled(self._session.running)

    def _list_recent(self) -> None:
        self.recent.clear()
        paths = recent_files()
        for number, path in enumerate(paths, 1):
            text = f"&{number}  {menu_text(path.name)}  ({menu_text(path.parent.name)})"
            _add(self.recent, text, partial(self._window.open_files, [path]))
        self.recent.addSeparator()
        _add(self.recent, "&Clear the list", self._clear_recent).setEnabled(bool(paths))

    def _clear_recent(self) -> None:
        set_recent_files([])
        self._session.file_changed.emit()

    def _show_shortcuts(self) -> None:
        table, dialog = TableView(), QDialog(self._window)
        table.set_table(shortcuts_table(len(PAGES)))
        lay_out_dialog(dialog, table.table.title, "", table, width=620, height=640)
        dialog.open()

    def _show_about(self) -> None:
        box = show_message(
            self._window,
            f"OLAS Planner {__version__}",
            "Chooses suppliers, price policies and order dates for an assembly with uncertain "
            "lead times. It works offline, and your data stays on this computer.\n\n"
            "The model is that of Afsar, Ben-Ammar, Dolgui and Hnaien, Applied Sciences 10, 3366, "
            "2020, doi:10.3390/app10103366.\n\n"
            f"Python {platform.python_version()}. Qt {qVersion()}, used under the LGPL version 3.",
        )
        box.setIconPixmap(icon("olas").pixmap(64))


def _add(menu: QMenu, text: str, act: Act, keys: Shortcut | None = None) -> QAction:
    action = menu.addAction(text)
    action.setMenuRole(QAction.MenuRole.NoRole)  # Else macOS moves entries by their wording.
    action.setShortcuts(keys.sequences() if keys else [])
    action.triggered.connect(lambda: act())
    return action


def _add_for_focus(menu: QMenu, text: str, key: Shortcut) -> QAction:
    """An entry that lets the focused widget do what it does on this shortcut."""
    action = _add(menu, text, partial(_press, key), key)
    action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)  # Shown here, not captured.
    return action


def _press(key: Shortcut) -> None:
    if (widget := QApplication.focusWidget()) is not None:
        keys = key.sequences()[0][0]  # type: ignore[index]  # The stubs lack this operator.
        event = QKeyEvent(QEvent.Type.KeyPress, keys.key(), keys.keyboardModifiers())
        QApplication.sendEvent(widget, event)


def _choose_theme(mode: str) -> None:
    preferences().setValue("theme", mode)
    theme().apply(mode)
