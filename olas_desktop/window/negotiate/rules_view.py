"""The planner's own rules: require, exclude and pin, and what that costs."""

from __future__ import annotations

from functools import partial

from PySide6.QtWidgets import QSpinBox

from olas_core.analysis.variations import OfferKey
from olas_core.distribution import LONGEST_LEAD_TIME
from olas_core.watch import Watch
from olas_desktop.window.negotiate.question_view import QuestionView
from olas_desktop.window.session import Session
from olas_desktop.window.widgets.card import Card
from olas_desktop.window.widgets.layout import beside, column, row
from olas_desktop.window.widgets.table_view import TableView
from olas_desktop.window.widgets.text import Button, ElidedLabel, Label
from olas_planner.edits.decisions import (
    Edit,
    Rule,
    supplier_offers,
    with_pin,
    with_rule,
    without_rules,
)
from olas_planner.report.negotiation.answer import Answer, offer_label
from olas_planner.report.negotiation.questions import Negotiation
from olas_planner.report.negotiation.rules import RuleReview
from olas_planner.study.study import Study

_RULES: dict[str, Rule | None] = {"Require": "required", "Exclude": "excluded", "No rule": None}


class RulesView(QuestionView[RuleReview]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._keys: list[OfferKey] = []
        self._shown: tuple[Study, RuleReview] | None = None
        self._row = 0
        self.offers, self.costs = TableView(), TableView(tools=False)
        self.offer_name, self.supplier_name, self.part_name = (
            ElidedLabel(role="strong") for _ in range(3)
        )
        self.offer_buttons, self.supplier_buttons = (
            {rule: Button(text, partial(self._rule, rule, whole)) for text, rule in _RULES.items()}
            for whole in (False, True)
        )
        self.lead_time = QSpinBox(maximum=LONGEST_LEAD_TIME)
        self.lead_time.setAccessibleName("Lead time to pin")
        self.pin_button = Button("&Pin", lambda: self._pin(self.lead_time.value()))
        self.unpin_button = Button("Unpin", lambda: self._pin(None))
        self.lift_button = Button("&Lift all rules", lambda: self.edit(without_rules), "link")
        controls = column(
            self.offer_name,
            row(*self.offer_buttons.values(), spacing=6),
            self.supplier_name,
            row(*self.supplier_buttons.values(), spacing=6),
            self.part_name,
            row((self.lead_time, 1), self.pin_button, self.unpin_button, spacing=6),
            spacing=5,
        )
        in_force = row(Label("Rules in force", "heading"), None, self.lift_button)
        side = column(Card("", controls), in_force, (self.costs, 1), spacing=6)
        self.body.addLayout(beside((self.offers, 5), (side, 3)))
        self.offers.row_selected.connect(self._select)

    def question(self, negotiation: Negotiation, watch: Watch) -> Answer[RuleReview]:
        return negotiation.rules(watch)

    def forget(self) -> None:
        super().forget()
        self._row = 0

    def show_answer(self, study: Study, answer: Answer[RuleReview]) -> None:
        parts = study.problem.components
        self._shown = study, answer.found
        self._keys = [(i, n) for i, part in enumerate(parts) for n in range(len(part.offers))]
        scrolled = self.offers.view.verticalScrollBar().value()
        self.offers.set_table(answer.found.offers)
        self.offers.view.verticalScrollBar().setValue(scrolled)
        self.offers.select_row(min(self._row, len(self._keys) - 1))
        self.costs.set_table(answer.tables[0] if answer.tables[0].rows else None)
        pinned = any(part.pinned_lead_time is not None for part in parts)
        self.lift_button.setEnabled(pinned or bool(answer.found.rules))

    def _select(self, index: int) -> None:
        if self._shown is None:
            return
        (study, review), self._row = self._shown, index
        part, number = self._keys[index]
        component = study.problem.components[part]
        offer = component.offers[number]
        self.offer_name.setText(f"{component.name} from {offer_label(component, number)}")
        self.supplier_name.setText(f"Everything from {offer.supplier}")
        self.part_name.setText(f"Planned lead time of {component.name}")
        for buttons, name in ((self.offer_buttons, "offer"), (self.supplier_buttons, "supplier")):
            for button in buttons.values():
                button.setAccessibleName(f"{button.text()}: this {name}")
        self.lead_time.setSuffix(f" {study.calendar.unit(2)}")
        self.lead_time.setValue(review.costs.ruled.plan[part].planned_lead_time)
        self.unpin_button.setEnabled(component.pinned_lead_time is not None)

    def _rule(self, rule: Rule | None, whole_supplier: bool) -> None:
        def make(study: Study) -> Edit:
            key = self._keys[self._row]
            component = study.problem.components[key[0]]
            offer = component.offers[key[1]]
            if whole_supplier:
                return with_rule(
                    study, supplier_offers(study, offer.supplier), rule, offer.supplier
                )
            return with_rule(study, [key], rule, offer_label(component, key[1]))

        self.edit(make)

    def _pin(self, periods: int | None) -> None:
        self.edit(lambda study: with_pin(study, self._keys[self._row][0], periods))
