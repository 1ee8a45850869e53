"""Orders that leave the house: a workbook for each supplier, and a csv for an ERP's upload."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Sequence
from functools import partial
from itertools import count
from pathlib import Path

from olas_core.watch import UNWATCHED, Watch
from olas_planner.base.atomic import SaveError, explained, replacing
from olas_planner.base.seal import WouldLoseError, check_replaceable
from olas_planner.export.sheets.tables import add_table_sheet
from olas_planner.export.xlsx.book import Book
from olas_planner.report.purchase_orders import PurchaseOrder, supplier_tables

_HEADER = (
    "Supplier,Component,Description,Policy,Quantity,Unit price,Currency,Order date,Delivery date"
)
_NOT_IN_FILE_NAMES = re.compile(r'[<>:"/\\|?*\x00-\x1f]')
_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")


def export_by_supplier(
    folder: Path, orders: Sequence[PurchaseOrder], watch: Watch = UNWATCHED
) -> list[Path]:
    """A file that has been worked in since, say with PO numbers, stays. Raises ``SaveError``."""
    try:
        folder.mkdir(exist_ok=True)
    except OSError as error:
        raise explained(error, folder) from error
    paths: list[Path] = []
    for supplier, table in supplier_tables(orders).items():
        first = min(each.release for each in orders if each.supplier == supplier)
        stem = f"Orders {first} {_NOT_IN_FILE_NAMES.sub(' ', supplier)[:60]}".strip(" .")
        for number in count(1):
            path = folder / f"{stem}{f' {number}' * (number > 1)}.xlsx"
            if _is_free(path) and path.name.casefold() not in {p.name.casefold() for p in paths}:
                break
        book = Book()
        add_table_sheet(book, "Orders", table, "")
        book.save(path, "results", watch)
        paths.append(path)
    return paths


def _is_free(path: Path) -> bool:
    try:
        check_replaceable(path, "results")
    except WouldLoseError:
        return False
    return True


def check_csv(path: Path) -> None:
    """Raises ``SaveError`` unless the file is missing or an earlier list of orders."""
    try:
        with path.open("rb") as file:
            first = file.readline(1000)
    except FileNotFoundError:
        return
    except OSError as error:
        raise explained(error, path) from error
    if first.strip() != _HEADER.encode():
        cause = f"{path.name} is there already, and is no list of orders from OLAS Planner."
        raise SaveError(cause, "Choose another name, and that file stays as it is.", retry=False)


def export_csv(path: Path, orders: Sequence[PurchaseOrder]) -> None:
    """UTF-8, commas, decimal points and ISO dates. Raises ``SaveError``."""
    text = io.StringIO(newline="")
    writer = csv.writer(text)
    writer.writerow(_HEADER.split(","))
    writer.writerows(map(_cell, each) for each in sorted(orders, key=lambda e: (e[0], e.release)))
    check_csv(path)
    with replacing(path, partial(check_csv, path)) as file:
        file.write(text.getvalue().encode(errors="replace"))


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.9f}".rstrip("0").rstrip(".")
    # A spreadsheet would run it.
    return f"'{value}" if _FORMULA.match(str(value)) else str(value)
