"""Small documents for tests, written as lists of rows."""

from datetime import date, timedelta

import pytest

from olas_planner.base.faults import InputError
from olas_planner.study.build import build_study
from olas_planner.workbook.document import Document, InputTable
from olas_planner.workbook.sheets import SHEETS

TODAY = date(2027, 1, 4)
START = date(2025, 1, 6)
"""A Monday."""


def _named(cells):
    return {
        name.replace("_", " ").capitalize().replace("On time", "On-time"): (
            float(value) if type(value) is int else value
        )
        for name, value in cells.items()
    }


def document(settings=None, **sheets):
    """Sheets, columns and settings are named as in ``lead_times`` and ``quoted_lead_time``."""
    known = {sheet.name: sheet for sheet in SHEETS}
    result = Document(files=("test.xlsx",))
    for name, rows in _named(sheets).items():
        result = result.with_table(InputTable(known[name]).with_rows_added(*map(_named, rows)))
    defaults = {"backlog_cost": 10, "annual_holding_rate": 0.365}
    for name, value in _named(defaults | (settings or {})).items():
        if value is not None:
            result = result.with_setting(name, value)
    return result


def offer(component="Gear", supplier="Acme", price=10, **cells):
    points = {"shortest": 2, "most_likely": 4, "longest": 8}
    return {"component": component, "supplier": supplier, "price": price} | points | cells


def bare_offer(component="Gear", supplier="Acme", price=10, **cells):
    return {"component": component, "supplier": supplier, "price": price} | cells


def chances(weights, component="Gear", supplier="Acme", column="probability", **cells):
    return [
        {"component": component, "supplier": supplier, "lead_time": periods, column: weight} | cells
        for periods, weight in weights.items()
    ]


def delivery(took, after=0, component="Gear", supplier="Acme", **cells):
    """Ordered ``after`` days from START; open if ``took`` is None."""
    ordered = START + timedelta(after)
    return {
        "component": component,
        "supplier": supplier,
        "order_date": ordered,
        "receipt_date": None if took is None else ordered + timedelta(took),
        "price": 10,
    } | cells


def study_of(settings=None, **sheets):
    return build_study(document(settings, **sheets), today=TODAY)


def errors_of(settings=None, **sheets):
    with pytest.raises(InputError) as raised:
        study_of(settings, **sheets)
    return [fault for fault in raised.value.faults if fault.severity == "error"]


def places(faults):
    return [f"{fault.sheet}!{fault.cell}" for fault in faults]


def said(faults):
    return "\n".join(map(str, faults))
