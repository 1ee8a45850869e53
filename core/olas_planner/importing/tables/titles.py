"""What the lines above and below a table say about its figures."""

from __future__ import annotations

import re

from olas_planner.base.spelling import folded, tidy, words
from olas_planner.importing.tables.block import Block
from olas_planner.importing.tables.headings import match_heading
from olas_planner.importing.values.cell_value import cell_text
from olas_planner.importing.values.units import currency_of, time_unit_of
from olas_planner.workbook.column import Name
from olas_planner.workbook.sheets import OFFERS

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
    for line in lines_above(block):
        label, _, rest = line.partition(":")
        if match_heading(label, _SUPPLIER) and (name := rest.partition(":")[0].strip()):
            return name
    return ""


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
