"""ERP codes that mark a row as cancelled, reversed, returned or not for buying."""

from __future__ import annotations

import re

from olas_planner.base.spelling import fold, folded
from olas_planner.importing.erp.dialects import FREPPLE_ORDERS
from olas_planner.importing.tables.columnar import Columnar, map_distinct
from olas_planner.importing.tables.layout import Layout
from olas_planner.importing.values.cell_value import cell_text
from olas_planner.workbook.column import Name
from olas_planner.workbook.sheets import DELIVERIES, OFFERS

_YES = folded("x, 1, true, yes, y, oui, vrai, ja, wahr")
_NO = folded("0, false, no, n, non, faux, nein, falsch")
_MOVEMENT_TYPE = folded(
    "Movement type, Goods movement type, MvT, Bewegungsart, BwA, BWART, Code mouvement, "
    "Type de mouvement"
)
_DELETED = folded(
    "Deletion indicator, Deletion flag, Löschkennzeichen, Löschvormerkung, LOEKZ, "
    "Témoin de suppression"
)
MOVEMENTS = {
    **dict.fromkeys(("102", "104", "106", "108", "110"), "reversal"),
    **dict.fromkeys(("122", "124", "161"), "return"),
    **dict.fromkeys(("123", "125", "162"), "return undone"),
}
"""SAP's movement types. Undoing a return is no new delivery, and takes no receipt back."""
_STATUSES = (
    (_DELETED, dict.fromkeys(("l", *_YES), "cancelled")),
    (folded("Debit/Credit Ind., Soll/Haben-Kennz., SHKZG"), {"h": "reversal"}),
    (_MOVEMENT_TYPE, MOVEMENTS),
    (folded("Is return, Returns item, Retourenposition"), dict.fromkeys(_YES, "return")),
    (folded("Cancelled, Canceled, Annulé, Storniert"), dict.fromkeys(_YES, "cancelled")),
    (folded("docstatus"), {"0": "draft", "2": "cancelled"}),
)
_NOT_ON_OFFER = (
    (_DELETED, _YES | {"l"}),
    (folded("Blocked, Disabled, Inactive, Archived, Bloqué, Inactif, Gesperrt, Inaktiv"), _YES),
    (folded("Active, Actif, Aktiv, Buying"), _NO),
    (
        folded("Status, Statut"),
        folded(
            "inactive, blocked, obsolete, discontinued, expired, cancelled, deleted, inactif, "
            "bloqué, obsolète, expiré, annulé, inaktiv, gesperrt, abgelaufen, gelöscht"
        ),
    ),
)
_NO_RECEIPT = re.compile(r"121|[2-9]\d\d")
"""SAP's movement types for adjustments, issues, transfers and stock counts."""


def rows_not_for_buying(layout: Layout) -> dict[int, int]:
    """Lines of prices that are withdrawn or for selling, and of movements that are no receipts.

    Each comes with the column that says so.
    """
    block, found = layout.block, {}
    keys = {c: fold(text) for c, text in block.headers.items() if c not in layout.columns.values()}
    rules = list(_NOT_ON_OFFER) if layout.sheet is OFFERS else []
    if rules and {"item", "location"} <= set(map(fold, block.headers.values())):
        rules.append((folded("priority"), folded("0")))  # frePPLe's way to switch a supplier off.
    for c, key in keys.items():
        codes = {code for headers, each in rules if key in headers for code in each}
        is_movement = layout.sheet is DELIVERIES and key in _MOVEMENT_TYPE
        if codes or is_movement:
            said = map_distinct(lambda cell: fold(cell_text(cell)), block.cells(c))
            for line, code in zip(block.body, said, strict=True):
                if code in codes or (is_movement and _NO_RECEIPT.fullmatch(code)):
                    found[line] = c
    return found


def status_from_flags(table: Columnar) -> None:
    """Puts into Status, in words, what the user's own columns say in codes."""
    for headers, meanings in _STATUSES:
        for header, (origin, codes) in table.extras.items():
            if fold(header) not in headers:
                continue
            said = {code: meanings.get(fold(cell_text(code))) for code in set(codes)}
            statuses = zip(codes, table.column(Name.STATUS), strict=True)
            table.values[Name.STATUS] = [said[code] or status for code, status in statuses]
            table.origins.setdefault(Name.STATUS, origin)
    keys = set(map(fold, table.layout.block.headers.values()))
    if {"item", "location"} | FREPPLE_ORDERS <= keys and Name.RECEIPT_DATE in table.values:
        _settle_frepple_orders(table)


def _settle_frepple_orders(table: Columnar) -> None:
    """Its receipt date is a plan until the order is completed or closed."""
    for row, status in enumerate(table.column(Name.STATUS)):
        if status in ("proposed", "approved"):
            table.values[Name.STATUS][row] = f"draft ({status})"
        elif status == "confirmed":
            table.values[Name.RECEIPT_DATE][row] = None
