"""Countries and their public holidays. The holidays package loads only when one is named."""

from __future__ import annotations

import difflib
import re
import warnings
from collections import Counter
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from olas_planner.study.names import without_accents
from olas_planner.study.records import YEARS

_SAMPLE_YEAR = 2025
_MOST_REGIONS = 0.6
_OTHER_NAMES = {
    "DE": ("Deutschland", "Allemagne"),
    "FR": ("Frankreich",),
    "AT": ("Österreich", "Autriche"),
    "CH": ("Schweiz", "Suisse"),
    "BE": ("Belgique", "Belgien", "België"),
    "NL": ("Nederland", "Niederlande", "Pays-Bas", "Holland", "The Netherlands"),
    "ES": ("España", "Espagne", "Spanien"),
    "IT": ("Italia", "Italie", "Italien"),
    "PL": ("Polska", "Pologne", "Polen"),
    "CZ": ("Czech Republic",),
    "GB": ("Great Britain", "Royaume-Uni", "Großbritannien"),
    "US": ("United States of America", "États-Unis"),
}


class Country(NamedTuple):
    code: str
    subdivision: str | None = None


def find_country(text: str) -> Country:
    """From ``DE``, ``DE-BY`` or ``Germany, Bayern``. Raises ValueError(cause, remedy)."""
    codes = _country_codes()
    if _plain(text) in codes:
        return Country(codes[_plain(text)])
    for separator in reversed(list(re.finditer(r"[-,/(_ ]", text))):
        country, region = text[: separator.start()], text[separator.end() :]
        if _plain(country) in codes:
            return _with_subdivision(codes[_plain(country)], region.strip(" ()"))
    close = difflib.get_close_matches(_plain(text), codes, n=1, cutoff=0.8)
    raise ValueError(
        f"No public holidays are known for “{text}”.",
        f"Did you mean {codes[close[0]]}?"
        if close
        else "Enter a country's code or English name, such as DE, France or DE-BY, or leave it "
        "blank and list the holidays in Closures.",
    )


@lru_cache(maxsize=64)
def public_holidays(country: Country) -> tuple[date, ...]:
    """Where no region is named, those of the whole country and those that most regions keep."""
    days = set(_holidays(country, YEARS))
    for region, name in regional_holidays(country).common:
        kept = _holidays(Country(country.code, region), YEARS)
        days.update(day for day, names in kept.items() if name in names)
    return tuple(days)


class RegionalHolidays(NamedTuple):
    common: tuple[tuple[str, str], ...]
    """The names of those that most regions keep, each after a region that does."""
    rare: int
    """How many days a year only some regions are closed."""


@lru_cache(maxsize=64)
def regional_holidays(country: Country) -> RegionalHolidays:
    """What a country that is named without a region leaves open."""
    import holidays

    regions = () if country.subdivision else holidays.country_holidays(country.code).subdivisions
    year = range(_SAMPLE_YEAR, _SAMPLE_YEAR + 1)
    national = _holidays(country, year)
    kept = {region: _holidays(Country(country.code, region), year) for region in regions}
    keepers = Counter(day for days in kept.values() for day in days if day not in national)
    common = [
        next((region, days[day][0]) for region, days in kept.items() if day in days)
        for day, count in sorted(keepers.items())
        if count >= _MOST_REGIONS * len(regions)
    ]
    return RegionalHolidays(tuple(common), len(keepers) - len(common))


@lru_cache(maxsize=64)
def working_week(country: Country | None) -> tuple[bool, ...]:
    """Whether each day from Monday on is worked, by the country's present rule."""
    if country is None:
        return (True,) * 5 + (False,) * 2
    import holidays

    calendar = holidays.country_holidays(country.code, country.subdivision)
    week = (date.fromisocalendar(date.today().year, 30, day) for day in range(1, 8))
    return tuple(not calendar.is_weekend(day) for day in week)


def _holidays(country: Country, years: range) -> dict[date, list[str]]:
    import holidays

    with warnings.catch_warnings():
        # Some lunar calendars are tabulated for fewer years, and say so.
        warnings.simplefilter("ignore")
        found = holidays.country_holidays(*country, years, language="en_US")
        return {day: found.get_list(day) for day in found}


def _with_subdivision(code: str, region: str) -> Country:
    import holidays

    calendar = holidays.country_holidays(code)
    known = {**{each: each for each in calendar.subdivisions}, **calendar.subdivisions_aliases}
    for name, subdivision in known.items():
        if _plain(name) == _plain(region):
            return Country(code, subdivision)
    choices = ", ".join(f"{code}-{each}" for each in calendar.subdivisions)
    raise ValueError(
        f"{code} has no region “{region}” with holidays of its own.",
        f"Enter {code} alone" + (f", or one of {choices}." if choices else "."),
    )


@lru_cache(maxsize=1)
def _country_codes() -> dict[str, str]:
    from holidays.registry import COUNTRIES

    codes = {_plain(name): names[1] for names in COUNTRIES.values() for name in names}
    return codes | {_plain(name): code for code, names in _OTHER_NAMES.items() for name in names}


def _plain(text: str) -> str:
    """Letters and digits. A two-letter start keeps its dash, so that CA-N is not CAN."""
    plain = without_accents(text).casefold().strip()
    return plain if re.match(r"\w\w-", plain) else re.sub(r"[\W_]", "", plain)
