"""What a cell's look says that its value does not: a unit, leading zeros, a line through it."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

_TOKEN = re.compile(r'"[^"]*"?|\[[^]]*]?|[\\_*].?|General|Standard|E[+-]|.', re.IGNORECASE)
_PLACES = "0#?"
_CURRENCY = re.compile(r"\[\$([^]-]*)(?:-(.*))?]")
_LOCAL_CURRENCIES = {
    code: currency
    for currency, codes in {
        "USD": "409 en-us", "CAD": "1009 c0c en-ca fr-ca", "AUD": "c09 en-au", "NZD": "1409 en-nz",
        "SGD": "1004 4809 en-sg", "HKD": "c04 3c09 zh-hk", "MXN": "80a es-mx", "TWD": "404 zh-tw",
        "ARS": "2c0a es-ar", "CLP": "340a es-cl", "COP": "240a es-co", "JPY": "411 ja-jp",
        "CNY": "804 zh-cn", "SEK": "41d sv-se", "NOK": "414 814 nb-no", "DKK": "406 da-dk",
        "ISK": "40f is-is", "ZAR": "1c09 en-za",
    }.items()
    for code in codes.split()
}  # fmt: skip
"""By Windows' number or name of a locale. It tells whose dollar, yen or crown a sign is."""
_SHARED_SIGNS = ("$", "¥", "￥", "kr", "kr.", "R")


class NumberFormat(NamedTuple):
    label: str = ""
    """The text beside the number, such as ``USD`` or ``weeks``."""
    template: tuple[str, ...] = ()
    """Of a whole number with fixed digits or text: a ``0`` or ``#`` for each digit's place."""
    percent: bool = False


class CellStyle(NamedTuple):
    number_format: NumberFormat | None = None
    struck: bool = False
    indent: int = 0


class Formatted(float):
    """A number with the format that it is shown in. It equals only one that is shown alike."""

    __slots__ = ("format",)
    format: NumberFormat
    __hash__ = float.__hash__

    def __eq__(self, other: object) -> bool:
        alike = isinstance(other, Formatted) and other.format == self.format
        return alike and float.__eq__(self, other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    @property
    def shown(self) -> str:
        """``000417`` or ``P-0417``; blank if the format has no such template."""
        if not (self.format.template and self.is_integer() and 0 <= self < 1e21):
            return ""
        digits, parts = str(int(self)), list(self.format.template)
        places = [at for at, part in enumerate(parts) if part in ("0", "#")]
        for at in reversed(places):
            cut = 0 if at == places[0] else -1
            parts[at], digits = digits[cut:] or parts[at].strip("#"), digits[:cut]
        return "".join(part.strip('"') for part in parts).strip()


def formatted(number: float, number_format: NumberFormat) -> Formatted:
    cell = Formatted(number)
    cell.format = number_format
    return cell


def cell_style(pattern: str, struck: bool, indent: int = 0) -> CellStyle | None:
    """None for a style that says nothing of the value."""
    style = CellStyle(number_format(pattern), struck, indent)
    return style if any(style) else None


@lru_cache(maxsize=1024)
def number_format(pattern: str) -> NumberFormat | None:
    """Of a spreadsheet's pattern for positive numbers. None for dates and plain numbers."""
    parts: list[str] = []
    for token in _TOKEN.findall(pattern):
        if token == ";":
            break
        if token in tuple("yYmMdDhHsS@"):
            return None
        if part := _part(token):
            parts.append(part)
    literals = "".join(part.strip('"') if part[0] == '"' else "\0" for part in parts)
    label = " ".join(literals.replace("\0", " ").split()).strip(" ()+-")
    places = [part for part in parts if part[0] != '"']
    is_whole = set(places) <= {"0", "#"} and bool(label or places.count("0") > 1)
    found = NumberFormat(label, tuple(parts) if is_whole else (), "%" in places)
    return found if places and any(found) else None


def _part(token: str) -> str:
    """A digit's place or a mark as it is, and text in quotation marks."""
    if currency := _CURRENCY.fullmatch(token):
        sign, locale = currency[1], (currency[2] or "").lower().lstrip("0")
        sign = _LOCAL_CURRENCIES.get(locale, sign) if sign in _SHARED_SIGNS else sign
        return sign and f'"{sign}"'
    if token[0] in "[_*":
        return ""
    if token.lower() in ("general", "standard", "?"):
        return "#"
    if token in (*_PLACES, ".", ",", "%") or token.upper() in ("E+", "E-"):
        return token
    text = token.strip('"').removeprefix("\\")
    return f'"{text}"'
