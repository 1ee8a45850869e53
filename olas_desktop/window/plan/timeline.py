"""When each order goes out, as bars that end on the due date."""

from __future__ import annotations

from datetime import date

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QScrollBar

from olas_desktop.window.theme import colours
from olas_desktop.window.widgets.card import Card
from olas_desktop.window.widgets.chart import Chart, whole
from olas_desktop.window.widgets.layout import row
from olas_planner.report.plan.lines import PlanLine
from olas_planner.report.plan.report import PlanReport

_ROW_SPACING = 1.3
"""In lines of text."""
_AXES_HEIGHT = 80
_MOST_TICKS = 7


class Timeline(Card):
    """Only the rows in view are drawn, so ten thousand parts cost no more than ten."""

    def __init__(self) -> None:
        super().__init__()
        self._report: PlanReport | None = None
        self._lines: list[PlanLine] = []
        self.chart = Chart(x_format=lambda value, spacing: whole(-value, spacing))
        self.chart.describe = self._describe
        self.chart.plot.invertY(True)
        self.chart.canvas.viewport().installEventFilter(self)
        self.scroll_bar = QScrollBar()
        self.scroll_bar.setAccessibleName("Parts in the timeline")
        self.scroll_bar.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.scroll_bar.valueChanged.connect(self._draw)
        self.body.addLayout(row((self.chart, 1), self.scroll_bar, spacing=0))

    def show_report(self, report: PlanReport) -> None:
        self._report = report
        self._lines = sorted(report.lines, key=lambda line: self._days(line)[0])
        undated = f"{report.study.calendar.unit().capitalize()} before due"
        self.chart.set_labels("" if report.study.demand else undated, "")
        self.scroll_bar.setValue(0)
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        return isinstance(event, QWheelEvent) and self.scroll_bar.event(event)

    def _fit(self) -> None:
        rows = (self.height() - _AXES_HEIGHT) / (self.fontMetrics().height() * _ROW_SPACING)
        self.scroll_bar.setPageStep(max(3, int(rows)))
        self.scroll_bar.setMaximum(max(0, len(self._lines) - self.scroll_bar.pageStep()))
        self.scroll_bar.setVisible(self.scroll_bar.maximum() > 0)
        self._draw()

    def _draw(self) -> None:
        self.chart.draw(self._paint)

    def _days(self, line: PlanLine) -> tuple[int, int, int]:
        """Release, requested delivery and due date, as positions on the axis."""
        if not line.orders:
            return -line.planned, -max(0, line.safety), 0
        first = line.orders[0]
        return first.release.toordinal(), first.requested.toordinal(), first.due.toordinal()

    def _paint(self) -> None:
        if self._report is None:
            return
        chart, first = self.chart, self.scroll_bar.value()
        lines = self._lines[first : first + self.scroll_bar.pageStep()]
        rows = range(first, first + len(lines))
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
            chart.set_ticks("bottom", _date_ticks(start, due))
        chart.plot.setXRange(start, due, padding=0.03)
        chart.plot.setYRange(first - 0.6, first + len(lines) - 0.4, padding=0)

    def _describe(self, _: float, at: float) -> str:
        if self._report is None or not 0 <= round(at) < len(self._lines):
            return ""
        line = self._lines[round(at)]
        unit = self._report.study.calendar.unit(line.planned)
        text = f"{line.component.name} from {line.offer.supplier}\n{line.planned} {unit} ahead"
        if line.releases:
            text += f"\nRelease {line.releases[0]}\nAsk for {line.orders[0].requested}"
        return text


def _date_ticks(first: int, last: int) -> list[tuple[int, str]]:
    """Between two ordinals: the first of each month, or else Mondays, or else every day."""
    days = [date.fromordinal(day) for day in range(max(1, first), last + 1)]
    months = [day for day in days if day.day == 1]
    mondays = [day for day in days if day.weekday() == 0]
    round_days = next((each for each in (months, mondays) if len(each) >= 3), days)
    every = -(-len(round_days) // _MOST_TICKS)
    return [(day.toordinal(), day.isoformat()) for day in round_days[::every]]
