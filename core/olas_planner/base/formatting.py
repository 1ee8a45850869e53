"""How figures read in the window, on the command line and in sentences."""

from __future__ import annotations

import math
from collections.abc import Sequence
from datetime import date

from olas_planner.base.table import Entry, Style

_SMALLEST_SHOWN = 1e-6


def format_entry(entry: Entry, style: Style) -> str:
    """Text for a table cell. Nothing uncertain reads as 100%, and nothing above zero as 0.00."""
    if entry is None:
        return ""
    if isinstance(entry, str):
        return entry
    if isinstance(entry, date):
        return entry.isoformat()
    if not math.isfinite(entry):
        return "" if math.isnan(entry) else "no limit"
    if style is Style.PERCENT:
        return percent(entry)
    if style is Style.MONEY:
        return money(entry)
    if style is Style.RATE:
        return f"{entry:.6g}"
    if style is Style.COUNT:
        return f"{round(entry):,}"
    return number(entry)


def money(amount: float, currency: str = "") -> str:
    """Two decimals, or as many as two significant digits need."""
    size = abs(amount)
    if size == 0:
        text = "0.00"
    elif size < _SMALLEST_SHOWN:
        text = f"{'< ' if amount > 0 else '> -'}{_SMALLEST_SHOWN:f}"
    else:
        whole, _, decimals = f"{amount:,.{max(2, 1 - math.floor(math.log10(size)))}f}".partition(
            "."
        )
        text = f"{whole}.{decimals.rstrip('0'):0<2}"
    return f"{text} {currency}".rstrip()


def number(value: float) -> str:
    """As an amount, without trailing zeros."""
    return money(value).rstrip("0").rstrip(".")


def percent(share: float) -> str:
    """One decimal: 0.25 is ``25.0%``."""
    if share in (0, 1):
        return f"{abs(share):.0%}"
    text = f"{share:,.1%}"
    if text == "100.0%" and share < 1:
        return "> 99.9%"
    return {"0.0%": "< 0.1%", "-0.0%": "> -0.1%"}.get(text, text)


def counted(count: float, noun: str, plural: str = "") -> str:
    """``1 part`` or ``1,200 parts``."""
    return f"{number(count)} {noun if count == 1 else plural or noun + 's'}"


def listed(names: Sequence[str], most: int = 3) -> str:
    """``A, B and C``, or ``A, B, C and 4 more``."""
    shown = [*names[:most], f"{len(names) - most:,} more"] if len(names) > most + 1 else [*names]
    return " and ".join(filter(None, (", ".join(shown[:-1]), *shown[-1:])))


def with_unit(header: str, unit: str) -> str:
    """``Price (EUR)``, or ``Price`` where there is no unit."""
    return f"{header} ({unit})" if unit else header
