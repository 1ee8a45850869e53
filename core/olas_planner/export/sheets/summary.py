"""The export's first sheet: one page for a manager to read."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date

from openpyxl.chart import BarChart
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.styles import Border, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from olas_core import Offer
from olas_planner.base.formatting import counted, format_entry, with_unit
from olas_planner.export.sheets.charts import bar_chart
from olas_planner.export.sheets.tables import number_format, result_content, special_format
from olas_planner.export.xlsx.layout import (
    put_paragraph,
    put_text,
    set_up_printing,
    start_derived_sheet,
)
from olas_planner.export.xlsx.look import (
    AMBER,
    BLUE,
    DATE_FORMAT,
    GREY,
    HEADING,
    NAVY,
    NOTE,
    PALE,
    TEXT_FORMAT,
    Look,
)
from olas_planner.importing.values.cell_value import spell_date
from olas_planner.report.plan.lines import PlanLine
from olas_planner.report.plan.report import PlanReport
from olas_planner.report.plan.summary import KeyFigure
from olas_planner.workbook.results import SUMMARY_HEADING

_PAGE = range(1, 21)
_LEFT, _RIGHT = _PAGE[:10], _PAGE[10:]
_THIRDS = _PAGE[:7], _PAGE[7:14], _PAGE[14:]
_COLUMN_WIDTH = 5.7
_ROW_HEIGHT = 15
_MOST_CHANGES = 12
_MOST_ORDERS = 5
_MOST_WARNINGS = 5
_TILE = Look(size=10, colour=GREY, fill=PALE, across="left", indent=1, wrap=True)
_LINE = Look(TEXT_FORMAT, size=10, ruled=True, wrap=True)


def fill_summary(
    sheet: Worksheet, report: PlanReport, placed: Mapping[str, Worksheet], subject: str
) -> None:
    """``placed`` has the tables' sheets by title; the charts refer to their cells."""
    for column in _PAGE:
        sheet.column_dimensions[get_column_letter(column)].width = _COLUMN_WIDTH
    product = report.study.product
    start_derived_sheet(sheet, SUMMARY_HEADING + (product and f" for {product}"), subject)
    page = _Page(sheet)
    page.paragraph(report.headline, Look(size=13, wrap=True, down="top"))
    page.key_figures(report.key_figures)
    _add_charts(page, report, placed)
    _add_changes(page, report)
    _add_first_orders(page, report)
    page.heading("To bear in mind")
    for text in filter(None, (report.caveat, report.within_history_sentence)):
        page.paragraph(text, NOTE)
    for warning in report.warnings[:_MOST_WARNINGS]:
        page.paragraph(f"•  {warning.cause}", NOTE)
    if len(report.warnings) > _MOST_WARNINGS:
        page.paragraph(f"These are the first of {len(report.warnings):,} warnings.", NOTE)
    set_up_printing(sheet)
    sheet.page_setup.fitToHeight = 1
    sheet.print_area = f"A1:{get_column_letter(_PAGE[-1])}{page.row - 1}"


def _add_charts(page: _Page, report: PlanReport, placed: Mapping[str, Worksheet]) -> None:
    study, split = report.study, report.cost_split
    per_product = f"{study.currency} per product".strip()
    # The first row is the recommendation itself, and the last a bound.
    rivals = range(1, len(report.comparison.rows) - 1)
    if rivals:
        chart = bar_chart(
            report.comparison, placed.get(report.comparison.title), rivals, 2, AMBER, "bar"
        )
        page.charts(9, (with_unit("Extra cost of other ways to plan", per_product), chart, _PAGE))
    # Prices dwarf the other costs, so the saving in each says more than the costs themselves.
    has_today = any(strategy.kind == "current" for strategy in report.strategies)
    column = len(split.fields) - 1 if has_today else 1
    costs = bar_chart(
        split, placed.get(split.title), range(len(split.rows) - 1), column, BLUE, "bar"
    )
    heading = with_unit("Saving against today" if has_today else "Expected cost", per_product)
    # Beside the chance of being on time, that of any one delay would be too small to see.
    if delays := range(1, len(report.delay.rows)):
        delay = bar_chart(report.delay, placed.get(report.delay.title), delays, 1, BLUE, "col")
        late = with_unit("Chance of each delay", study.calendar.unit())
        page.charts(11, (heading, costs, _LEFT), (late, delay, _RIGHT))
    else:
        page.charts(7, (heading, costs, _PAGE))


