"""The offer that a row of an input table is about."""

from __future__ import annotations

from olas_planner.study.names import OfferName, name_key
from olas_planner.study.records import text_of
from olas_planner.study.study import Study
from olas_planner.workbook.column import Name, Sheet
from olas_planner.workbook.document import InputTable
from olas_planner.workbook.sheets import COMPONENTS, DELIVERIES, LEAD_TIMES, OFFERS

SHEETS_WITH_OFFERS = (COMPONENTS, OFFERS, LEAD_TIMES, DELIVERIES)


def name_in_row(table: InputTable, row: int) -> OfferName:
    """Of a sheet that has Component, Supplier and Policy."""
    columns = map(table.sheet.index, (Name.COMPONENT, Name.SUPPLIER, Name.POLICY))
    return OfferName(*(text_of(table.rows[row].values[at]) for at in columns))


def offer_of_row(study: Study, sheet: Sheet, row: int) -> tuple[int, int] | None:
    """(component, offer) in the study's problem. A component stands for today's offer of it."""
    rows = study.document.table(sheet).rows
    if sheet not in SHEETS_WITH_OFFERS or row >= len(rows):
        return None

    def key(column: str) -> str:
        return name_key(str(rows[row].values[sheet.index(column)] or ""))

    part = key(Name.COMPONENT)
    for index, component in enumerate(study.problem.components):
        if name_key(component.name) != part:
            continue
        if sheet is COMPONENTS:
            return index, component.current_offer or 0
        fitting = [
            (name_key(offer.policy) != key(Name.POLICY), at)
            for at, offer in enumerate(component.offers)
            if name_key(offer.supplier) == key(Name.SUPPLIER)
            and key(Name.POLICY) in ("", name_key(offer.policy))
        ]
        return (index, min(fitting)[1]) if fitting else None
    return None
