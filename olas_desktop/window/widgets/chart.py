"""A pyqtgraph chart in the theme's colours, with its legend above the plot.

def paint() -> None:
    chart.bars(days, chances, colours().series[0], name="Past deliveries")
    chart.marker(planned, "Planned")

chart = Chart("Lead time (days)", "Chance", y_format=percent)
chart.draw(paint)       # Clears, paints, and paints again whenever the theme changes.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any, Literal, TypeAlias

import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QColor, QCursor, QResizeEvent
from PySide6.QtWidgets import QLabel, QSizePolicy, QToolTip, QWidget

from olas_desktop.window.icons import icon
from olas_desktop.window.theme import colours, theme
from olas_desktop.window.widgets.layout import clear, column, panel, row
from olas_desktop.window.widgets.text import ElidedLabel, markup, tooltip

Numbers: TypeAlias = Sequence[float] | Any
"""A sequence or a NumPy array."""
TickFormat: TypeAlias = Callable[[float, float], str]
"""From a tick's value and the spacing between ticks to its text."""

_WIDEST_TICK = 0.36
"""As a share of the chart's width."""
_OVERHANG = 16
"""Pixels by which a title may be longer than its axis."""
_CLEARANCE = {"left": "  ", "bottom": ""}
"""pyqtgraph leaves no room between the left ticks and their title."""


def number(value: float, spacing: float) -> str:
    decimals = min(9, max(0, math.ceil(-math.log10(spacing) - 1e-9)))
    return f"{value:z,.{decimals}f}"


def whole(value: float, spacing: float) -> str:
    return f"{value:z,.0f}" if abs(value - round(value)) < 1e-9 else ""


def percent(value: float, spacing: float) -> str:
    return f"{number(100 * value, 100 * spacing)}%"


