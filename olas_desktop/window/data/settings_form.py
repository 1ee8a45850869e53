"""The Settings sheet as a form."""

from __future__ import annotations

from collections.abc import Iterable

from PySide6.QtCore import Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QScrollArea, QWidget

from olas_desktop.window.data.backlog_dialog import ask_backlog_cost
from olas_desktop.window.data.entry_locale import entry_locale
from olas_desktop.window.session import Session
from olas_desktop.window.widgets.card import Card
from olas_desktop.window.widgets.focus import start_focus_at
from olas_desktop.window.widgets.layout import column, panel, row
from olas_desktop.window.widgets.text import Button, Label
from olas_planner.base.faults import Fault
from olas_planner.edits.in_use import is_required, unused_settings
from olas_planner.workbook.column import Column, Kind, Name
from olas_planner.workbook.document import NAMED_COLUMNS, BadCell
from olas_planner.workbook.settings import SETTING_COLUMNS
from olas_planner.workbook.sheets import SETTINGS

_GROUPS = {
    "Costs": (Name.BACKLOG_COST, Name.ANNUAL_HOLDING_RATE, Name.CONTRACT_VOLUME, Name.CURRENCY),
    "Product and dates": (
        Name.PRODUCT,
        Name.DUE_DATE,
        Name.QUANTITY,
        Name.TODAY,
        Name.EARLIEST_RELEASE_DATE,
        Name.PERIOD,
        Name.COUNTRY,
    ),
    "Ordering and service": (Name.ORDERS, Name.ON_TIME_TARGET, Name.LONGEST_PLANNED_LEAD_TIME),
    "Learning from past deliveries": (
        Name.ESTIMATION,
        Name.HISTORY_WINDOW,
        Name.HISTORY_AS_OF,
        Name.DORMANT_AFTER,
        Name.SHARED_DELAYS,
    ),
}
_HELP = {
    Name.ORDERS: "Dedicated fits projects, batches and make-to-order: each order serves its own "
    "due date.\nPooled fits steady series production: you order the same quantity every period and "
    "use whatever arrives.",
    Name.ESTIMATION: "Predictive allows for delays worse than any yet seen, and is the safer "
    "choice.\nHistogram takes past deliveries as they are, and promises too much unless there "
    "are many.",
    Name.HISTORY_WINDOW: "How far back to learn from. Shorten it if your suppliers have changed.",
}
_WINDOWS = {"All deliveries": None} | {
    f"{months} months": float(months) for months in (6, 12, 24, 36)
}
_PLACEHOLDERS = {Kind.DATE: "yyyy-mm-dd", Kind.SHARE: "%"}


class SettingsForm(QWidget):
    """A setting in no group goes under More, so that none can be missing from the form."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        grouped = {Name.FORMAT_VERSION}.union(*_GROUPS.values())
        more = tuple(each.name for each in SETTING_COLUMNS if each.name not in grouped)
        self.fields: dict[str, _Field] = {}
        self._cards: dict[Card, list[str]] = {}
        for title, names in {**_GROUPS, "More": more}.items():
            fields = {name: _Field(session, NAMED_COLUMNS[name]) for name in names}
            self.fields |= fields
            if fields:
                self._cards[Card(title, *fields.values())] = list(fields)
        self.work_out = Button("Work it out…", self._ask_backlog_cost, "link")
        self.fields[Name.BACKLOG_COST].line.addWidget(self.work_out)
        self.setTabOrder(self.fields[Name.BACKLOG_COST].editor, self.work_out)
        self.all_settings = QCheckBox("All settings")
        self.all_settings.toggled.connect(self._hide_unused)
        self._area = QScrollArea(widgetResizable=True)
        self._area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._area.viewport().setObjectName("scrolling")
        content = panel(column(*self._cards, self.all_settings, None))
        self._area.setWidget(content)
        content.setAutoFillBackground(False)
        self.setLayout(column(self._area))
        start_focus_at(self, self.fields[Name.BACKLOG_COST].editor)

    def refresh(self, faults: Iterable[Fault] | None) -> None:
        """``faults`` is None while the document is being checked."""
        by_name = {
            self.setting_at(fault.spot.row)
            if fault.spot.row is not None
            else self.setting_in(f"{fault.cause} {fault.remedy}"): fault
            for fault in sorted(faults or (), key=lambda fault: fault.severity, reverse=True)
            if fault.spot and fault.spot.sheet == SETTINGS.name
        }
        for name, field in self.fields.items():
            field.show_value()
            if faults is not None:
                field.show_fault(by_name.get(name))
        self._hide_unused()

    def _hide_unused(self) -> None:
        document = self._session.document
        is_short = document is not None and not self.all_settings.isChecked()
        unused = unused_settings(document) if document and is_short else set()
        for card, names in self._cards.items():
            card.setVisible(not unused.issuperset(names))
            for name in names:
                self.fields[name].setVisible(name not in unused)

    def _ask_backlog_cost(self) -> None:
        session = self._session

        def use(amount: float) -> None:
            if session.document:
                edited = session.document.with_setting(Name.BACKLOG_COST, amount)
                session.edit(edited, "change backlog cost")

        if session.document:
            ask_backlog_cost(self, session.document, use)

    def setting_at(self, row: int) -> str | None:
        """The field that shows this row of Settings. None for an unknown or a repeated name."""
        document = self._session.document
        names = document.table(SETTINGS).column(Name.SETTING) if document else []
        if row >= len(names) or names.index(names[row]) != row:
            return None
        return str(names[row]) if names[row] in self.fields else None

    def setting_in(self, words: str) -> str | None:
        """The first setting that a fault's words name."""
        found = [(at, name) for name in self.fields if (at := words.find(name)) >= 0]
        return min(found)[1] if found else None

    def focus_setting(self, name: str) -> None:
        if self.fields[name].isHidden():
            self.all_settings.setChecked(True)
        self._area.ensureWidgetVisible(self.fields[name])
        editor = self.fields[name].editor
        editor.setFocus(Qt.FocusReason.TabFocusReason)
        if isinstance(editor, QLineEdit):
            editor.selectAll()


