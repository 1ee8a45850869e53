"""The two answers that are one wide table: why each offer was chosen, and break-even prices."""

from __future__ import annotations

from olas_core.analysis.break_even import OfferRanking
from olas_desktop.report.negotiation.answer import Answer, Watch
from olas_desktop.report.negotiation.questions import Negotiation
from olas_desktop.report.negotiation.reasons import WHY
from olas_desktop.study.study import Study
from olas_desktop.window.negotiate.question_view import QuestionView
from olas_desktop.window.session import Session
from olas_desktop.window.widgets.table_view import TableView
from olas_desktop.window.widgets.text import Label


class PricesView(QuestionView[OfferRanking]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.table = TableView()
        self.body.addWidget(self.table)

    def question(self, negotiation: Negotiation, watch: Watch) -> Answer[OfferRanking]:
        return negotiation.prices(watch)

    def present(self, study: Study, answer: Answer[OfferRanking]) -> None:
        self.table.set_table(answer.tables[0])


class ReasonsView(QuestionView[OfferRanking]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.table = TableView()
        self.reason = Label(role="strong", wrap=True)
        self.body.addWidget(self.table, 1)
        self.body.addWidget(self.reason)
        self.table.row_selected.connect(self._spell_out)

    def question(self, negotiation: Negotiation, watch: Watch) -> Answer[OfferRanking]:
        return negotiation.reasons(watch)

    def present(self, study: Study, answer: Answer[OfferRanking]) -> None:
        self.table.set_table(answer.tables[0])
        self.reason.clear()
        if self.table.model.order:
            self.table.select_row(self.table.model.order[0])

    def _spell_out(self, index: int) -> None:
        """The sentence can be longer than its column."""
        table = self.table.table
        self.reason.setText(f"{table.rows[index][0]}: {table.rows[index][table.fields.index(WHY)]}")
