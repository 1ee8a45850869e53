"""What a header says: which name it bears, and in which units."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from olas_planner.base.spelling import fold, folded, words
from olas_planner.importing.values.dates import DAY_FIRST, MONTH_FIRST, YEAR_FIRST
from olas_planner.importing.values.numbers import Units, parse_units
from olas_planner.workbook.column import Column, Kind, Name, Sheet
from olas_planner.workbook.sheets import SHEETS

_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_PATH = re.compile(
    r"(?:[\w ]+ lines?|lignes[\w ]+|\w*(?:zeilen|positionen)|vendors|"
    r"fournisseurs|lieferanten|\w+_(?:ids|line))/(.+)",
    re.IGNORECASE,
)
"""Odoo's "Order Lines/Product" and "seller_ids/price"."""
_LINKS = re.compile(r"^(?:in|en) ", re.IGNORECASE)
_CHANGES_MEANING = folded(
    "planned, plan, promised, scheduled, expected, requested, confirmed, estimated, target, due, "
    "prévu, prévue, promise, souhaitée, confirmée, geplant, Soll, bestätigt, zugesagt, total, "
    "gesamt, old, previous, ancien, alt, k, M, kEUR, TEUR, kUSD, MEUR, Mio, Tsd, thousand, "
    "thousands, million, millions, milliers, 000, 000s, cent, cents, ct, centimes, pence, min, "
    "max, per, par, pro, je, minutes, seconds"
)
_CUMULATIVE = folded(
    "cumulative, cumulated, cum, CDF, cumul, cumulé, cumulée, kumuliert, kumulativ"
)
_ALWAYS_IN_DAYS = folded(
    "Planned Deliv. Time, Planned delivery time, PDT, Planlieferzeit, APLFZ, PLIFZ, "
    "Delivery lead time, delay, Liefervorlaufzeit, Délai prévisionnel de livraison"
)
"""Fields that SAP and Odoo keep in calendar days, without saying so."""
_DATE_PATTERNS = {
    DAY_FIRST: r"\b(dd?|jj|tt)\W?mm?\W?(yy|aa|jj)",
    MONTH_FIRST: r"\bmm?\W?dd?\W?yy",
    YEAR_FIRST: r"\byy\W?mm\W?dd",
}
_SHORT_FORMS = {
    short: word
    for word, forms in {
        "quantity": "qty qnty quant qte",
        "minimum": "min minim",
        "number": "no nr num nbr",
        "currency": "curr cur ccy crcy",
        "order": "ord",
        "delivery": "deliv dlv del",
        "receipt": "rcpt",
        "received": "rcvd recd",
        "date": "dt",
        "status": "stat",
        "supplier": "supp suppl",
        "leadtime": "lt",
    }.items()
    for short in forms.split()
}
_SAYS_NOTHING = folded(
    "supplier, supp, vendor, po, purchase, purchasing, purch, order, line, item, doc, document, "
    "quote, quoted, quotation, offer, price, pricing, contract, standard, std, code, the, our, of, "
    "transaction, buy, buying, Lieferant, Lieferanten, Bestell, fournisseur, commande, de, du, la"
)
"""Around the names of the columns in ``_QUALIFIED``, as in "PO Line Status"."""
_QUALIFIED = (
    *(Name.CURRENCY, Name.STATUS, Name.MINIMUM_QUANTITY, Name.VALID_FROM, Name.VALID_TO),
    *(Name.QUOTED_LEAD_TIME, Name.ORDER_MULTIPLE, Name.DUTY),
)
_BARE = "~"
LOOSELY = 100.0
"""Added to the rank of a header that says more than we understand."""


class Match(NamedTuple):
    rank: float
    """0 for the column's own name; the higher, the less likely."""
    units: Units


def match_heading(header: str, column: Column) -> Match | None:
    """How well the header names the column, if at all."""
    ranks = _ranks(column.name, column.aliases)
    numeric = column.kind in (Kind.NUMBER, Kind.PERIODS, Kind.SHARE)
    found = [
        ranks[name] + penalty
        for key, penalty, only_numeric in _readings(header)
        if (name := key.removeprefix(_BARE) if column.name in _QUALIFIED else key) in ranks
        if numeric or not only_numeric
    ]
    # "Prix net" is a name of its own, not "Prix" with a remark.
    return Match(ranks.get(fold(header), min(found)), heading_units(header)) if found else None


@cache
def known_headings(sheet: Sheet) -> frozenset[str]:
    """The folded names and aliases of the sheet's columns."""
    return frozenset(key for each in sheet.columns for key in _ranks(each.name, each.aliases))


@cache
def all_headings() -> frozenset[str]:
    return frozenset().union(*map(known_headings, SHEETS))


