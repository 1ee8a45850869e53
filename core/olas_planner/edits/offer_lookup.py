"""The offer that a row of an input table, or of a result, is about."""

from __future__ import annotations

from olas_core import Plan
from olas_core.analysis.variations import OfferKey
from olas_planner.base.table import Table
from olas_planner.study.names import OfferName, name_key
from olas_planner.study.records import text_of
from olas_planner.study.study import Study
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import InputTable
from olas_planner.workbook.sheets import COMPONENTS, DELIVERIES, LEAD_TIMES, OFFERS

SHEETS_WITH_OFFERS = (COMPONENTS, OFFERS, LEAD_TIMES, DELIVERIES)
_NAMING = (Name.COMPONENT, Name.SUPPLIER, Name.POLICY)


def offer_of_row(study: Study, table: InputTable, row: int) -> OfferKey | None:
    """(component, offer) in the study's problem. A component stands for today's offer of it."""
    if table.sheet not in SHEETS_WITH_OFFERS or row >= len(table.rows):
        return None
    name = name_in_row(table, row)
    if table.sheet is not COMPONENTS:
        return find_offer(study, name)
    index = _find_part(study, name.component)
    return None if index is None else (index, study.problem.components[index].current_offer or 0)


def name_in_row(table: InputTable, row: int) -> OfferName:
    cells = dict(
        zip((each.name for each in table.sheet.columns), table.rows[row].values, strict=False)
    )
    return OfferName(*(text_of(cells.get(column)) for column in _NAMING))


def offer_of_result(study: Study, plan: Plan, table: Table, row: int) -> OfferName | None:
    """The offer that the row names, or else the plan's offer for the part that it names."""
    cells = dict(zip((field.header for field in table.fields), table.rows[row], strict=True))
    name = OfferName(*(str(cells.get(column) or "") for column in _NAMING))
    index = _find_part(study, name.component)
    if index is None or name.supplier:
        return None if index is None else name
    offer = study.problem.components[index].offers[plan[index][0]]
    return OfferName(name.component, offer.supplier, offer.policy)


def find_offer(study: Study, name: OfferName) -> OfferKey | None:
    """A blank policy fits any of the supplier's."""
    if (index := _find_part(study, name.component)) is None:
        return None
    _, supplier, policy = name.key
    fitting = [
        (name_key(offer.policy) != policy, at)
        for at, offer in enumerate(study.problem.components[index].offers)
        if name_key(offer.supplier) == supplier and policy in ("", name_key(offer.policy))
    ]
    return (index, min(fitting)[1]) if fitting else None


def _find_part(study: Study, name: str) -> int | None:
    return study.part_indices.get(name_key(name))
