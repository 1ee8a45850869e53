"""Each build, and under it the orders that it waits for."""

from __future__ import annotations

from olas_desktop.window.theme import colours
from olas_desktop.window.widgets.timeline import RowChart, date_ticks
from olas_planner.replanning.week import Week
from olas_planner.report.week.timeline import span_of, timeline_rows


class BuildTimeline(RowChart):
    def show_week(self, week: Week) -> None:
        self._study, self._rows = week.study, timeline_rows(week)
        self.set_count(len(self._rows))

    def describe(self, row: int) -> str:
        return span_of(self._study, *self._rows[row]).text

    def paint_rows(self, rows: range) -> None:
        spans, chart = {row: span_of(self._study, *self._rows[row]) for row in rows}, self.chart
        blue, orange, green, _, grey, _ = colours().series
        days = {
            row: [day.toordinal() for day in (each.start, each.usual, each.late, each.due)]
            for row, each in spans.items()
        }
        for kind, name, colour in (
            ("open", "On order", blue),
            ("now", "Release now", green),
            ("later", "Release later", grey),
        ):
            if own := [row for row in rows if spans[row].kind == kind]:
                starts, ends, _, _ = zip(*(days[row] for row in own), strict=True)
                chart.spans(own, starts, ends, colour, name=name)
        starts, usual, late, due = zip(*days.values(), strict=True)
        chart.spans(rows, usual, late, orange, name="Until 9 in 10 are there")
        chart.points(due, rows, colours().text, name="Needed")
        today = self._study.today.toordinal()
        chart.marker(today, "Today", colours().error)
        chart.set_ticks("left", ((row, each.label) for row, each in spans.items()))
        first, last = min(today, *starts), max(today + 7, *late, *due)
        chart.set_ticks("bottom", date_ticks(first, last))
        chart.plot.setXRange(first, last, padding=0.03)
