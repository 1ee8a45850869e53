"""When each order goes out, as bars that end on the due date."""

from __future__ import annotations

from datetime import date

from olas_desktop.window.theme import colours
from olas_desktop.window.widgets.timeline import RowChart, date_ticks
from olas_planner.report.plan.lines import PlanLine
from olas_planner.report.plan.report import PlanReport


class Timeline(RowChart):
    _report: PlanReport
    _lines: list[PlanLine]

    def show_report(self, report: PlanReport) -> None:
        self._report = report
        self._lines = sorted(report.lines, key=lambda line: self._days(line)[0])
        undated = f"{report.study.calendar.unit().capitalize()} before due"
        self.chart.set_labels("" if report.study.demand else undated, "")
        self.set_count(len(self._lines))

    def _days(self, line: PlanLine) -> tuple[int, int, int]:
        """Release, requested delivery and due date, as positions on the axis."""
        if not line.orders:
            return -line.planned, -max(0, line.safety), 0
        first = line.orders[0]
        return first.release.toordinal(), first.requested.toordinal(), first.due.toordinal()

    def paint_rows(self, rows: range) -> None:
        chart, lines = self.chart, self._lines[rows.start : rows.stop]
        releases, deliveries, dues = zip(*map(self._days, lines), strict=True)
        start, due = self._days(self._lines[0])[0], max(dues)
        blue, orange = colours().series[:2]
        chart.spans(rows, releases, deliveries, blue, name="From release to requested delivery")
        chart.spans(rows, deliveries, dues, orange, name="Safety time")
        demand, today = self._report.study.demand, self._report.today.toordinal()
        chart.marker(due, f"Due {date.fromordinal(due)}" if demand else "Due")
        if demand and start <= today <= due:
            chart.marker(today, "Today", colours().error)
        names = (f"{line.component.name} {line.description}".strip() for line in lines)
        chart.set_ticks("left", zip(rows, names, strict=True))
        start = min(start, due - 7)
        if demand:
            chart.set_ticks("bottom", date_ticks(start, due))
        chart.plot.setXRange(start, due, padding=0.03)

    def describe(self, row: int) -> str:
        line = self._lines[row]
        unit = self._report.study.calendar.unit(line.planned)
        text = f"{line.component.name} from {line.offer.supplier}\n{line.planned} {unit} ahead"
        if line.orders:
            text += f"\nRelease {line.releases[0]}\nAsk for {line.orders[0].requested}"
        return text
