"""How much the guess at the backlog cost matters."""

from __future__ import annotations

import math

from olas_core.analysis.sensitivity import Sensitivity
from olas_core.watch import Watch
from olas_desktop.window.negotiate.question_view import QuestionView, amount_axis
from olas_desktop.window.session import Session
from olas_desktop.window.theme import colours
from olas_desktop.window.widgets.card import Card
from olas_desktop.window.widgets.chart import Chart
from olas_desktop.window.widgets.layout import beside, column
from olas_desktop.window.widgets.table_view import TableView
from olas_desktop.window.widgets.text import Label
from olas_planner.base.formatting import number
from olas_planner.report.negotiation.answer import Answer
from olas_planner.report.negotiation.backlog import consequences, losses
from olas_planner.report.negotiation.questions import Negotiation
from olas_planner.study.study import Study

_TICK_FACTORS = (0.1, 0.2, 0.5, 1, 2, 5, 10)


class BacklogView(QuestionView[Sensitivity]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.limits = Label(wrap=True)
        self.note = Label(role="caption", wrap=True)
        self.chart, self.table = Chart(), TableView(tools=False)
        self.body.addWidget(self.limits)
        figures = column(self.note, (self.table, 1), spacing=6)
        self.body.addLayout(beside((Card("", (self.chart, 1)), 6), (figures, 5)), 1)

    def question(self, negotiation: Negotiation, watch: Watch) -> Answer[Sensitivity]:
        return negotiation.backlog(watch)

    def show_answer(self, study: Study, answer: Answer[Sensitivity]) -> None:
        found, own = answer.found, study.problem.backlog_cost
        self.limits.show_text(consequences(study, found))
        self.note.setText(answer.tables[0].note)
        self.table.set_table(answer.tables[0])
        places = [math.log(guess.backlog_cost / own) for guess in found.guesses]
        lost = [losses(guess) for guess in found.guesses]

        def paint() -> None:
            series = colours().series
            self.chart.line(places, [both[1] for both in lost], series[1], name="Same plan")
            self.chart.line(places, [both[0] for both in lost], series[0], name="Same suppliers")
            ends = [math.log(limit.backlog_cost / own) for limit in (found.low, found.high)]
            edge = math.log(_TICK_FACTORS[-1])
            band = self.chart.spans(
                [0],
                [max(ends[0], -edge)],
                [min(ends[1], edge)],
                series[2],
                name="Suppliers stay best",
            )
            top = max((both[1] for both in lost), default=0) or 1
            band.setOpts(y=[top / 2], height=top)
            band.setOpacity(0.22)
            self.chart.plot.showGrid(x=False, y=True)
            self.chart.plot.setRange(xRange=(-edge, edge), yRange=(0, top))
            self.chart.set_ticks("bottom", ((math.log(f), number(own * f)) for f in _TICK_FACTORS))

        self.chart.set_labels("True backlog cost", amount_axis(study, "Loss"))
        self.chart.draw(paint)
