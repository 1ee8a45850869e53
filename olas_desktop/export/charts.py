"""Native Excel charts of the cells on result sheets."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Literal

from openpyxl.chart import BarChart, Reference
from openpyxl.chart.data_source import (
    AxDataSource,
    NumData,
    NumDataSource,
    NumRef,
    NumVal,
    StrData,
    StrRef,
    StrVal,
)
from openpyxl.chart.label import DataLabelList
from openpyxl.chart.legend import Legend
from openpyxl.chart.series import Series, SeriesLabel
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import CharacterProperties, Paragraph, ParagraphProperties

from olas_desktop.export.look import GREY, RULE
from olas_desktop.export.result_sheets import HEADER_ROW, Placed, number_format

_MOST_LABELLED_BARS = 12


def bar_chart(
    placed: Placed,
    rows: range,
    series: Mapping[int, tuple[str, str]],
    direction: Literal["bar", "col"],
) -> BarChart:
    """``series`` maps the table's columns to (name, colour); its first column names the bars.

    Values are stored with the chart too, for the previews of mail programs.
    """
    table = placed.table

    def cells(column: int) -> str:
        top = HEADER_ROW + 1
        return str(Reference(placed.sheet, column + 1, top + rows[0], column + 1, top + rows[-1]))

    chart = BarChart(barDir=direction, gapWidth=60)
    names = StrData(len(rows), [StrVal(at, str(table.rows[r][0])) for at, r in enumerate(rows)])
    labelled = len(rows) <= _MOST_LABELLED_BARS
    for order, (column, (name, colour)) in enumerate(series.items()):
        entries = [table.rows[row][column] for row in rows]
        pattern = number_format(table.fields[column].style, entries)
        values = [NumVal(at, v=each) for at, each in enumerate(entries) if each is not None]
        chart.series.append(
            Series(
                idx=order,
                order=order,
                tx=SeriesLabel(v=name),
                cat=AxDataSource(strRef=StrRef(cells(0), names)),
                val=NumDataSource(NumRef(cells(column), NumData(pattern, len(rows), values))),
                spPr=GraphicalProperties(solidFill=colour, ln=LineProperties(noFill=True)),
                invertIfNegative=False,
                dLbls=_value_labels() if labelled else None,
            )
        )
    _dress(chart, labelled=labelled)
    chart.x_axis.tickLblSkip = chart.x_axis.tickMarkSkip = math.ceil(
        len(rows) / _MOST_LABELLED_BARS
    )
    chart.y_axis.number_format = pattern
    chart.legend = Legend(legendPos="b", overlay=False, txPr=_font()) if len(series) > 1 else None
    if direction == "bar":
        chart.x_axis.scaling.orientation = "maxMin"
    return chart


def _dress(chart: BarChart, *, labelled: bool) -> None:
    """Bars that carry their values need no value axis."""
    faint = GraphicalProperties(ln=LineProperties(solidFill=RULE))
    chart.roundedCorners = False
    chart.varyColors = False
    chart.graphical_properties = faint
    chart.x_axis.delete, chart.y_axis.delete = False, labelled
    chart.x_axis.tickLblPos = "low"
    for axis in (chart.x_axis, chart.y_axis):
        axis.txPr, axis.spPr = _font(), faint
    if labelled:
        chart.y_axis.majorGridlines = None
    elif chart.y_axis.majorGridlines is not None:
        chart.y_axis.majorGridlines.spPr = faint


def _value_labels() -> DataLabelList:
    # Excel shows whatever is not switched off by name.
    return DataLabelList(
        txPr=_font(),
        dLblPos="outEnd",
        showVal=True,
        showSerName=False,
        showCatName=False,
        showLegendKey=False,
        showPercent=False,
        showBubbleSize=False,
    )


def _font() -> RichText:
    style = ParagraphProperties(defRPr=CharacterProperties(sz=900, solidFill=GREY))
    return RichText(p=[Paragraph(pPr=style, r=[], endParaRPr=CharacterProperties())])
