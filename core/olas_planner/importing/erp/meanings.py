"""Headers whose meaning depends on the program that wrote the table."""

from __future__ import annotations

from collections.abc import Mapping

from olas_planner.base.spelling import fold, folded, tidy
from olas_planner.importing.erp.profiles import profiles_of
from olas_planner.importing.tables.block import Block
from olas_planner.importing.values.cell_value import cell_text
from olas_planner.importing.values.dates import date_readings

MAY_BE_PROMISED = folded("Delivery date, Date de livraison, Date livraison, Lieferdatum")
"""In SAP these are the promised date; elsewhere they may be either."""
DOCUMENT_DATES = folded("Document date, Doc date, Belegdatum, Date du document, Date document")
_POSTING_DATES = folded("Posting date, Pstng date, Buchungsdatum, Buch.dat., Date comptable")
_MATERIAL_DOCUMENTS = folded(
    "Material document, Mat. Doc., Materialbeleg, MatBeleg, Document article, Doc. article"
)
_DAYS_TO_POST = 5


def special_meanings(block: Block) -> dict[int, str]:
    """Our column's name for some of the block's columns; blank for one that is none of ours."""
    keys = {c: fold(header) for c, header in block.headers.items()}
    meanings: dict[str, str] = {}
    for profile in profiles_of(keys.values()):
        for headers, column, beside in profile.meanings:
            if not beside or not beside.isdisjoint(keys.values()):
                meanings.update(dict.fromkeys(headers, column))
    if _is_dated_by_delivery_note(block, keys):
        meanings.update(dict.fromkeys(DOCUMENT_DATES, ""))
    return {c: meanings[key] for c, key in keys.items() if key in meanings}


def _is_dated_by_delivery_note(block: Block, keys: Mapping[int, str]) -> bool:
    """In SAP's list of goods movements, Document Date is the delivery note's, not the order's."""
    dated, posted = (
        next((c for c, key in keys.items() if key in names), None)
        for names in (DOCUMENT_DATES, _POSTING_DATES)
    )
    if _MATERIAL_DOCUMENTS.isdisjoint(keys.values()) or dated is None or posted is None:
        return False
    gaps = []
    for line in block.body[:: len(block.body) // 50 + 1]:
        row = block.grid.rows[line]
        start, end = (date_readings(tidy(cell_text(row[c]))) for c in (dated, posted))
        if orders := start.keys() & end.keys():
            gaps.append(min(abs((end[order] - start[order]).days) for order in orders))
    return 2 * sum(gap <= _DAYS_TO_POST for gap in gaps) >= len(gaps)
