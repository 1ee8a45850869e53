"""Asks for one change of a scenario, and says it back in plain words."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QWidget,
)

from olas_desktop.window.data.entry_locale import entry_locale
from olas_desktop.window.widgets.choices import chooser
from olas_desktop.window.widgets.layout import column
from olas_desktop.window.widgets.text import Label
from olas_planner.base.spelling import tidy
from olas_planner.report.negotiation.answer import part_label
from olas_planner.report.scenarios import change_text
from olas_planner.scenarios.sheet import CHANGES, Change, scope_of
from olas_planner.study.names import name_key
from olas_planner.study.records import objection
from olas_planner.study.study import Study
from olas_planner.workbook.column import Column, Name

_USUAL = {
    Name.PRICE_CHANGE: "Prices rise or fall",
    Name.EXTRA_LEAD_TIME: "Deliveries take longer",
    Name.RATE_CHANGE: "A currency rises or falls",
    Name.RULE: "A supplier is excluded or required",
    Name.PRICE: "A new price is agreed",
    Name.BACKLOG_COST: "Lateness costs more or less",
    Name.ON_TIME_TARGET: "An on-time target is set",
    Name.EARLIEST_RELEASE_DATE: "Orders cannot go out before a date",
    Name.PINNED_LEAD_TIME: "A lead time is pinned",
}
_EXAMPLES = {
    Name.RATE_CHANGE: "10%",
    Name.DUTY: "25%",
    Name.PRICE_CHANGE: "5%",
    Name.EXTRA_LEAD_TIME: "5",
    Name.ON_TIME_TARGET: "98%",
}


class ChangeDialog(QDialog):
    """With ``taken``, the names in use, it also asks for the name of a new scenario."""

    def __init__(
        self,
        parent: QWidget,
        study: Study,
        on_done: Callable[[str, Change], object],
        *,
        change: Change | None = None,
        taken: Iterable[str] | None = None,
    ) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("New scenario" if taken is not None else "Change in a scenario")
        self.setMinimumWidth(520)
        self._study, self._taken = study, {name_key(name) for name in taken or ()}
        self._locale = entry_locale(study.document)
        self.what, self.component, self.supplier, self.policy, self.choice = (
            chooser(name, 30) for name in ("What if", "Part", "Supplier", "Policy", "Value")
        )
        self.currency = chooser("Currency", 30)
        codes = {facts.landing.currency for part in study.facts for facts in part} - {""}
        _offer(self.currency, "All currencies", codes)
        self.value, self.name = QLineEdit(), QLineEdit()
        self.help, self.sentence = Label(role="caption", wrap=True), Label(role="strong", wrap=True)
        self.sentence.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        standard = QDialogButtonBox.StandardButton
        self.buttons = QDialogButtonBox(standard.Ok | standard.Cancel)
        self._form = QFormLayout(verticalSpacing=8)
        self._form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for label, field in (
            ("&What if", self.what),
            ("&Part", self.component),
            ("&Supplier", self.supplier),
            ("Po&licy", self.policy),
            ("C&urrency", self.currency),
            ("&Value", self.value),
            ("&Value", self.choice),
            ("&Name", self.name),
        ):
            self._form.addRow(label, field)
        self._form.setRowVisible(self.name, taken is not None)
        layout = column(self._form, self.help, None, self.sentence, self.buttons)
        layout.setContentsMargins(18, 16, 18, 14)
        self.setLayout(layout)
        self._fill(change)
        self.resize(self.minimumWidth(), layout.heightForWidth(self.minimumWidth()))
        self.what.currentIndexChanged.connect(self._show_fields)
        self.component.currentIndexChanged.connect(self._list_suppliers)
        self.supplier.currentIndexChanged.connect(self._list_policies)
        for box in (self.policy, self.currency, self.choice):
            box.currentIndexChanged.connect(self._check)
        for line in (self.value, self.name):
            line.textChanged.connect(self._check)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.accepted.connect(lambda: on_done(self._name(), self._change()))

    @property
    def _column(self) -> Column:
        return CHANGES[name_key(self.what.currentData())]

    def _fill(self, change: Change | None) -> None:
        for name, text in _USUAL.items():
            if name != Name.RATE_CHANGE or self.currency.count() > 1:
                self.what.addItem(text, name)
        self.what.insertSeparator(self.what.count())
        for name in sorted(each.name for each in CHANGES.values() if each.name not in _USUAL):
            self.what.addItem(f"{name} changes", name)
        self.component.addItem("All parts", "")
        for index, part in enumerate(self._study.problem.components):
            self.component.addItem(part_label(self._study, index), part.name)
        if change:
            _choose(self.what, change.column.name)
            _choose(self.component, change.component)
        self._list_suppliers()
        _choose(self.supplier, change.supplier if change else "")
        self._list_policies()
        self._show_fields()
        if change:
            _choose(self.policy, change.policy)
            _choose(self.currency, change.currency)
            _choose(self.choice, str(change.value or ""))
            self.value.setText(self._locale.write(change.value, change.column.kind))
        self._check()

    def _offer_names(self) -> list[tuple[str, str]]:
        wanted = self.component.currentData()
        parts = (part for part in self._study.problem.components if wanted in ("", part.name))
        return [(offer.supplier, offer.policy) for part in parts for offer in part.offers]

    def _list_suppliers(self) -> None:
        _offer(self.supplier, "All suppliers", (supplier for supplier, _ in self._offer_names()))
        self._list_policies()

    def _list_policies(self) -> None:
        wanted = self.supplier.currentData()
        policies = (policy for supplier, policy in self._offer_names() if wanted in ("", supplier))
        _offer(self.policy, "All policies", policies)
        self._check()

    def _show_fields(self) -> None:
        changed = self._column
        for name, box in self._scope().items():
            self._form.setRowVisible(box, name in scope_of(changed))
        if self.currency.count() == 1:
            self._form.setRowVisible(self.currency, False)
        self.choice.clear()
        for choice in (*sorted(changed.choices), ""):
            self.choice.addItem(choice or "none", choice)
        self._form.setRowVisible(self.choice, bool(changed.choices))
        self._form.setRowVisible(self.value, not changed.choices)
        self.value.clear()
        now = self._locale.show(self._study.document.setting(changed.name), changed)
        example = _EXAMPLES.get(changed.name, "")
        self.value.setPlaceholderText(f"Now {now}" if now else example and f"Such as {example}")
        self.help.setText(changed.help)
        self._check()

    def _scope(self) -> dict[str, QComboBox]:
        return {
            Name.COMPONENT: self.component,
            Name.SUPPLIER: self.supplier,
            Name.POLICY: self.policy,
            Name.CURRENCY: self.currency,
        }

    def _change(self) -> Change:
        changed = self._column
        text = (self.choice.currentData() or "") if changed.choices else self.value.text()
        narrowing = scope_of(changed)
        scope = (
            box.currentData() or "" if n in narrowing else "" for n, box in self._scope().items()
        )
        return Change(changed, self._locale.read(text, changed), *scope)

    def _name(self) -> str:
        return tidy(self.name.text()) or self.name.placeholderText()

    def _check(self) -> None:
        change = self._change()
        found = objection(change.value, change.column)
        prompt = "Choose a supplier." if change.names_no_one else ""
        prompt = "Enter a value." if found and change.value is None else prompt
        problem = "" if prompt else " ".join(found or ())
        text = "" if prompt or problem else change_text(self._study, change)
        self.name.setPlaceholderText(text)
        if text and name_key(self._name()) in self._taken:
            problem = "There is a scenario of this name already. Give this one another."
        self.sentence.set_role("muted" if prompt else "error" if problem else "strong")
        self.sentence.setText(prompt or problem or f"{text}.")
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(not (prompt or problem))


def _offer(box: QComboBox, everything: str, names: Iterable[str]) -> None:
    chosen = box.currentData() or ""
    box.blockSignals(True)
    box.clear()
    box.addItem(everything, "")
    for name in sorted(set(names) - {""}, key=str.casefold):
        box.addItem(name, name)
    _choose(box, chosen)
    box.blockSignals(False)


def _choose(box: QComboBox, name: str) -> None:
    box.setCurrentIndex(max(0, box.findData(name, flags=Qt.MatchFlag.MatchFixedString)))
