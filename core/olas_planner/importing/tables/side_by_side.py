"""A quote comparison, or a list with a first and a second source: one share for each supplier."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from olas_planner.base.spelling import fold, folded, tidy, words
from olas_planner.importing.tables.block import Block, is_blank, says_total
from olas_planner.importing.tables.headings import LOOSELY, all_headings, is_unit, match_heading
from olas_planner.importing.tables.titles import supplier_above
from olas_planner.importing.tables.view import Label, View
from olas_planner.importing.values.cell_value import amount_of, cell_text
from olas_planner.importing.values.dates import date_readings
from olas_planner.importing.values.no_bid import says_no_bid
from olas_planner.workbook.column import Name
from olas_planner.workbook.sheets import OFFERS

_TERMS = [column for column in OFFERS.columns if column.name != Name.COMPONENT]
_NO_NAMES = folded(
    "list, net, gross, old, new, last, previous, current, target, budget, best, lowest, highest, "
    "min, max, minimum, maximum, average, avg, mean, total, sum, unit, sales, selling, standard, "
    "std, saving, savings, difference, delta, spread, rank, winner, award, awarded, weight, value, "
    "amount, year, annual, volume, qty, quantity, pack, per, from, to, for, brutto, netto, Liste, "
    "alt, neu, Ziel, Summe, Gewicht, brut, ancien, nouveau, cible, poids, level, pos, item, line, "
    "no, id, stock, scrap, offset, length, width, height, size, revision, rev, plant, warehouse, "
    "jan, feb, mar, apr, may, jun, jul, aug, sep, oct, nov, dec, week, kw, q, actual, plan"
)
_MOST_WORDS = 8


class _Column(NamedTuple):
    name: str
    """Ours; blank for one that is none of an offer's terms."""
    header: str
    """Without the tag."""
    tag: str
    """What tells it from the other suppliers': a name, a number, or nothing."""


def supplier_shares(block: Block) -> list[Block]:
    """Empty unless the table has a price column for each of several suppliers."""
    if block.sealed or block.headless or len(block.columns) < 3:
        return []
    lines = [n for n in (block.header, block.header + 1) if n < block.rows.stop - 1]
    for line, two_rows in ((lines[0], False), *((n, True) for n in lines if n)) if lines else ():
        moved = replace(block, header=line)
        if shares := _shares(moved, _columns(moved, two_rows)):
            return shares
    return []


def name_columns(block: Block) -> list[int]:
    """Those of a matrix: figures under headers that could each be a supplier or a product."""
    return [
        c
        for c, header in block.headers.items()
        if _could_be_a_name(header) and not any(match_heading(header, t) for t in OFFERS.columns)
        if (cells := block.sample(c))
        if all(amount_of(cell) or says_no_bid(cell_text(cell)) for cell in cells[:50])
    ]


def price_matrix(block: Block, prices: list[int]) -> list[Block]:
    """The shares of a table that has a supplier's name over each column of prices."""
    shared = {c: header for c, header in block.headers.items() if c not in prices}
    views = []
    for c in prices:
        name, bracket, unit = block.headers[c].partition("(")
        name, header = (
            (name, f"Price ({unit}")
            if is_unit(unit.strip(")"))
            else (name + bracket + unit, "Price")
        )
        views.append((shared | {c: header}, Label(name.strip(), block.header, c), [c]))
    return _blocks(block, views)


def _columns(block: Block, two_rows: bool) -> dict[int, _Column]:
    if not two_rows:
        return {c: _split(header) for c, header in block.headers.items()}
    found, over = {}, ""
    for c in block.columns:
        above, below = (tidy(cell_text(block.grid.rows[block.header - n][c])) for n in (1, 0))
        over = above or over
        if not (below and over) or match_heading(below, OFFERS.columns[0]):
            found[c], over = _Column(_term(below or above), below or above, ""), ""
        elif _term(below) or not _term(over):
            found[c] = _Column(_term(below), below, over)
        else:
            found[c] = _Column(_term(over), over, below)
    return found


def _term(header: str) -> str:
    ranks = [
        (m.rank, t.name) for t in _TERMS if (m := match_heading(header, t)) and m.rank < LOOSELY
    ]
    return min(ranks)[1] if ranks else ""