class _DropDown(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling the form must not change the setting that passes under the pointer."""
        event.ignore()


class _Field(QWidget):
    def __init__(self, session: Session, setting: Column) -> None:
        super().__init__()
        self._session, self._setting = session, setting
        self._shown: str | None = None
        self.editor = self._new_editor()
        self.editor.setFixedWidth(180)
        self.editor.setAccessibleName(setting.name)
        name = self.name = Label(setting.name, wrap=True)
        name.setFixedWidth(name.fontMetrics().horizontalAdvance(Name.EARLIEST_RELEASE_DATE) + 14)
        self.help = Label(wrap=True)
        self.line = row(name, self.editor, (self.help, 1))
        self.setLayout(self.line)
        # In a scroll area, Qt takes a line's least height from its wrapping label alone.
        self.help.setMinimumHeight(self.editor.sizeHint().height())
        self.show_fault(None)

    def show_value(self) -> None:
        """Only a changed value is shown anew, so that a finished check disturbs no typing."""
        document, setting = self._session.document, self._setting
        value = document.setting(setting.name) if document else None
        self.name.setText(setting.name + " *" * bool(document and is_required(document, setting)))
        text = entry_locale(document).write(value, setting.kind)
        if setting.name == Name.HISTORY_WINDOW and not isinstance(value, BadCell):
            text = f"{text} months" if text else next(iter(_WINDOWS))
        elif setting.choices:
            text = text or setting.choices[0]
        if text == self._shown:
            return
        self._shown = text
        if isinstance(self.editor, QLineEdit):
            self.editor.setText(text)
            self.editor.setCursorPosition(0)
            return
        self.editor.clear()
        self.editor.addItems(list(dict.fromkeys((*(setting.choices or _WINDOWS), text))))
        self.editor.setCurrentIndex(self.editor.findText(text))

    def show_fault(self, fault: Fault | None) -> None:
        """It takes the place of the help."""
        help = _HELP.get(self._setting.name, self._setting.help)
        self.help.setText(f"{fault.cause} {fault.remedy}" if fault else help)
        self.help.set_role(fault.severity if fault else "caption")
        self.editor.setAccessibleDescription(self.help.text())

    def _new_editor(self) -> QLineEdit | QComboBox:
        setting = self._setting
        if not setting.choices and setting.name != Name.HISTORY_WINDOW:
            editor = QLineEdit(placeholderText=_PLACEHOLDERS.get(setting.kind, ""))
            editor.editingFinished.connect(self._commit)
            return editor
        choices = _DropDown(editable=not setting.choices)
        choices.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        choices.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        choices.activated.connect(self._commit)
        if typed := choices.lineEdit():
            typed.setCompleter(None)  # type: ignore[arg-type]
            typed.editingFinished.connect(self._commit)
        return choices

    def _commit(self) -> None:
        editor, document, setting = self.editor, self._session.document, self._setting
        text = editor.text() if isinstance(editor, QLineEdit) else editor.currentText()
        if document is None or text == self._shown:
            return
        is_window = setting.name == Name.HISTORY_WINDOW and text in _WINDOWS
        value = _WINDOWS[text] if is_window else entry_locale(document).read(text, setting)
        self._shown = None
        if value != document.setting(setting.name):
            label = f"change {setting.name.lower()}"
            self._session.edit(document.with_setting(setting.name, value), label)
        self.show_value()
