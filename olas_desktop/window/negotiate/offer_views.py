"""The two answers that are one wide table: why each offer was chosen, and break-even prices."""

from __future__ import annotations

from olas_core.analysis.break_even import OfferRanking
from olas_core.watch import Watch
from olas_desktop.window.negotiate.question_view import QuestionView
from olas_desktop.window.session import Session
from olas_desktop.window.widgets.table_view import TableView
from olas_planner.report.negotiation.answer import Answer
from olas_planner.report.negotiation.questions import Negotiation
from olas_planner.study.study import Study


class PricesView(QuestionView[OfferRanking]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.table = TableView()
        self.body.addWidget(self.table)

    def question(self, negotiation: Negotiation, watch: Watch) -> Answer[OfferRanking]:
        return negotiation.prices(watch)

    def show_answer(self, study: Study, answer: Answer[OfferRanking]) -> None:
        self.table.set_table(answer.tables[0])


class ReasonsView(PricesView):
    def question(self, negotiation: Negotiation, watch: Watch) -> Answer[OfferRanking]:
        return negotiation.reasons(watch)
