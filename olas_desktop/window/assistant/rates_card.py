"""Asks for the exchange rates that the files lack."""

from __future__ import annotations

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit

from olas_desktop.window.data.entry_locale import entry_locale
from olas_desktop.window.widgets.card import Card
from olas_desktop.window.widgets.layout import row
from olas_desktop.window.widgets.text import Label
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import Value
from olas_planner.workbook.sheets import RATES


class RatesCard(Card):
    """Hidden until a rate is missing. One that was asked for stays, so that it can be corrected."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__("What is one unit of each currency worth in the plan's?")
        self.edits: dict[str, QLineEdit] = {}
        self._line = row()
        self.body.addLayout(row(self._line, None))
        self.hide()

    @property
    def settings(self) -> dict[str, Value]:
        column = RATES.columns[RATES.index(Name.RATE)]
        rates = {code: entry_locale(None).read(e.text(), column) for code, e in self.edits.items()}
        return {f"{Name.RATE} {code}": rate for code, rate in rates.items() if rate is not None}

    def ask_for(self, codes: Sequence[str]) -> None:
        for code in (code for code in codes if code not in self.edits):
            edit = self.edits[code] = QLineEdit(placeholderText="such as 0.92")
            edit.setAccessibleName(f"{Name.RATE} {code}")
            edit.setFixedWidth(120)
            edit.editingFinished.connect(self.changed)
            self._line.addWidget(Label(f"1 {code} ="))
            self._line.addWidget(edit)
        self.setVisible(bool(self.edits))
        if codes:
            self.edits[codes[0]].setFocus()
