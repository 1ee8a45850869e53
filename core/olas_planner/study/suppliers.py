"""The Suppliers sheet: what holds for all of a supplier's offers."""

from __future__ import annotations

from collections.abc import Collection, Mapping

from olas_core.watch import UNWATCHED
from olas_planner.study.findings import Findings
from olas_planner.study.names import NearNames, name_key
from olas_planner.study.records import Record, filled_rows
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import Document
from olas_planner.workbook.sheets import SUPPLIERS


def read_suppliers(document: Document, findings: Findings) -> dict[str, Record]:
    """By the key of the name."""
    table, rows = document.table(SUPPLIERS), dict[str, Record]()
    for index, _ in filled_rows(table, UNWATCHED):
        row = Record(table, index, findings.add)
        name = row.text(Name.SUPPLIER)
        if name and (first := rows.setdefault(name_key(name), row)) is not row:
            cause = f"{name} is a duplicate of row {first.line}."
            row.error(Name.SUPPLIER, cause, "Keep one row for the supplier.")
    return rows


def check_supplier_names(rows: Mapping[str, Record], offering: Collection[str]) -> None:
    """A list may hold more suppliers than are needed, but a misspelt one would lose its duty."""
    known = set(map(name_key, offering))
    unlisted = NearNames(name for name in offering if name_key(name) not in rows)
    for row in (row for key, row in rows.items() if key not in known):
        if near := unlisted.near(name := row.text(Name.SUPPLIER)):
            cause = f"No offer is from “{name}”, so this row has no effect."
            row.error(Name.SUPPLIER, cause, f"Did you mean “{near}”?")
