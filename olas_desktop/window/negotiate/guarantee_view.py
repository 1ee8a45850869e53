"""What a guarantee is worth, and adding it as an offer."""

from __future__ import annotations

import math

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QDoubleSpinBox, QSpinBox

from olas_core.analysis.guarantee import Guarantee, GuaranteeCurve, Guarantees, every_promise
from olas_core.analysis.variations import OfferKey
from olas_core.watch import Watch
from olas_desktop.window.negotiate.question_view import QuestionView, amount_axis
from olas_desktop.window.session import Session
from olas_desktop.window.theme import colours
from olas_desktop.window.widgets.card import Card
from olas_desktop.window.widgets.chart import Chart, whole
from olas_desktop.window.widgets.choices import chooser
from olas_desktop.window.widgets.layout import beside, row
from olas_desktop.window.widgets.table_view import TableView
from olas_desktop.window.widgets.text import Button, Label
from olas_planner.base.formatting import money
from olas_planner.edits.decisions import with_guarantee
from olas_planner.report.negotiation.answer import Answer, offer_label, part_label
from olas_planner.report.negotiation.guarantees import premium, promise_sentence, usual_promise
from olas_planner.report.negotiation.questions import Negotiation
from olas_planner.study.study import Study

_WORTH_DRAWING = 0.01
"""Of the greatest gain. The long tail below that would squeeze the curve into a corner."""


