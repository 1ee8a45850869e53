"""Who hurts."""

from __future__ import annotations

from olas_core.watch import Watch
from olas_desktop.window.negotiate.question_view import QuestionView, amount_axis
from olas_desktop.window.session import Session
from olas_desktop.window.theme import colours
from olas_desktop.window.widgets.card import Card
from olas_desktop.window.widgets.chart import Chart
from olas_desktop.window.widgets.choices import chooser, refill
from olas_desktop.window.widgets.layout import beside, row
from olas_desktop.window.widgets.table_view import TableView
from olas_planner.base.formatting import money
from olas_planner.report.negotiation.answer import Answer, part_label
from olas_planner.report.negotiation.blame import PlanBlame
from olas_planner.report.negotiation.questions import Negotiation
from olas_planner.study.study import Study

_MOST_BARS = 12


class BlameView(QuestionView[tuple[PlanBlame, ...]]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.plan = chooser("Plan", 12)
        self.grouping = chooser("Grouping", 12)
        self.grouping.addItems(["By supplier", "By part"])
        self.chart, self.table = Chart(), TableView()
        chart = Card("", row(self.plan, self.grouping, None), (self.chart, 1))
        self.body.addLayout(beside((chart, 2), (self.table, 3)))
        for box in (self.plan, self.grouping):
            box.activated.connect(self.present_again)

    def question(self, negotiation: Negotiation, watch: Watch) -> Answer[tuple[PlanBlame, ...]]:
        return negotiation.who_hurts(watch)

    def show_answer(self, study: Study, answer: Answer[tuple[PlanBlame, ...]]) -> None:
        refill(self.plan, [each.name for each in answer.found])
        plan, by_part = answer.found[self.plan.currentIndex()], self.grouping.currentIndex() == 1
        self.headline.setText(plan.headline)
        self.table.set_table(plan.parts if by_part else plan.suppliers)
        shares = (plan.part_order if by_part else plan.blame.suppliers)[:_MOST_BARS]
        names = [part_label(study, s.components[0]) if by_part else s.supplier for s in shares]
        places = [-place for place in range(len(shares))]
        late, whole = [s.delay_cost for s in shares], [s.cost for s in shares]

        def paint() -> None:
            self.chart.spans(places, [0.0] * len(late), late, colours().series[1], name="Lateness")
            self.chart.spans(places, late, whole, colours().series[0], name="Buffer stock")
            self.chart.set_ticks("left", zip(places, names, strict=True))

        def describe(_: float, y: float) -> str:
            at = min(max(round(-y), 0), len(shares) - 1)
            return f"{names[at]}: {money(whole[at], study.currency)}"

        self.chart.set_labels(amount_axis(study, "Cost"), "")
        self.chart.describe = describe
        self.chart.draw(paint)
