"""Native Excel charts of the cells on result sheets."""

from __future__ import annotations

import math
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
from openpyxl.chart.series import Series, SeriesLabel
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import CharacterProperties, Paragraph, ParagraphProperties
from openpyxl.worksheet.worksheet import Worksheet

from olas_planner.base.table import Style, Table
from olas_planner.export.sheets.tables import HEADER_ROW, number_format, special_format
from olas_planner.export.xlsx.look import GREY, RULE

_MOST_LABELLED_BARS = 12


def bar_chart(
    table: Table,
    sheet: Worksheet | None,
    rows: range,
    column: int,
    colour: str,
    direction: Literal["bar", "col"],
) -> BarChart:
    """Of one column of a table, whose first column names the bars.

    Values are stored with the chart too, for the previews of mail programs. Without the table's
    ``sheet`` they are all that it has.
    """

    def cells(column: int) -> str:
        assert sheet
        top = HEADER_ROW + 1
        return str(Reference(sheet, column + 1, top + rows[0], column + 1, top + rows[-1]))

    names = StrData(len(rows), [StrVal(at, str(table.rows[r][0])) for at, r in enumerate(rows)])
    entries = [table.rows[row][column] for row in rows]
    values = [NumVal(at, v=each) for at, each in enumerate(entries) if each is not None]
    style, largest = table.fields[column].style, max(abs(float(each.v)) for each in values)
    pattern = number_format(style, entries)
    if style is Style.PERCENT and largest < 0.01:
        pattern = "0.00#%"
    elif style is Style.MONEY:
        pattern = special_format(largest, style) or pattern
    labelled = len(rows) <= _MOST_LABELLED_BARS
    numbers = NumData(pattern, len(rows), values)
    chart = BarChart(barDir=direction, gapWidth=60)
    chart.series.append(
        Series(
            tx=SeriesLabel(v=table.fields[column].header),
            cat=AxDataSource(strRef=StrRef(cells(0), names))
            if sheet
            else AxDataSource(strLit=names),
            val=NumDataSource(NumRef(cells(column), numbers))
            if sheet
            else NumDataSource(numLit=numbers),
            spPr=GraphicalProperties(solidFill=colour, ln=LineProperties(noFill=True)),
            invertIfNegative=False,
            dLbls=_value_labels() if labelled else None,
        )
    )
    _dress(chart, labelled=labelled)
    step = math.ceil(len(rows) / _MOST_LABELLED_BARS)
    chart.x_axis.tickLblSkip = chart.x_axis.tickMarkSkip = step
    chart.y_axis.number_format = pattern
    if direction == "bar":
        chart.x_axis.scaling.orientation = "maxMin"
    return chart


def _dress(chart: BarChart, *, labelled: bool) -> None:
    """Bars that carry their values need no value axis."""
    faint = GraphicalProperties(ln=LineProperties(solidFill=RULE))
    chart.legend = None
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
