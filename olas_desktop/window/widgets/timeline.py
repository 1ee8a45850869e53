"""A chart with a row for each of many things, along an axis of days."""

from __future__ import annotations

from datetime import date

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QScrollBar

from olas_desktop.window.widgets.card import Card
from olas_desktop.window.widgets.chart import Chart, whole
from olas_desktop.window.widgets.layout import row

_ROW_SPACING = 1.3
"""In lines of text."""
_AXES_HEIGHT = 80
_MOST_TICKS = 7


class RowChart(Card):
    """Only the rows in view are drawn, so ten thousand cost no more than ten."""

    def __init__(self) -> None:
        super().__init__()
        self._count = 0
        self.chart = Chart(x_format=lambda value, spacing: whole(-value, spacing))
        self.chart.describe = lambda _, y: (
            self.describe(round(y)) if 0 <= round(y) < self._count else ""
        )
        self.chart.plot.invertY(True)
        self.chart.canvas.viewport().installEventFilter(self)
        self.scroll_bar = QScrollBar()
        self.scroll_bar.setAccessibleName("Rows of the timeline")
        self.scroll_bar.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.scroll_bar.valueChanged.connect(self._draw)
        self.body.addLayout(row((self.chart, 1), self.scroll_bar, spacing=0))

    def paint_rows(self, rows: range) -> None:
        raise NotImplementedError

    def describe(self, row: int) -> str:
        raise NotImplementedError

    def set_count(self, count: int) -> None:
        self._count = count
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
        self.scroll_bar.setMaximum(max(0, self._count - self.scroll_bar.pageStep()))
        self.scroll_bar.setVisible(self.scroll_bar.maximum() > 0)
        self._draw()

    def _draw(self) -> None:
        self.chart.draw(self._paint)

    def _paint(self) -> None:
        first = self.scroll_bar.value()
        if rows := range(first, min(self._count, first + self.scroll_bar.pageStep())):
            self.paint_rows(rows)
            self.chart.plot.setYRange(first - 0.6, rows.stop - 0.4, padding=0)


def date_ticks(first: int, last: int) -> list[tuple[int, str]]:
    """Between two ordinals: the first of each month, or else Mondays, or else every day."""
    days = [date.fromordinal(day) for day in range(max(1, first), last + 1)]
    months = [day for day in days if day.day == 1]
    mondays = [day for day in days if day.weekday() == 0]
    round_days = next((each for each in (months, mondays) if len(each) >= 3), days)
    every = -(-len(round_days) // _MOST_TICKS)
    return [(day.toordinal(), day.isoformat()) for day in round_days[::every]]
