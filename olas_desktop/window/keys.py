"""Every shortcut, once: the menus bind them, and Help lists them as this computer writes them.

On a Mac, Qt takes Ctrl for the Command key and Meta for Control. Its laptops have no Page Down,
Menu or forward Delete key, and need Fn for F1 to F12.
"""

from __future__ import annotations

import sys
from dataclasses import dataclass
from enum import Enum

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QKeySequence

from olas_planner.base.table import Field, Table


@dataclass(frozen=True)
class _Binding:
    purpose: str
    usual: str
    """Key sequences with a space between them."""
    mac: str = ""


class Shortcut(Enum):
    NEW = _Binding("Start with empty sheets", "Ctrl+N")
    OPEN = _Binding("Open", "Ctrl+O")
    IMPORT = _Binding("Open with the import assistant", "Ctrl+I")
    SAVE = _Binding("Save", "Ctrl+S")
    SAVE_AS = _Binding("Save as", "Ctrl+Shift+S F12", "Ctrl+Shift+S")
    RELOAD = _Binding("Reload the file", "Ctrl+Shift+R")
    EXPORT = _Binding("Export the plan", "Ctrl+E")
    RUN = _Binding("Run", "Ctrl+R F5", "Ctrl+R")
    STOP = _Binding("Stop", "Esc Ctrl+.", "Ctrl+. Esc")
    UNDO = _Binding("Undo", "Ctrl+Z")
    REDO = _Binding("Redo", "Ctrl+Y Ctrl+Shift+Z", "Ctrl+Shift+Z Ctrl+Y")
    NEXT_TAB = _Binding("Next tab", "Ctrl+PgDown Ctrl+Tab", "Meta+Tab Ctrl+}")
    PREVIOUS_TAB = _Binding("Previous tab", "Ctrl+PgUp Ctrl+Shift+Tab", "Meta+Shift+Tab Ctrl+{")
    FILTER = _Binding("Filter the table", "Ctrl+F")
    MENU = _Binding("A table's menu, with sorting", "Shift+F10", "Meta+Return")
    CUT = _Binding("Cut", "Ctrl+X")
    COPY = _Binding("Copy, to paste into Excel", "Ctrl+C")
    PASTE = _Binding("Paste from Excel, with or without headers", "Ctrl+V")
    SELECT_ALL = _Binding("Select all", "Ctrl+A")
    COPY_HEADERS = _Binding("Data: copy with headers", "Ctrl+Shift+C")
    CLEAR = _Binding("Data: clear cells", "Del Backspace", "Backspace Del")
    ADD_ROW = _Binding("Data: add a row", "Ctrl++")
    DUPLICATE_ROWS = _Binding("Data: duplicate rows", "Ctrl+D")
    DELETE_ROWS = _Binding("Data: delete rows", "Ctrl+-")
    SORT = _Binding("Data: sort by this column", "Alt+Down")
    LEAVE_TABLE = _Binding("Data: leave the table, where Tab moves right", "F6", "Alt+Tab F6")
    HELP = _Binding("The guide", "F1", "Ctrl+?")
    QUIT = _Binding("Quit", "Ctrl+Q")

    def sequences(self) -> list[QKeySequence]:
        keys = (sys.platform == "darwin" and self.value.mac) or self.value.usual
        return [QKeySequence(each) for each in keys.split()]

    def text(self) -> str:
        """Of the first sequence."""
        return native(self.sequences()[0])

    def matches(self, event: QKeyEvent) -> bool:
        # Many keyboards need Shift for +, or have it on the keypad.
        spare = Qt.KeyboardModifier.KeypadModifier
        if event.key() in (Qt.Key.Key_Plus, Qt.Key.Key_Minus):
            spare |= Qt.KeyboardModifier.ShiftModifier
        return QKeySequence((event.modifiers() & ~spare).value | event.key()) in self.sequences()


def page_keys(number: int) -> QKeySequence:
    return QKeySequence(f"Ctrl+{number}")


def native(keys: QKeySequence) -> str:
    return keys.toString(QKeySequence.SequenceFormat.NativeText)


def shortcuts_table(pages: int) -> Table:
    rows = (
        ("Go to a page", f"{native(page_keys(1))} to {native(page_keys(pages))}"),
        ("Next and previous control", f"Tab and {native(QKeySequence('Shift+Tab'))}"),
        ("Plan: ask why, see the evidence, pin or exclude", native(QKeySequence("Return"))),
        *((each.value.purpose, " or ".join(map(native, each.sequences()))) for each in Shortcut),
    )
    return Table("Keyboard shortcuts", (Field("Action", key=True), Field("Keys")), rows)
