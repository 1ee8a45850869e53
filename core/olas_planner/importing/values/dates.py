"""Dates written as text or stored as plain numbers."""

from __future__ import annotations

import re
from datetime import date, timedelta

from olas_planner.base.spelling import folded, words

DAY_FIRST, MONTH_FIRST, YEAR_FIRST = "day first", "month first", "year first"

_MONTHS = {
    name: number
    for number, names in enumerate(
        (
            "jan, january, janv, janvier, Januar, Jän, Jänner",
            "feb, february, fév, févr, février, Februar, Febr",
            "mar, march, mars, März, Maerz, Mrz",
            "apr, april, avr, avril",
            "may, mai",
            "jun, june, juin, Juni",
            "jul, july, juil, juill, juillet, Juli",
            "aug, august, aoû, août",
            "sep, sept, september, septembre",
            "oct, october, octobre, Okt, Oktober",
            "nov, november, novembre",
            "dec, december, décembre, Dez, Dezember",
        ),
        start=1,
    )
    for name in folded(names)
}
_FILLERS = folded(
    "st, nd, rd, th, er, of, the, le, den, monday, tuesday, wednesday, thursday, friday, saturday, "
    "sunday, mon, tue, wed, thu, fri, sat, sun, lundi, mardi, mercredi, jeudi, vendredi, samedi, "
    "dimanche, lun, mer, jeu, ven, sam, dim, Montag, Dienstag, Mittwoch, Donnerstag, Freitag, "
    "Samstag, Sonntag, Mo, Di, Mi, Do, Fr, Sa, So"
)
_TIME = re.compile(
    r"(?:T|,? )\d{1,2}[:h]\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]\.?m\.?|uhr)? ?"
    r"(?:Z|UTC|GMT|CES?T)? ?(?:[+-]\d\d(?::?\d\d)?)?$",
    re.IGNORECASE,
)
_THREE_NUMBERS = re.compile(r"(\d{1,4}) ?([-/. ]) ?(\d{1,2}) ?\2 ?(\d{1,4})\.?")
_WEEK = r"(?:[ck]?w|wk|week|woche|s|sem|semaine|semana)\.? ?-?(?P<week>\d\d?)"
_WEEKS = (
    re.compile(rf"(?P<year>\d{{4}}|\d\d)[-/ ,]*{_WEEK}(?:-?(?P<day>[1-7]))?", re.IGNORECASE),
    re.compile(rf"{_WEEK}[-/. ,']+(?P<year>\d{{4}}|\d\d)", re.IGNORECASE),
)
_SERIALS = range(20_000, 80_000)
"""1954 to 2119. Other numbers in a date column are more likely quantities or years."""


def date_readings(text: str, *, from_1904: bool = False) -> dict[str, date]:
    """Every date that the tidied text can mean, by the order it assumes.

    The only key is ``""`` where the order is no question, as in ``2024-01-31`` or ``2 Jun 06``.
    """
    text = _TIME.sub("", text.lstrip("'"))
    if is_week(text):
        only = _week_date(text)
    elif re.fullmatch(r"\d{5}([.,]\d+)?|\d{8}(\.0+)?", text):
        only = date_of_number(float(text.replace(",", ".")), from_1904=from_1904)
    elif match := re.fullmatch(r"(\d{4}) ?[年년] ?(\d\d?) ?[月월] ?(\d\d?) ?[日일]?", text):
        only = _date(*match.groups())
    elif match := _THREE_NUMBERS.fullmatch(re.sub(r"^([^\W\d]+)\.?,? ", _unless_weekday, text)):
        first, _, second, third = match.groups()
        if len(first) != 4:
            readings = {
                DAY_FIRST: _date(third, second, first),
                MONTH_FIRST: _date(third, first, second),
                YEAR_FIRST: _date(first, second, third) if len(match[0]) == 8 else None,
            }
            return {order: day for order, day in readings.items() if day}
        only = _date(first, second, third)
    else:
        only = _date_with_month_name(text)
    return {"": only} if only else {}


def is_week(text: str) -> bool:
    """As ``2026-W03`` and ``KW 3/2026`` are."""
    return any(pattern.fullmatch(text) for pattern in _WEEKS)


def _week_date(text: str) -> date | None:
    """The Monday, unless the text names another day."""
    found = next(filter(None, (pattern.fullmatch(text) for pattern in _WEEKS))).groupdict()
    year = int(found["year"]) + 2000 * (len(found["year"]) == 2)
    try:
        return date.fromisocalendar(year, int(found["week"]), int(found.get("day") or 1))
    except ValueError:
        return None


def usual_readings(readings: dict[str, date]) -> set[date]:
    """Leaves out the year-first reading of ``24-01-31``, which only a whole column can suggest."""
    return {day for order, day in readings.items() if order != YEAR_FIRST}


def is_dotted(text: str) -> bool:
    """Whoever writes 01.02.2024 puts the day first."""
    return bool(re.search(r"\d\. ?\d+\. ?\d", text))


def date_of_number(number: float, *, from_1904: bool = False) -> date | None:
    """Of a spreadsheet's serial number, or of SAP's 20240131."""
    whole = int(number)
    if whole in _SERIALS:
        return (date(1904, 1, 1) if from_1904 else date(1899, 12, 30)) + timedelta(whole)
    digits = str(whole)
    if len(digits) == 8 and whole == number:
        return _date(digits[:4], digits[4:6], digits[6:])
    return None


def _unless_weekday(match: re.Match[str]) -> str:
    return "" if set(words(match[1])) <= _FILLERS else match[0]


def _date_with_month_name(text: str) -> date | None:
    tokens = [t for word in words(text) for t in re.findall(r"\d+|\D+", word) if t not in _FILLERS]
    months = [token for token in tokens if token in _MONTHS]
    numbers = [token for token in tokens if token.isdecimal()]
    if (len(months), len(numbers), len(tokens)) != (1, 2, 3):
        return None
    day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
    return _date(year, str(_MONTHS[months[0]]), day)


def _date(year: str, month: str, day: str) -> date | None:
    if len(year) not in (2, 4) or len(day) > 2:
        return None
    century = 0 if len(year) == 4 else 2000 if int(year) < 70 else 1900
    try:
        found = date(century + int(year), int(month), int(day))
    except ValueError:
        return None
    return found if found.year >= 1900 else None