def _add_changes(page: _Page, report: PlanReport) -> None:
    changes = [line for line in report.lines if line.changes_supplier or line.changes_policy]
    if not changes:
        return
    page.listing(
        "Changes of supplier or policy",
        ("Component", "Today", "Recommended"),
        [(_part(c), _offer(c.current_offer), _offer(c.offer)) for c in changes[:_MOST_CHANGES]],
    )
    if more := len(changes[_MOST_CHANGES:]):
        page.paragraph(f"{report.policies.title} has {counted(more, 'more change')}.", NOTE)


def _add_first_orders(page: _Page, report: PlanReport) -> None:
    if report.study.demand:
        first = sorted((e for e in report.lines if e.releases), key=lambda e: e.releases[0])[
            :_MOST_ORDERS
        ]
        page.listing(
            "First orders to release",
            ("Component", "Supplier", "Release date"),
            [(_part(line), _offer(line.offer), spell_date(line.releases[0])) for line in first],
        )


def _part(line: PlanLine) -> str:
    return f"{line.component.name}  {line.description}".strip()


def _offer(offer: Offer | None) -> str:
    return ", ".join(filter(None, (offer.supplier, offer.policy))) if offer else ""


class _Page:
    """Writes down the sheet, a block at a time."""

    def __init__(self, sheet: Worksheet) -> None:
        self._sheet = sheet
        self.row = 3

    def paragraph(self, text: str, look: Look) -> None:
        self.line([text], [_PAGE], look)

    def line(self, texts: Sequence[str], spans: Sequence[range], look: Look) -> None:
        for text, span in zip(texts, spans, strict=True):
            put_paragraph(self._sheet, self.row, span, text, look)
        self.row += 1

    def listing(self, title: str, headers: Sequence[str], lines: Sequence[Sequence[str]]) -> None:
        self.heading(title)
        self.line(headers, _THIRDS, replace(_LINE, colour=GREY))
        for texts in lines:
            self.line(texts, _THIRDS, _LINE)

    def heading(self, text: str) -> None:
        self._headings((text, _PAGE))

    def key_figures(self, figures: Sequence[KeyFigure]) -> None:
        width = len(_PAGE) // max(4, len(figures))
        spans = [_PAGE[at * width : (at + 1) * width] for at in range(len(figures))]
        top = self.row
        large = replace(_TILE, size=17, bold=True, colour=NAVY, wrap=False)
        self.line([figure.label for figure in figures], spans, replace(_TILE, down="bottom"))
        self.line([""] * len(figures), spans, large)
        self.line([figure.note for figure in figures], spans, replace(_TILE, size=9, down="top"))
        for figure, span in zip(figures, spans, strict=True):
            value, text = result_content(figure.value), format_entry(figure.value, figure.style)
            pattern = special_format(value, figure.style) or number_format(figure.style, [value])
            size = min(large.size, width * _COLUMN_WIDTH * 10 // (len(text) + 1))
            look = replace(large, size=size, number_format=pattern)
            cell = put_text(self._sheet, top + 1, span[0], text, look)
            if not isinstance(value, str):
                cell.value = value
                cell.number_format = DATE_FORMAT if isinstance(value, date) else pattern
            for row in range(top, self.row) if span[0] > 1 else ():
                self._sheet.cell(row, span[0]).border = Border(left=Side("thick", color="FFFFFF"))

    def charts(self, rows: int, *charts: tuple[str, BarChart, range]) -> None:
        """Each is (heading, chart, columns), side by side."""
        self._headings(*((heading, span) for heading, _, span in charts))
        for _, chart, span in charts:
            gap = 0 if span[0] == 1 else 90_000
            corner = AnchorMarker(col=span[0] - 1, colOff=gap, row=self.row - 1, rowOff=40_000)
            end = AnchorMarker(col=span[-1], row=self.row - 1 + rows)
            chart.anchor = TwoCellAnchor(_from=corner, to=end)  # type: ignore[assignment]
            self._sheet.add_chart(chart)
        for row in range(self.row, self.row + rows):
            self._sheet.row_dimensions[row].height = _ROW_HEIGHT
        self.row += rows

    def _headings(self, *headings: tuple[str, range]) -> None:
        for text, span in headings:
            look = replace(HEADING, across="left", indent=int(span[0] > 1))
            put_text(self._sheet, self.row, span[0], text, look)
        self._sheet.row_dimensions[self.row].height = 28
        self.row += 1