class GuaranteeView(QuestionView[Guarantees]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._wanted: tuple[str, str, str] | None = None
        """The part's and the offer's names, which outlast edits."""
        self._within: int | None = None
        self._shown: tuple[Study, Guarantees, GuaranteeCurve] | None = None
        self.part, self.offer = chooser("Part"), chooser("Offer")
        self.chart, self.table = Chart(x_format=whole), TableView(tools=False)
        self.within = QSpinBox()
        self.within.setKeyboardTracking(False)
        self.within.setAccessibleName("Delivery promised within")
        self.premium = QDoubleSpinBox(maximum=1e12)
        self.premium.setAccessibleName("Premium per unit")
        self.premium.setFixedWidth(110)
        self.add_button = Button("A&dd as an offer", self._add, "primary")
        self.add_button.setToolTip("Add this promise to Offers, as a policy of the same supplier")
        hint = Label("Pick a promise in the chart or the table, or type one.", "caption", wrap=True)
        self.body.addLayout(row(Label("Part"), (self.part, 1), Label("Offer"), (self.offer, 1)))
        self.body.addLayout(beside((Card("", (self.chart, 1)), 1), (self.table, 1)), 1)
        terms = (Label("Within"), self.within, Label("for"), self.premium, Label("more per unit"))
        self.body.addLayout(beside((hint, 1), row(*terms), self.add_button))
        self.within.valueChanged.connect(self._type_promise)
        self.part.activated.connect(lambda index: self._choose(index, None))
        self.offer.activated.connect(lambda index: self._choose(self.part.currentIndex(), index))
        self.table.row_selected.connect(self._select)
        self.chart.clicked.connect(lambda x, _: self._select_near(x))

    def question(self, negotiation: Negotiation, watch: Watch) -> Answer[Guarantees]:
        return negotiation.guarantee_curve(watch, self.offer_in(negotiation.study), self._within)

    def forget(self) -> None:
        super().forget()
        self._wanted = self._within = self._shown = None

    def show_answer(self, study: Study, answer: Answer[Guarantees]) -> None:
        found = answer.found
        if not found.curves:
            self.details.hide()
            return
        curve, parts = found.curves[0], study.problem.components
        component, chosen = parts[curve.component], found.best.plan[curve.component].offer
        offer = component.offers[curve.offer]
        self._shown, self._wanted = (
            (study, found, curve),
            (component.name, offer.supplier, offer.policy),
        )
        self.part.clear()
        self.part.addItems([part_label(study, index) for index in range(len(parts))])
        self.part.setCurrentIndex(curve.component)
        self.offer.clear()
        for number, each in enumerate(component.offers):
            status = ", in the best plan" if number == chosen else ""
            self.offer.addItem(f"{offer_label(component, number)} at {money(each.price)}{status}")
        self.offer.setCurrentIndex(curve.offer)
        self.table.set_table(answer.tables[0])
        self.chart.set_labels(
            f"Delivery promised within ({study.calendar.unit(2)})",
            amount_axis(study, "Premium", "unit"),
        )
        self.chart.clear()
        with QSignalBlocker(self.within):
            self.within.setRange(every_promise(offer)[0], offer.lead_time.longest)
        self.within.setSuffix(f" {study.calendar.unit(2)}")
        self.add_button.setEnabled(False)
        within = usual_promise(offer) if self._within is None else self._within
        self._select_near(within or 0)

    def offer_in(self, study: Study) -> OfferKey | None:
        """The offer last chosen here, if the study has it."""
        keys = (
            (index, number)
            for index, component in enumerate(study.problem.components)
            for number, offer in enumerate(component.offers)
            if (component.name, offer.supplier, offer.policy) == self._wanted
        )
        return next(keys, None)

    def _choose(self, index: int, number: int | None) -> None:
        if self._shown is not None:
            study, found, _ = self._shown
            component = study.problem.components[index]
            offer = component.offers[found.best.plan[index].offer if number is None else number]
            self._wanted, self._within = (component.name, offer.supplier, offer.policy), None
            self.restart()

    def _type_promise(self, within: int) -> None:
        """The curve of a long lead time has gaps, which are filled on request."""
        if self._shown and any(point.within == within for point in self._shown[2].points):
            self._select_near(within)
        else:
            self._within = within
            self.restart()

    def _select_near(self, within: float) -> None:
        points = self._shown[2].points if self._shown else ()
        if points:
            nearest = min(range(len(points)), key=lambda at: abs(points[at].within - within))
            self.table.select_row(nearest)

    def _select(self, index: int) -> None:
        if self._shown is None or self.answer is None:
            return
        study, found, curve = self._shown
        point = curve.points[index]
        offer = study.problem.components[curve.component].offers[curve.offer]
        self._within = point.within
        self.headline.setText(promise_sentence(study, found, curve, point))
        with QSignalBlocker(self.within):
            self.within.setValue(point.within)
        worth = max(0.0, premium(study, found, curve, point))
        decimals = min(6, max(2, 1 - math.floor(math.log10(worth or 1))))
        self.premium.setDecimals(decimals)
        self.premium.setSingleStep(10.0**-decimals)
        # Rounded down, so that the new offer just wins.
        self.premium.setValue(math.floor(worth * 10**decimals) / 10**decimals)
        self.add_button.setEnabled(point.within < offer.lead_time.longest)
        self.chart.draw(lambda: self._paint(found, curve, point))

    def _paint(self, found: Guarantees, curve: GuaranteeCurve, selected: Guarantee) -> None:
        least = _WORTH_DRAWING * max(point.gain or 0 for point in curve.points)
        telling = (each.within for each in curve.points if each.gain is None or each.gain >= least)
        last = max((selected.within, *telling))
        points = [each for each in curve.points if each.within <= last + 1]
        within, series = [each.within for each in points], colours().series
        self.chart.line(
            within, [each.premium for each in points], series[0], name="Highest premium"
        )
        if found.best.plan[curve.component].offer != curve.offer:
            gains = [math.nan if each.gain is None else each.gain for each in points]
            self.chart.line(within, gains, series[4], name="Gain on this offer", dashed=True)
        self.chart.marker(0, "", colours().outline, horizontal=True)
        self.chart.points(
            [selected.within], [selected.premium], series[1], name="Selected", size=13
        )

    def _add(self) -> None:
        if self._shown is not None and self._within is not None:
            curve, within = self._shown[2], self._within
            key, extra = (curve.component, curve.offer), self.premium.value()
            self.edit(lambda study: with_guarantee(study, key, within, extra))
