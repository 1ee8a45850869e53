"""The three settings that decide how past deliveries become a plan, and whom each choice fits."""

from __future__ import annotations

from functools import partial

from PySide6.QtWidgets import QComboBox, QRadioButton, QWidget

from olas_desktop.window.session import Session
from olas_desktop.window.widgets.card import Card
from olas_desktop.window.widgets.layout import Item, beside, column, row
from olas_desktop.window.widgets.text import Label
from olas_planner.base.formatting import counted
from olas_planner.workbook.column import Name

_CHOICES = {
    Name.ESTIMATION: {
        "predictive": (
            "&Predictive (recommended)",
            "Allows for delays worse than any yet seen, and for open orders. Where an offer has "
            "few deliveries, it leans on the quote, the supplier's other parts and the whole file.",
        ),
        "histogram": (
            "Histo&gram",
            "Takes past deliveries exactly as they were. It favours whoever has been lucky and "
            "promises too much, unless every offer has hundreds of deliveries.",
        ),
    },
    Name.ORDERS: {
        "dedicated": (
            "&Dedicated",
            "Fits projects, batches and make-to-order: each order serves its own due date. "
            "If in doubt choose this; it is the more careful.",
        ),
        "pooled": (
            "P&ooled",
            "Fits steady series production: you order the same quantity every period and use "
            "whatever arrives, so an early order covers for a late one.",
        ),
    },
}
_WINDOW = Name.HISTORY_WINDOW
_MONTHS = (6.0, 12.0, 18.0, 24.0, 36.0, 60.0)


class AssumptionsView(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.buttons: dict[str, QRadioButton] = {}
        estimation = self._card(Name.ESTIMATION, "How lead times are estimated")
        orders = self._card(Name.ORDERS, "How you order")
        self.window_choice = QComboBox()
        self.window_choice.setAccessibleName(_WINDOW)
        self.window_choice.setMinimumWidth(190)
        self.window_choice.activated.connect(
            lambda: self._change(_WINDOW, self.window_choice.currentData())
        )
        self.in_window = Label(role="muted", wrap=True)
        advice = (
            "Look less far back if suppliers, routes or volumes have changed; the trend under "
            "Suppliers tells you. A shorter history makes the estimates less sure."
        )
        window = Card(
            "How far back to look",
            row(self.window_choice, (self.in_window, 1)),
            Label(advice, "muted", wrap=True),
        )
        stored = "These are saved with your data. Probabilities that you state are never altered."
        note = Label(stored, "caption", wrap=True)
        self.setLayout(column(beside((estimation, 1), (orders, 1)), window, note, None))

    def refresh(self) -> None:
        study = self._session.study
        if study is None:
            return
        self.buttons[study.estimation].setChecked(True)
        self.buttons[study.problem.orders].setChecked(True)
        chosen = study.document.setting(_WINDOW)
        self.window_choice.clear()
        self.window_choice.addItem("All deliveries", None)
        for months in sorted({*_MONTHS, *([chosen] if isinstance(chosen, float | int) else [])}):
            self.window_choice.addItem(f"The last {counted(months, 'month')}", months)
            if months == chosen:
                self.window_choice.setCurrentIndex(self.window_choice.count() - 1)
        inside = sum(order.ordered >= study.history_start for order in study.orders)
        self.in_window.setText(
            f"{inside:,} of {counted(len(study.orders), 'order')}, up to {study.history_as_of}."
            if study.orders
            else "Your data holds no dated orders."
        )

    def _card(self, setting: str, title: str) -> Card:
        items: list[Item] = []
        for value, (name, fits) in _CHOICES[setting].items():
            button = self.buttons[value] = QRadioButton(name)
            button.setAccessibleDescription(fits)
            button.clicked.connect(partial(self._change, setting, value))
            explanation = Label(fits, "muted", wrap=True)
            explanation.setContentsMargins(24, 0, 0, 6)
            items += [button, explanation]
        return Card(title, *items, None)

    def _change(self, setting: str, value: str | float | None, *_: object) -> None:
        document = self._session.document
        if document is None:
            return
        default = next(iter(_CHOICES.get(setting, ())), None)
        if value != (document.setting(setting) or default):
            self._session.edit(document.with_setting(setting, value), f"change {setting.lower()}")
