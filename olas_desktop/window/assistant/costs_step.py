"""The third step: the few figures that no export holds, asked in plain words."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from olas_desktop.window.data.entry_locale import entry_locale
from olas_desktop.window.widgets.card import Card
from olas_desktop.window.widgets.focus import start_focus_at
from olas_desktop.window.widgets.layout import column, row, scrolling
from olas_desktop.window.widgets.text import Button, Label
from olas_planner.edits.in_use import is_required
from olas_planner.importing.values.cell_value import spell_date
from olas_planner.study.records import objection
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import NAMED_COLUMNS, Document, Value
from olas_planner.workbook.value_text import value_text

_PERIODS = NAMED_COLUMNS[Name.PERIOD].choices


class CostsStep(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._in_files: dict[str, Value] = {}
        self._needed: set[str] = {Name.BACKLOG_COST, Name.ANNUAL_HOLDING_RATE}
        self.period = QComboBox()
        self.period.addItems(["Calendar days", "Working days", "Weeks"])
        self.period.setFixedWidth(_Answer.WIDTH)
        self._period_chosen = False
        period_question = Label("How do you count &time?", "strong")
        period_question.setBuddy(self.period)
        self.answers = {
            name: _Answer(name, question, example, hint)
            for name, question, example, hint in (
                (
                    Name.BACKLOG_COST,
                    "",
                    "such as 50",
                    "Count penalties, an idle line, express freight and lost goodwill. A rough "
                    "figure will do: you can see later how much the plan depends on it.",
                ),
                (
                    Name.ANNUAL_HOLDING_RATE,
                    "What does a &year in stock cost, as a share of a part's price?",
                    "such as 25%",
                    "Capital, storage, insurance and write-offs. Many firms use 15% to 30%.",
                ),
                (
                    Name.DUE_DATE,
                    "&When must all the parts be there?",
                    f"such as {date.today().year + 1}-06-30",
                    "Without a date you get planned lead times, but no release dates.",
                ),
                (
                    Name.QUANTITY,
                    "How &many products are due then?",
                    "such as 200",
                    "It gives the order quantities, and decides which price break applies.",
                ),
                (Name.PRODUCT, "What is the &product called?", "", "For the title of the report."),
            )
        }
        backlog, rate, *order = self.answers.values()
        self.work_out = Button("Work it &out…", None, "link")
        backlog.entry.addWidget(self.work_out)
        hint = Label("Lead times and costs without a unit are taken to be in this one.", "caption")
        timing = column(period_question, row(self.period, None), hint, spacing=4)
        cards = (Card("Costs", timing, backlog, rate, None), Card("The order", *order, None))
        content = QWidget()
        content.setLayout(column(row(*((card, 1) for card in cards), spacing=12), None))
        for card in cards:
            card.body.setSpacing(22)
            card.body.setContentsMargins(20, 16, 20, 16)
        self.setLayout(column(scrolling(content)))
        start_focus_at(self, backlog.edit)
        self.period.activated.connect(self._choose_period)
        for answer in self.answers.values():
            answer.edit.textChanged.connect(self._refresh)
            answer.edit.editingFinished.connect(answer.show_fault)

    @property
    def settings(self) -> dict[str, Value]:
        """Those that differ from what the files say."""
        given: dict[str, Value] = {name: answer.value for name, answer in self.answers.items()}
        if self._period_chosen:
            given[Name.PERIOD] = _PERIODS[self.period.currentIndex()]
        return {name: value for name, value in given.items() if value != self._in_files.get(name)}

    @property
    def to_do(self) -> str:
        return next((f"{name}: {a.fault}" for name, a in self.answers.items() if a.fault), "")

    def show_document(self, document: Document) -> None:
        """Fills in what the files say, wherever the user has not typed."""
        self._in_files = {name: document.setting(name) for name in (*self.answers, Name.PERIOD)}
        self._needed = {n for n in self.answers if is_required(document, NAMED_COLUMNS[n])}
        for name, answer in self.answers.items():
            if not answer.edit.isModified():
                answer.fill(self._in_files[name])
        if not self._period_chosen:
            self._show_period(self._in_files[Name.PERIOD])
        self._refresh()

    def prefill(self, settings: Mapping[str, Value]) -> None:
        """As if typed. What is left out goes back to what the files say."""
        for name, answer in self.answers.items():
            answer.fill(settings.get(name))
            answer.edit.setModified(name in settings)
        self._period_chosen = Name.PERIOD in settings
        self._show_period(settings.get(Name.PERIOD))

    def set_backlog_cost(self, amount: float) -> None:
        self.answers[Name.BACKLOG_COST].fill(amount)
        self.answers[Name.BACKLOG_COST].edit.setModified(True)

    def point_out(self) -> None:
        """Shows what is wrong or missing, and goes to the first of it."""
        for answer in reversed(self.answers.values()):
            answer.show_fault(even_if_blank=True)
            if answer.fault:
                answer.edit.setFocus()

    def _show_period(self, period: Value) -> None:
        self.period.setCurrentIndex(_PERIODS.index(period) if period in _PERIODS else 0)

    def _choose_period(self) -> None:
        self._period_chosen = True
        self._refresh()

    def _refresh(self) -> None:
        period = _PERIODS[self.period.currentIndex()]
        self.answers[Name.BACKLOG_COST].question.setText(
            f"What does it cost you when one finished product is one {period} &late?"
        )
        for name, answer in self.answers.items():
            answer.read(period, needed=name in self._needed)
        self.changed.emit()


class _Answer(QWidget):
    """A question, its field, and beside that how the entry was understood."""

    WIDTH = 190

    def __init__(self, name: str, question: str, example: str, hint: str) -> None:
        super().__init__()
        self._setting = NAMED_COLUMNS[name]
        self._filled: tuple[str, Value] = ("", None)
        self.value: Value = None
        self.fault = ""
        self.edit = QLineEdit(placeholderText=example)
        self.edit.setFixedWidth(self.WIDTH)
        self.question = Label(question, "strong", wrap=True)
        self.question.setBuddy(self.edit)
        self.echo = Label(role="muted", wrap=True)
        self.entry = row(self.edit, (self.echo, 1))
        self.setLayout(
            column(self.question, self.entry, Label(hint, "caption", wrap=True), spacing=4)
        )

    def fill(self, value: Value) -> None:
        self._filled = (value_text(value, self._setting.kind), value)
        self.edit.setText(self._filled[0])

    def read(self, period: str, *, needed: bool) -> None:
        text, value = self._filled
        if self.edit.text() != text:
            value = replace(entry_locale(None), period=period).read(self.edit.text(), self._setting)
        self.value = value
        found = None if value is None else objection(value, self._setting)
        self.fault = (
            " ".join(found) if found else "Please fill this in." * (needed and value is None)
        )
        if value is None:
            meaning = "" if needed else "Optional"
        elif isinstance(value, date):
            meaning = f"{value:%A}, {spell_date(value)}"
        else:
            units = {
                Name.BACKLOG_COST: f"per product and {period}",
                Name.ANNUAL_HOLDING_RATE: "a year",
            }
            unit = units.get(self._setting.name, "products")
            meaning = f"{value_text(value, self._setting.kind)} {unit}"
        self.echo.set_role("muted")
        self.echo.setText("" if self.fault or isinstance(value, str) else meaning)

    def show_fault(self, *, even_if_blank: bool = False) -> None:
        if self.fault and (even_if_blank or self.value is not None):
            self.echo.set_role("error")
            self.echo.setText(self.fault)
