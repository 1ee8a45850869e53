"""One offer's past deliveries and the lead time that the plan reckons with."""

from __future__ import annotations

from dataclasses import replace

from PySide6.QtWidgets import QWidget

from olas_desktop.window.theme import colours
from olas_desktop.window.widgets.chart import Chart, percent, whole
from olas_desktop.window.widgets.layout import column
from olas_desktop.window.widgets.text import Label
from olas_planner.base import formatting
from olas_planner.evidence.basis import history_of
from olas_planner.evidence.curve import picture_of
from olas_planner.report.evidence.offers import describe_basis, reliability_is_unknown
from olas_planner.study.study import Study


class LeadTimeChart(QWidget):
    """The chart, and under it a sentence on what it rests on."""

    def __init__(self) -> None:
        super().__init__()
        self.chart = Chart("Lead time", "Share of orders", x_format=whole, y_format=percent)
        self.caption = Label(role="caption", wrap=True)
        self.setLayout(column((self.chart, 1), self.caption, spacing=4))

    def clear(self) -> None:
        self.chart.describe = None
        self.chart.clear()
        self.caption.setText("")

    def show_offer(
        self, study: Study, component_index: int, offer_index: int, planned: int | None = None
    ) -> None:
        """``planned`` marks a planned lead time."""
        offer = study.problem.components[component_index].offers[offer_index]
        history = history_of(study, component_index, offer_index)
        unknown = reliability_is_unknown(study, component_index, offer_index)
        quote, chart, calendar = offer.quoted_lead_time, self.chart, study.calendar
        # Deliveries end at the door, so the chart leaves the handling time out throughout.
        handling = study.parts[component_index].handling
        quote, planned = (None if n is None else max(0, n - handling) for n in (quote, planned))
        offer = replace(offer, lead_time=offer.lead_time.shifted(-handling))
        marks = [each for each in (quote, planned) if each is not None]
        picture = picture_of(offer.lead_time, history, marks)

        def paint() -> None:
            blue, orange, green, _, grey, _ = colours().series
            centres, width = picture.centres, 0.85 * picture.width
            if any(picture.seen):
                chart.bars(centres, picture.seen, grey, name="Deliveries", width=width)
            if unknown:
                chart.text((picture.first + picture.last) / 2, 0.5, "Reliability unknown", (0.5, 1))
            elif history is None:
                chart.bars(centres, picture.expected, blue, name="Your figures", width=width)
            elif study.estimation == "predictive":
                chart.line(centres, picture.expected, blue, name="Estimate")
            if history and history.open_ages:
                ages = sorted(set(history.open_ages))
                chart.points(ages, [0] * len(ages), orange, name="Still open")
            if quote is not None:
                chart.marker(quote, "Quote")
            if planned is not None:
                chart.marker(planned, "Planned", green)
            chart.plot.setXRange(picture.first - 0.5, picture.last + 0.5, padding=0.01)
            chart.plot.setYRange(0, max(*picture.seen, *picture.expected), padding=0.04)

        def describe(at: float, _: float) -> str:
            periods = max(round(at), 0)
            chance = formatting.percent(offer.lead_time.probability_within(periods))
            return f"Chance of arriving within {periods:,} {calendar.unit(periods)}: {chance}"

        chart.describe = None if unknown else describe
        chart.set_labels(
            f"Lead time{' before handling' * bool(handling)} ({calendar.unit()})", "Share of orders"
        )
        chart.draw(paint)
        self.caption.setText(describe_basis(study, component_index, offer_index))
        self.caption.set_role("warning" if unknown else "caption")