class Chart(QWidget):
    """It does not pan or zoom. ``plot`` is the ``PlotItem``, for whatever is not offered here."""

    clicked = Signal(float, float)
    """With the point, in the axes' units."""

    def __init__(
        self,
        x_label: str = "",
        y_label: str = "",
        *,
        x_format: TickFormat = number,
        y_format: TickFormat = number,
    ) -> None:
        super().__init__()
        self.describe: Callable[[float, float], str] | None = None
        """Gives the tooltip, as plain text, for the point under the mouse."""
        self._paint: Callable[[], object] = lambda: None
        self._titles = {"bottom": x_label, "left": y_label}
        self._named_ticks: dict[str, list[tuple[float, str]]] = {}
        self.canvas = pg.PlotWidget(enableMenu=False)
        self.canvas.setAntialiasing(True)
        self.canvas.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.canvas.setMinimumSize(160, 140)
        self.canvas.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.plot = self.canvas.getPlotItem()
        self.plot.setMouseEnabled(False, False)
        self.plot.hideButtons()
        self.plot.showGrid(y=True, alpha=0.16)
        self.plot.layout.setContentsMargins(0, 8, 14, 0)
        for side, tick_format in (("bottom", x_format), ("left", y_format)):
            axis = self.plot.getAxis(side)
            axis.enableAutoSIPrefix(False)
            axis.setStyle(maxTickLevel=0, tickLength=0, tickTextOffset=6)
            axis.setTickDensity(1.4)
            self.set_format(side, tick_format)
        self._legend = row(spacing=5)
        self._legend_line = panel(row(self._legend, None))
        self.setLayout(column(self._legend_line, (self.canvas, 1), spacing=2))
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.canvas.scene().sigMouseClicked.connect(self._click)
        self.canvas.scene().sigMouseMoved.connect(self._hover)
        self.plot.getViewBox().sigResized.connect(self._paint_titles)
        theme().changed.connect(self._redraw)
        self._redraw()

    def draw(self, paint: Callable[[], object]) -> None:
        self._paint = paint
        self._redraw()

    def clear(self) -> None:
        self.draw(lambda: None)

    def set_labels(self, x_label: str, y_label: str) -> None:
        titles = {"bottom": x_label, "left": y_label}
        if titles != self._titles:
            self._titles = titles
            self._paint_titles()

    def set_format(self, side: str, tick_format: TickFormat) -> None:
        """``side`` is "bottom" or "left"."""
        self.plot.getAxis(side).tickStrings = lambda values, scale, spacing: [
            _CLEARANCE[side] + tick_format(value, spacing) for value in values
        ]

    def set_ticks(self, side: str, ticks: Iterable[tuple[float, str]]) -> None:
        """Name positions on an axis, such as suppliers. Call it from ``paint``."""
        self._named_ticks[side] = list(ticks)
        self._fit_ticks()

    def line(
        self,
        xs: Numbers,
        ys: Numbers,
        colour: str,
        *,
        name: str = "",
        dashed: bool = False,
        width: float = 2,
    ) -> Any:
        """Returns the curve, whose ``setData(xs, ys)`` moves it."""
        style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
        self.add_legend(name, colour, "dashes" if dashed else "line")
        pen = pg.mkPen(colour, width=width, style=style)
        return self.plot.plot(xs, ys, pen=pen, antialias=True, connect="finite")

    def points(
        self, xs: Numbers, ys: Numbers, colour: str, *, name: str = "", size: int = 9
    ) -> Any:
        self.add_legend(name, colour, "dot")
        pen = pg.mkPen(colours().surface)
        return self._add(
            pg.ScatterPlotItem(xs, ys, size=size, pen=pen, brush=colour, antialias=True)
        )

    def bars(
        self, xs: Numbers, heights: Numbers, colour: str, *, name: str = "", width: float = 0.8
    ) -> Any:
        self.add_legend(name, colour, "square")
        return self._add(
            pg.BarGraphItem(x=xs, height=heights, width=width, brush=colour, pen=pg.mkPen(None))
        )

    def spans(
        self, ys: Numbers, starts: Numbers, ends: Numbers, colour: str, *, name: str = ""
    ) -> Any:
        """Horizontal bars."""
        self.add_legend(name, colour, "square")
        self.plot.showGrid(x=True, y=False)
        return self._add(
            pg.BarGraphItem(y=ys, x0=starts, x1=ends, height=0.62, brush=colour, pen=pg.mkPen(None))
        )

    def marker(self, at: float, name: str, colour: str = "", *, horizontal: bool = False) -> Any:
        """A dashed line across the plot, named in the legend."""
        colour = colour or colours().text
        self.add_legend(name, colour, "dashes")
        pen = pg.mkPen(colour, width=1.5, style=Qt.PenStyle.DashLine)
        return self._add(pg.InfiniteLine(at, angle=0 if horizontal else 90, pen=pen))

    def text(self, x: float, y: float, text: str, anchor: tuple[float, float] = (0, 0.5)) -> Any:
        item = pg.TextItem(text, color=colours().text, anchor=anchor)
        item.setPos(x, y)
        return self._add(item)

    def add_legend(
        self, name: str, colour: str, shape: Literal["line", "dashes", "dot", "square"]
    ) -> None:
        if name:
            swatch = QLabel()
            swatch.setPixmap(icon(f"legend-{shape}", colour).pixmap(18))
            label = ElidedLabel(name, "caption")
            label.setContentsMargins(0, 0, 10, 0)
            self._legend.addWidget(swatch)
            self._legend.addWidget(label)
            self._legend_line.show()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_ticks()

    def _fit_ticks(self) -> None:
        shorten, room = self.fontMetrics().elidedText, round(self.width() * _WIDEST_TICK)
        for side, ticks in self._named_ticks.items():
            fitted = [
                (at, _CLEARANCE[side] + shorten(text, Qt.TextElideMode.ElideRight, room))
                for at, text in ticks
            ]
            if side == "bottom":
                needed = sum(self.fontMetrics().horizontalAdvance(f"{e}  ") for _, e in fitted)
                spare = self.width() - (room if "left" in self._named_ticks else 0)
                fitted = fitted[:: math.ceil(needed / max(spare, 1)) or 1]
            self.plot.getAxis(side).setTicks([fitted])

    def _add(self, item: Any) -> Any:
        self.plot.addItem(item)
        return item

    def _paint_titles(self) -> None:
        for side, title in self._titles.items():
            axis = self.plot.getAxis(side)
            room = round(axis.width() if side == "bottom" else axis.height()) + _OVERHANG
            fitted = self.fontMetrics().elidedText(title, Qt.TextElideMode.ElideRight, room)
            axis.setLabel(markup(fitted), color=colours().muted)
            axis.resizeEvent()  # Only this centres the new title.
        self.setAccessibleName(f"Chart: {', '.join(filter(None, self._titles.values()))}")

    def _redraw(self) -> None:
        self.plot.clear()
        self._named_ticks.clear()
        clear(self._legend)
        self._legend_line.hide()
        self.canvas.setBackground(QColor(colours().surface))
        for side in self._titles:
            axis = self.plot.getAxis(side)
            axis.setPen(colours().outline)
            axis.setTickPen(colours().muted)
            axis.setTextPen(colours().muted)
            axis.setTicks(None)
        self._paint_titles()
        self.plot.enableAutoRange()
        self._paint()

    def _point(self, position: QPointF) -> tuple[float, float] | None:
        box = self.plot.getViewBox()
        if not box.sceneBoundingRect().contains(position):
            return None
        point = box.mapSceneToView(position)
        return point.x(), point.y()

    def _click(self, event: Any) -> None:
        if point := self._point(event.scenePos()):
            self.clicked.emit(*point)

    def _hover(self, position: QPointF) -> None:
        if self.describe is not None and (point := self._point(position)):
            QToolTip.showText(QCursor.pos(), tooltip(self.describe(*point)), self)
