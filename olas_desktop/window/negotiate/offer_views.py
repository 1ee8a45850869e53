"""The answers that are one wide table: reasons, break-even prices and consolidation."""

from __future__ import annotations

from typing import TypeVar

from olas_core.analysis.break_even import OfferRanking
from olas_core.analysis.consolidation import Consolidations
from olas_core.watch import Watch
from olas_desktop.window.negotiate.question_view import QuestionView
from olas_desktop.window.session import Session
from olas_desktop.window.widgets.table_view import TableView
from olas_planner.report.negotiation.answer import Answer
from olas_planner.report.negotiation.questions import Negotiation
from olas_planner.study.study import Study

_Found = TypeVar("_Found")


class TableAnswerView(QuestionView[_Found]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.table, self._wanted = TableView(), ""
        self.body.addWidget(self.table)

    def show_answer(self, study: Study, answer: Answer[_Found]) -> None:
        self.table.set_table(answer.tables[0])
        self.show_part(self._wanted)

    def show_part(self, component: str) -> None:
        """Now if the answer is there, else when it is."""
        self._wanted = "" if self.answer else component
        self.table.select_text(component)


class PricesView(TableAnswerView[OfferRanking]):
    def question(self, negotiation: Negotiation, watch: Watch) -> Answer[OfferRanking]:
        return negotiation.prices(watch)


class ReasonsView(TableAnswerView[OfferRanking]):
    def question(self, negotiation: Negotiation, watch: Watch) -> Answer[OfferRanking]:
        return negotiation.reasons(watch)


class ConsolidationView(TableAnswerView[Consolidations]):
    def question(self, negotiation: Negotiation, watch: Watch) -> Answer[Consolidations]:
        return negotiation.consolidation(watch)
