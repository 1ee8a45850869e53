"""Marks that make a row cancelled, reversed, returned or not for buying."""

from __future__ import annotations

from olas_planner.base.spelling import fold, folded, words
from olas_planner.importing.erp.profiles import NO_RECEIPT, PROFILES, Codes, profiles_of
from olas_planner.importing.erp.statuses import Status, says_withdrawn, status_of
from olas_planner.importing.tables.columnar import Columnar, map_distinct
from olas_planner.importing.tables.layout import Layout
from olas_planner.importing.values.cell_value import cell_text
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import Value
from olas_planner.workbook.sheets import BILL_OF_MATERIALS, DELIVERIES, OFFERS

_YES = "x|1|true|yes|y|oui|vrai|ja|wahr|si|sim"
_NO = "0|false|no|n|non|faux|nein|falsch|nao"
_ANYWHERE = (
    Codes(folded("Closed, Fully received, Erledigt, Soldé"), {_YES: "closed"}, False),
    Codes(
        folded("Cancelled, Canceled, Void, Deleted, Annulé, Storniert"), {_YES: "cancelled"}, False
    ),
)
_BLOCKED = Codes(
    folded(
        "Blocked, Disabled, Inactive, Archived, Obsolete, Discontinued, Withdrawn, Expired, "
        "Do not use, Bloqué, Inactif, Gesperrt, Inaktiv"
    ),
    {f"{_YES}|all": "cancelled"},
    False,
)
_NOT_ON_OFFER = (
    _BLOCKED,
    Codes(
        folded("Active, Is active, Active flag, Approved, Valid, Enabled, Actif, Aktiv, Buying"),
        {_NO: "cancelled"},
        False,
    ),
)
_NOT_IN_USE = (
    _BLOCKED,
    # ERPNext's BOM doctype keeps every version of a bill, and plans with the active default.
    Codes(folded("Active, Is active, Is default, Actif, Aktiv"), {_NO: "cancelled"}, False),
)
_BY_SHEET = {OFFERS.name: _NOT_ON_OFFER, BILL_OF_MATERIALS.name: _NOT_IN_USE}
_STATUS_WORDS = folded("status, state, statut, état, estado, stato, lifecycle, availability, 状态")
_LONGEST_MARK = 4
"""In words. A longer remark may speak of something else, and only raises a question."""


def flag_columns(layout: Layout) -> list[tuple[int, Codes]]:
    """The user's columns that hold codes, the weakest first."""
    headers = layout.block.headers
    own = profiles_of(headers.values())
    known = [c for p in PROFILES.values() for c in p.codes if p in own or not c.only_with_signs]
    status = layout.columns.get(Name.STATUS)
    special = _BY_SHEET.get(layout.sheet.name, ()) if layout.sheet else ()
    return [
        (c, codes)
        for codes in (*_ANYWHERE, *known, *special)
        for c, header in headers.items()
        if fold(header) in codes.headers and (c == status or c not in layout.columns.values())
    ]


def rows_not_for_buying(layout: Layout) -> dict[int, int]:
    """Lines of prices that are withdrawn or for selling, of unused bills, and of no receipts.

    Each comes with the column that says so.
    """
    block, found = layout.block, dict[int, int]()
    unwanted = {DELIVERIES.name: NO_RECEIPT} | dict.fromkeys(_BY_SHEET, "cancelled")
    if layout.sheet is None or layout.sheet.name not in unwanted:
        return {}
    for c, codes in flag_columns(layout):
        cells = block.cells(c)
        said = {cell: codes.status(cell_text(cell)) for cell in set(cells)}
        if unwanted[layout.sheet.name] in said.values():
            rows = zip(block.body, cells, strict=True)
            found |= {n: c for n, cell in rows if said[cell] == unwanted[layout.sheet.name]}
    is_frepple = {"item", "location"} <= set(map(fold, block.headers.values()))
    for c, header in block.headers.items() if layout.sheet is OFFERS else ():
        if c in layout.columns.values():
            continue
        is_status = not _STATUS_WORDS.isdisjoint(words(header))
        texts = map_distinct(cell_text, block.cells(c))
        marks = {t for t in set(texts) if says_withdrawn(t) and (is_status or _is_only_a_mark(t))}
        if is_frepple and fold(header) == "priority":  # Its way to switch a supplier off.
            marks = {"0"}
        found |= {line: c for line, text in zip(block.body, texts, strict=True) if text in marks}
    return found


def _is_only_a_mark(text: str) -> bool:
    said = words(text)
    shorter = (" ".join(each) for each in (said[1:], said[:-1]))
    return len(said) <= _LONGEST_MARK and not any(map(says_withdrawn, shorter))


def status_from_flags(table: Columnar) -> list[int]:
    """Puts into Status, in words, what the user's columns say in codes. Returns those columns."""
    by_origin = dict(table.extras.values()) | {
        table.origins.get(Name.STATUS): table.column(Name.STATUS)
    }
    flags = [(c, codes) for c, codes in flag_columns(table.layout) if c in by_origin]
    for origin, codes in flags:
        said = {code: codes.status(cell_text(code)) for code in set(by_origin[origin])}
        rows = zip(
            by_origin[origin], table.column(Name.STATUS), table.column(Name.QUANTITY), strict=True
        )
        table.values[Name.STATUS] = [_status(said[code], old, units) for code, old, units in rows]
        table.origins.setdefault(Name.STATUS, origin)
    keys = set(map(fold, table.layout.block.headers.values()))
    if {"item", "location"} | PROFILES[
        "frepple"
    ].signs <= keys and Name.RECEIPT_DATE in table.values:
        _settle_frepple_orders(table)
    return [origin for origin, _ in flags]


def _status(said: str | None, old: Value, quantity: Value) -> Value:
    if said == "closed" and isinstance(old, str) and status_of(old) is not Status.ORDINARY:
        return old
    if said == "reversed" and isinstance(quantity, float) and quantity < 0:
        return "reversal"
    return said or old


def _settle_frepple_orders(table: Columnar) -> None:
    """Its receipt date is a plan until the order is completed or closed."""
    for row, status in enumerate(table.column(Name.STATUS)):
        if status in ("proposed", "approved"):
            table.values[Name.STATUS][row] = f"draft ({status})"
        elif status == "confirmed":
            table.values[Name.RECEIPT_DATE][row] = None
