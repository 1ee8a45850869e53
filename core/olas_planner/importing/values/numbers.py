"""Numbers written as text, with their signs, separators, currencies and units."""

from __future__ import annotations

import math
import re
from typing import NamedTuple

from olas_planner.base.spelling import fold, folded
from olas_planner.importing.values.units import currency_of, time_unit_of

_NUMBER = re.compile(
    r"(?P<before>(?:[^\d.,]|(?<=[a-z])\.)*)"
    r"(?P<digits>[.,]?\d+(?:[.,'’ ]\d+)*)(?P<exponent>e[+-]?\d+)?"
    r"(?:[.,][-–—]{0,2}(?!\d))?(?P<after>.*)",
    re.IGNORECASE,
)
_GROUPED = re.compile(r"[1-9]\d{0,2}(?P<mark>\D)(?:\d{3}(?P=mark))*\d{3}|[1-9]\d?(?:,\d\d)+,\d{3}")
_PER = re.compile(r"/|\b(?:per|par|pro|je|pour)\b", re.IGNORECASE)
_PIECES = folded(
    "x, pc, pcs, pce, piece, pieces, ea, each, unit, units, unité, unités, u, St, Stk, Stck, "
    "Stück, set, sets, nos, product, products, period, periods, HT, net, netto"
)
_MEASURES = folded("kg, g, t, m, mm, cm, l, ml, lb, ft")


class Units(NamedTuple):
    """What stands beside a number, or in its header."""

    currency: str = ""
    time: str = ""
    percent: bool = False
    per: float | None = None
    """The 100 of ``€/100 pcs``."""
    measure: bool = False
    """It is in kilograms, metres or the like."""


class Amount(NamedTuple):
    """A number's value under either decimal mark; None where it cannot be read that way."""

    with_point: float | None
    with_comma: float | None
    units: Units = Units()

    @property
    def ambiguous(self) -> bool:
        readings = {self.with_point, self.with_comma}
        return None not in readings and len(readings) == 2

    def value(self, decimal_comma: bool | None) -> float | None:
        """None if it depends on a decimal mark that is not known."""
        if not self.ambiguous:
            return self.with_comma if self.with_point is None else self.with_point
        if decimal_comma is None:
            return None
        return self.with_comma if decimal_comma else self.with_point


def parse_amount(text: str) -> Amount | None:
    """None unless all of the tidied text is understood."""
    match = _NUMBER.fullmatch(text.replace("−", "-").replace("–", "-"))
    if not match or len(text) > 100:
        return None
    before, after = match["before"].strip(" '"), match["after"].strip()
    sign = 1
    if "(" in before and ")" in after:
        sign, before, after = -1, before.replace("(", "", 1), after.replace(")", "", 1)
    elif "-" in before:
        sign, before = -1, before.replace("-", "", 1)
    elif after.startswith("-") or after.endswith("-"):
        sign, after = -1, after.replace("-", "", 1)
    before = before.strip(" +")
    if before and before != "%" and not currency_of(before):
        return None
    units = parse_units(f"{before} {after}") if before or after else Units()
    digits, exponent = match["digits"], match["exponent"] or ""
    point, comma = (_value(digits, exponent, mark, sign) for mark in ".,")
    if units is None or (point is None and comma is None):
        return None
    return Amount(point, comma, units)


def parse_units(text: str) -> Units | None:
    """Of ``€``, ``weeks``, ``%`` or ``EUR per 100 pcs``. None unless all of it is understood."""
    units = Units()
    for position, part in enumerate(_PER.split(text)):
        count = re.match(r"\s*([1-9]\d*(?:[., ]000)?)(?![\d.,])", part) if position else None
        if count:
            units = units._replace(per=float(re.sub(r"\D", "", count[1])))
            part = part[count.end() :]
        tokens = part.replace("%", " % ").split()
        while tokens:
            pair = time_unit_of("".join(tokens[:2])) if len(tokens) > 1 else ""
            token = tokens.pop(0)
            if pair and fold(token) and fold(tokens[0]):
                units, tokens = units._replace(time=pair), tokens[1:]
            elif currency := currency_of(token):
                units = units._replace(currency=currency)
            elif fold(token) in ("percent", "pct", "prozent", "pourcent"):
                units = units._replace(percent=True)
            elif any(sign in token for sign in "€$£¥"):
                return None
            elif time := time_unit_of(token):
                units = units._replace(time=time)
            elif fold(token) in _MEASURES:
                units = units._replace(measure=not position)
            elif fold(token) not in _PIECES:
                return None
    return units


def is_piece(measure: str) -> bool:
    return fold(measure) in _PIECES


def _value(digits: str, exponent: str, mark: str, sign: int) -> float | None:
    whole, _, fraction = digits.partition(mark)
    if fraction and not fraction.isdecimal():
        return None
    if whole and not whole.isdecimal():
        if exponent or not _GROUPED.fullmatch(whole):
            return None
        whole = re.sub(r"\D", "", whole)
    value = float(f"{whole or 0}.{fraction or 0}{exponent}")
    return sign * value if math.isfinite(value) else None