def _split(header: str) -> _Column:
    """``Price`` and ``2`` of ``Price 2``, or ``Lead time`` and ``Alder`` of both in a row."""
    if name := _term(header):
        return _Column(name, header, "")
    remarks = re.findall(r"[(\[]([^()\[\]]*)[)\]]", header)
    units = "".join(f" ({remark})" for remark in remarks if is_unit(remark))
    bare = re.sub(r"[(\[]([^()\[\]]*)[)\]]", lambda m: "" if is_unit(m[1]) else f" {m[1]} ", header)
    tokens = re.sub(r"(?<=[a-z]{2})(?=\d)|[_:#]| [-–] ", " ", bare).split()[:_MOST_WORDS]
    cuts = [
        (start, stop) for start in range(len(tokens)) for stop in range(start + 1, len(tokens) + 1)
    ]
    # Of "Supplier 1 price", the price is what the column holds.
    found = [(name, a, b) for a, b in cuts if (name := _term(" ".join(tokens[a:b])))]
    if not found:
        return _Column("", header, "")
    name, a, b = max(found, key=lambda each: (each[0] != Name.SUPPLIER, each[2] - each[1]))
    rest = [word for word in (*tokens[:a], *tokens[b:]) if _term(word) != Name.SUPPLIER]
    return _Column(name, " ".join(tokens[a:b]) + units, " ".join(rest))


def _shares(block: Block, columns: Mapping[int, _Column]) -> list[Block]:
    seen: Counter[tuple[str, str]] = Counter()
    groups: defaultdict[tuple[str, int], dict[str, int]] = defaultdict(dict)
    for c, column in columns.items():
        if column.name:
            key = fold(column.tag), fold(column.header)
            groups[key[0], seen[key]].setdefault(column.name, c)
            seen[key] += 1
    priced = {key: own for key, own in groups.items() if Name.PRICE in own}
    named = {key: own for key, own in priced.items() if Name.SUPPLIER in own}
    has_supplier = any(Name.SUPPLIER in own for own in groups.values()) or supplier_above(block)
    if len(named) < 2:
        tags = {key: columns[own[Name.PRICE]].tag for key, own in priced.items()}
        named = {key: priced[key] for key, tag in tags.items() if _could_be_a_name(tag)}
        if len(named) < 2 or has_supplier:
            return []
    starts = sorted(
        min(own[n] for n in (Name.SUPPLIER, Name.PRICE) if n in own) for own in named.values()
    )
    views = []
    taken = {
        c for key, own in groups.items() if key in named and key != ("", 0) for c in own.values()
    }
    first = named.get(("", 0), {})
    # What stands among the first supplier's columns without a tag is that supplier's alone.
    taken |= {
        c
        for name, c in first.items()
        if starts[0] <= c < starts[1] or name in (Name.SUPPLIER, Name.PRICE)
    }
    for own in named.values():
        shared = {
            c: block.headers[c] if column.tag else column.header
            for c, column in columns.items()
            if c not in taken and (column.tag or column.name not in own)
        }
        headers = shared | {c: columns[c].header for c in own.values()}
        tag = columns[own[Name.PRICE]].tag
        label = None if Name.SUPPLIER in own else Label(tag, block.header, own[Name.PRICE])
        views.append((headers, label, [own[n] for n in (Name.SUPPLIER, Name.PRICE) if n in own]))
    return _blocks(block, views)


def _blocks(
    block: Block, views: Sequence[tuple[dict[int, str], Label | None, list[int]]]
) -> list[Block]:
    """Each view comes with the columns that are blank where its supplier has no offer."""
    rows = block.grid.rows
    lacking = [
        {n for n in block.body if all(is_blank(rows[n][c]) for c in own)} for *_, own in views
    ]
    # A part that nobody offers must be reported, so the first share keeps its row.
    lacking[0] -= set.intersection(*lacking)
    return [
        replace(
            block,
            view=View(
                block.header,
                dict(sorted(headers.items())),
                label,
                dict.fromkeys(blank, "blank"),
                not at,
            ),
        )
        for at, ((headers, label, _), blank) in enumerate(zip(views, lacking, strict=True))
    ]


def _could_be_a_name(text: str) -> bool:
    said = [re.sub(r"\d+$", "", word) for word in words(text.partition("(")[0])]
    return (
        any(said)
        and not _NO_NAMES.issuperset(filter(None, said))
        and said[0] not in _NO_NAMES - {"new", "best", "standard", "may", "max"}
        and fold(text) not in all_headings()
        and not (
            is_unit(text) or amount_of(text) or date_readings(text) or says_total(text, alone=False)
        )
    )
