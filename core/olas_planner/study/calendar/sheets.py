"""The calendar that a document sets."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from functools import partial
from typing import cast

from olas_core.watch import UNWATCHED
from olas_planner.base.formatting import counted, listed
from olas_planner.study.calendar.countries import Country, find_country, regional_holidays
from olas_planner.study.calendar.periods import Calendar, Closure, Period
from olas_planner.study.findings import Findings
from olas_planner.study.names import NearNames, name_key
from olas_planner.study.records import Record, filled_rows, text_of
from olas_planner.study.settings import Settings
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import Document
from olas_planner.workbook.sheets import CLOSURES

_LONGEST_CLOSURE_DAYS = 731

_Report = Callable[[str, str], None]


def read_calendar(
    document: Document, settings: Settings, suppliers: Mapping[str, Record], findings: Findings
) -> Calendar:
    period = cast(Period, settings.text(Name.PERIOD) or "day")
    report = partial(settings.report, Name.COUNTRY)
    country = _country(settings.text(Name.COUNTRY), report, partial(report, severity="warning"))
    # Only working days depend on where a supplier is.
    abroad = {
        supplier: _country(
            row.text(Name.COUNTRY),
            partial(row.error, Name.COUNTRY),
            partial(row.warn, Name.COUNTRY),
        )
        for supplier, row in suppliers.items()
        if period == "working day"
    }
    table = document.table(CLOSURES)
    closures = (_closure(Record(table, i, findings.add)) for i, _ in filled_rows(table, UNWATCHED))
    return Calendar(
        period,
        tuple(filter(None, closures)),
        country,
        tuple((supplier, each) for supplier, each in abroad.items() if each),
        closures_stretch=document.format_version > 1,
    )


def _country(name: str, error: _Report, warn: _Report) -> Country | None:
    try:
        country = find_country(name) if name else None
    except ValueError as unknown:
        error(*unknown.args)
        return None
    if country and (regional := regional_holidays(country)).common:
        names = listed([holiday for _, holiday in regional.common], 5)
        warn(
            f"Holidays in {name} differ by region. Those that most regions keep count as closed "
            f"({names}), and {counted(regional.rare, 'other day')} a year as open.",
            f"Name the region, as in {country.code}-{regional.common[0][0]}.",
        )
    return country


def _closure(record: Record) -> Closure | None:
    first = record.day(Name.FROM)
    if first is None or record.faulty:
        return None
    last = record.day(Name.TO) or first
    if last < first:
        record.error(
            Name.TO, f"The closure ends on {last}, before it starts.", "Correct either date."
        )
    elif (last - first).days >= _LONGEST_CLOSURE_DAYS:
        record.error(
            Name.TO,
            f"The closure lasts from {first} to {last}, more than two years.",
            "Check the year. To stop buying from a supplier, set its offers' Rule to excluded.",
        )
    else:
        return Closure(first, last, record.text(Name.SUPPLIER))
    return None


def check_closed_suppliers(
    document: Document, suppliers: Collection[str], findings: Findings
) -> None:
    """A misspelt supplier would be taken for open."""
    table = document.table(CLOSURES)
    named = [
        (i, name) for i, cell in enumerate(table.column(Name.SUPPLIER)) if (name := text_of(cell))
    ]
    known = set(map(name_key, suppliers)) if named else set()
    unknown = [(index, name) for index, name in named if name_key(name) not in known]
    near_names = NearNames(suppliers if unknown else ())
    for index, name in unknown:
        cause = f"No offer is from “{name}”, so this closure changes no release date."
        if near := near_names.near(name):
            findings.add(table.fault(index, Name.SUPPLIER, cause, f"Did you mean “{near}”?"))
        else:
            findings.add(table.fault(index, Name.SUPPLIER, cause, "Check the name.", "warning"))
