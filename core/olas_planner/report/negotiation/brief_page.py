"""A brief laid out for paper, in the subset of HTML that Qt's text documents know."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import date
from html import escape

from olas_planner.report.negotiation.brief import HEADERS, Brief

INTERNAL = "Internal. This shows what you are willing to pay: do not hand it to the supplier."

# Sizes are in pixels of a page that is 700 wide, so that screen and paper agree.
_STYLE = """
body { color: #182233; font-size: 12px; }
.title { font-size: 26px; font-weight: 600; margin: 0; }
.heading { font-size: 14px; font-weight: 600; margin-top: 16px; margin-bottom: 5px; }
.muted { color: #59657a; }
.small { color: #59657a; font-size: 10px; }
th { color: #59657a; font-size: 11px; font-weight: 400; border-bottom: 1px solid #8793a6; }
.cell { border-bottom: 1px solid #e0e4ec; }
th, .cell { padding-left: 4px; padding-right: 4px; }
li { margin-bottom: 3px; }
"""
_FIGURE_COLUMNS = (1, 2, 4)
_WIDTHS = (25, 9, 12, 20, 17, 17)
"""In per cent."""


def brief_html(brief: Brief, today: date) -> str:
    known = [0, 1, 2] if brief.standing[0][1] else [0, 2]
    standing = _table(
        [("Where they stand", "Today", "In the best plan")[index] for index in known],
        ([(row[index], "") for index in known] for row in brief.standing),
        figures=(1, 2),
        widths=(60, 20, 20) if len(known) == 3 else (80, 20),
    )
    context = " · ".join(filter(None, ("Negotiation brief", brief.context, today.isoformat())))
    points = "".join(f"<li>{escape(point)}</li>" for point in brief.points)
    return f"""<html><head><style>{_STYLE}</style></head><body>
<p class="title">{escape(brief.supplier)}</p>
<p class="muted" style="margin-top: 2px">{escape(context)}</p>
<table width="100%" cellpadding="6" cellspacing="0" bgcolor="#fff3d9"
 style="margin-top: 8px; margin-bottom: 12px">
<tr><td><b>{INTERNAL}</b></td></tr></table>
{standing}
<p class="heading">What to raise</p>
<ul style="margin-top: 0; margin-left: 16px; -qt-list-indent: 0">{points}</ul>
<p class="heading">Their offers</p>
{_table(HEADERS, brief.offers, _FIGURE_COLUMNS, _WIDTHS)}
<p class="small" style="margin-top: 10px">{escape(brief.small_print)}</p>
</body></html>"""


def _table(
    headers: Iterable[str],
    rows: Iterable[Iterable[tuple[str, str]]],
    figures: tuple[int, ...],
    widths: tuple[int, ...],
) -> str:
    def place(column: int) -> str:
        return f'align="{"right" if column in figures else "left"}"'

    def cell(column: int, text: str, small: str) -> str:
        below = small and f'<br><span class="small">{escape(small)}</span>'
        return f'<td class="cell" {place(column)}>{escape(text)}{below}</td>'

    head = "".join(
        f'<th {place(at)} width="{widths[at]}%">{escape(text)}</th>'
        for at, text in enumerate(headers)
    )
    body = "".join(
        f"<tr>{''.join(cell(at, *texts) for at, texts in enumerate(row))}</tr>" for row in rows
    )
    return (
        '<table width="100%" cellpadding="3" cellspacing="0" style="border-collapse: collapse">'
        f"<tr>{head}</tr>{body}</table>"
    )
