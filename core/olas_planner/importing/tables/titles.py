"""What the lines above and below a table say about its figures."""

from __future__ import annotations

import re
from pathlib import PurePath

from olas_planner.base.spelling import folded, tidy, words
from olas_planner.importing.formats.grid import Cell
from olas_planner.importing.tables.block import Block
from olas_planner.importing.tables.headings import match_heading
from olas_planner.importing.tables.layout import FILE_NAME, HEADING, LEVELS, SHEET_NAME, TITLE
from olas_planner.importing.tables.view import Label
from olas_planner.importing.values.cell_value import cell_text
from olas_planner.importing.values.units import currency_of, time_unit_of
from olas_planner.workbook.column import Column, Name, Sheet
from olas_planner.workbook.sheets import DELIVERIES, OFFERS

_LINES_ABOVE = 20
_SUPPLIER = OFFERS.columns[OFFERS.index(Name.SUPPLIER)]
_OF_PRICES = folded("price, prices, prix, preis, preise, currency, devise, währung, amounts")
_OF_LEAD_TIMES = folded("lead, délai, délais, lieferzeit, lieferzeiten")
_SCALE = re.compile(
    r"\b(?:k ?[€$£]|[kT]EUR|kUSD|thousands?|milliers|Tsd|cents?\b|(?:per|par|pro|je|pour) 10+\b)",
    re.IGNORECASE,
)


def lines_above(block: Block) -> list[str]:
    """Each line's cells as one text, with a colon between them."""
    lines = range(max(block.rows.start, block.header - _LINES_ABOVE), block.header)
    rows = ([tidy(cell_text(c)).rstrip(": ") for c in block.filled(n).values()] for n in lines)
    return [": ".join(row) for row in rows if row]


def supplier_above(block: Block) -> str:
    """The Acme of a quotation headed ``Supplier: Acme``."""
    label = label_above(block, _SUPPLIER)
    return label.text if label else ""


def label_above(block: Block, column: Column) -> Label | None:
    """What a title gives for one of our columns, as in ``Supplier: Acme``."""
    for line in range(max(block.rows.start, block.header - _LINES_ABOVE), block.header):
        filled = block.filled(line)
        pieces = [(c, tidy(p)) for c, cell in filled.items() for p in cell_text(cell).split(":")]
        pieces = [(c, text) for c, text in pieces if text]
        if len(pieces) > 1 and match_heading(pieces[0][1], column):
            return Label(pieces[1][1], line, pieces[1][0])
    return None


def names_outside(block: Block, sheet: Sheet) -> list[tuple[str, int]]:
    """Our columns that a title gives, each with the source that stands in for it."""
    if sheet not in (OFFERS, DELIVERIES):
        return []
    is_named = bool(block.share.label) if block.share else bool(supplier_above(block))
    return [(Name.SUPPLIER, TITLE)] * is_named


def source_labels(block: Block, origin: int) -> list[Label | None]:
    """For each line of the body, the title or heading that holds for it."""
    if origin != HEADING:
        label = (block.share and block.share.label) or label_above(block, _SUPPLIER)
        return [label] * len(block.body)
    above = (block.headings[n] for n in sorted(block.headings, reverse=True) if n < block.header)
    label = next(above, None)
    return [label := block.headings.get(line, label) for line in block.body]


def source_cells(block: Block, origin: int) -> list[Cell]:
    """The column below the header, also where one of ``NAME_SOURCES`` stands in for it."""
    if origin >= 0:
        return block.cells(origin)
    names = {SHEET_NAME: block.grid.sheet, FILE_NAME: PurePath(block.grid.file).stem}
    if origin == LEVELS:
        return [""] * len(block.body)
    if origin in names:
        return [names[origin]] * len(block.body)
    first = next(iter(lines_above(block)), "") if origin == TITLE else ""
    return [label.text if label else first for label in source_labels(block, origin)]


def currency_above(block: Block) -> str:
    """Of ``Prices in USD`` or ``Currency: €``, if only one is named."""
    lines = (line for line in lines_above(block) if not _OF_PRICES.isdisjoint(words(line)))
    signs = {sign for line in lines for sign in re.findall(r"\b[A-Z]{3}\b|\w*[€$£¥]", line)}
    found = set(map(currency_of, signs)) - {""}
    return found.pop() if len(found) == 1 else ""


def scales_prices(text: str) -> bool:
    """As ``Prices per 100`` does."""
    return not _OF_PRICES.isdisjoint(words(text)) and bool(_SCALE.search(text))


def lead_time_unit(text: str) -> str:
    """Of ``Lead times in weeks``."""
    found = words(text)
    if _OF_LEAD_TIMES.isdisjoint(found):
        return ""
    after = (found[at + 1 : at + 3] for at, word in enumerate(found) if word in ("in", "en"))
    units = (time_unit_of("".join(each[:n])) for each in after for n in (2, 1))
    return next(filter(None, units), "")