def under_group(group: str, header: str) -> str:
    """The whole header of ``Min`` under a merged ``Lead time (weeks)``."""
    remarks = "".join(f" ({remark})" for remark in _BRACKETS.findall(group))
    name = _BRACKETS.sub("", group).strip()
    if fold(name + header) in all_headings():
        return f"{name} {header}{remarks}"
    if fold(name) in _CHANGES_MEANING:
        return f"{header} ({name})"
    return header + remarks if fold(header) in all_headings() else header


def heading_keys(header: str) -> set[str]:
    """The folded names that the header may bear."""
    return {key for key, _, _ in _readings(header)}


@lru_cache(maxsize=4096)
def heading_units(header: str) -> Units:
    """The units in ``Price (EUR)``, ``Lead time in weeks`` or ``Days``."""
    bare = _BRACKETS.sub(" ", header)
    parts = [*_BRACKETS.findall(header), *(ending for _, ending in _endings(bare)), bare]
    units = Units(time="day" if fold(bare.rpartition("/")[2]) in _ALWAYS_IN_DAYS else "")
    for found in filter(None, map(_units, reversed(parts))):
        units = units._replace(**{name: value for name, value in found._asdict().items() if value})
    return units


def is_of_order_lines(header: str) -> bool:
    """Whether the column belongs to a record's lines, in an export that also has the record."""
    return bool(_PATH.fullmatch(header)) or header.endswith("(Items)")


def is_unit(text: str) -> bool:
    return _units(text) is not None or stated_date_order(text) is not None


def says_cumulative(text: str) -> bool:
    return not _CUMULATIVE.isdisjoint(words(text)) or "≤" in text or "<=" in text


def stated_date_order(header: str) -> str | None:
    """The order in a header such as ``Order date (dd/mm/yyyy)``."""
    patterns = _DATE_PATTERNS.items()
    return next((order for order, each in patterns if re.search(each, header.lower())), None)


@cache
def _ranks(name: str, aliases: tuple[str, ...]) -> dict[str, float]:
    ranks: dict[str, float] = {}
    for rank, alias in enumerate((name, *aliases)):
        ranks.setdefault(fold(alias), rank)
    for rank, alias in enumerate((name, *aliases)):
        ranks.setdefault(_spelt_out(words(alias)), rank or 0.25)
    return ranks


def _spelt_out(parts: Sequence[str]) -> str:
    return "".join(_SHORT_FORMS.get(word, word) for word in parts)


@lru_cache(maxsize=4096)
def _readings(header: str) -> tuple[tuple[str, float, bool], ...]:
    """(folded name, penalty, whether it holds for numeric columns only)."""
    if len(header) > 120:
        return ()
    if header.endswith("/price_unit"):
        header = header.replace("price_unit", "Unit price")  # Odoo's; SAP's Price Unit is a count.
    found = [(fold(header), 0.0, False)]
    remarks = [each for each in _BRACKETS.findall(header) if _units(each) is None]
    if any(_CHANGES_MEANING.intersection(words(each)) for each in remarks):
        return tuple(found)
    bare = _BRACKETS.sub(" ", header)
    penalty = LOOSELY if remarks else 0.5
    found.append((fold(bare), penalty, False))
    found += [(fold(name), penalty, True) for name, ending in _endings(bare) if _units(ending)]
    for name, only_numeric in ((bare, False), *((n, True) for n, e in _endings(bare) if _units(e))):
        found.append((_spelt_out(parts := words(name)), penalty + 0.25, only_numeric))
        if len(kept := [word for word in parts if word not in _SAYS_NOTHING]) < len(parts):
            found.append((_BARE + _spelt_out(kept), LOOSELY, only_numeric))
    if header == "price_unit":
        found.append((fold("Unit price"), LOOSELY, True))
    if says_cumulative(bare):
        found.append(("".join(w for w in words(bare) if w not in _CUMULATIVE), penalty, True))
    if path := _PATH.fullmatch(bare.strip()):
        found.append((fold(path[1]), LOOSELY, False))
    return tuple(found)


def _endings(header: str) -> Iterator[tuple[str, str]]:
    """Every split into a name and what follows it, the longest ending first."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z])|[_,:-]|(?=[/€$£%])", " ", header)
    tokens = text.split()
    for cut in range(1, len(tokens)):
        # A bare "unit" makes another field of it, as in SAP's "Price Unit" and "Order Unit".
        if fold(tokens[cut]) not in ("unit", "unite"):
            yield " ".join(tokens[:cut]), " ".join(tokens[cut:])


def _units(text: str) -> Units | None:
    return parse_units(_LINKS.sub("", text.strip()))
