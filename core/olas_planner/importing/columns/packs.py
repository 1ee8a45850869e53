"""Prices that are for a pack of several pieces."""

from __future__ import annotations

import re

from olas_planner.base.spelling import fold, folded, quoted, tidy, words
from olas_planner.importing.columns.table_cells import TableCells
from olas_planner.importing.formats.grid import Cell
from olas_planner.importing.tables.block import is_blank
from olas_planner.importing.tables.columnar import Columnar, map_distinct
from olas_planner.importing.tables.headings import heading_keys, heading_units
from olas_planner.importing.values.cell_value import amount_of, cell_text
from olas_planner.importing.values.notation import Doubt
from olas_planner.importing.values.numbers import is_piece
from olas_planner.importing.values.question import PACK_SIZE
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import BadCell, Value
from olas_planner.workbook.sheets import OFFERS

PACKS = folded(
    "pack, packs, pk, pkg, package, packaging, box, bx, case, cs, carton, ctn, bag, reel, roll, "
    "tray, "
    "bundle, pallet, Packung, Gebinde, Karton, VPE, VE, boîte, colis, paquet, lot, caja, paquete"
)
_SIZES = folded(
    "size, qty, quantity, count, units, pcs, pieces, of, Stück, Menge, Inhalt, qté, taille"
)
_SIZE_HEADERS = folded(
    "Pack, VPE, VE, Verpackungseinheit, Packungsgröße, Packungsinhalt, Gebindegröße, Gebindemenge, "
    "Conditionnement, Colisage, Confezione, Embalagem, 包装数量, 入数"
)
_PER_PIECE = folded("unit, each, piece, ea, Stückpreis, Einzelpreis, unitaire, pu, unitario")
_COUNTED = re.compile(
    r"([^\W\d]+)?[ ./-]*(?:of |à |de |zu )?(\d+)[ ./-]*(?:per )?([^\W\d]+)?\.?(?:/(\w+))?"
)
_PER_COUNT = re.compile(r"(?:per|pro|par|je|/) ?(\d.*)", re.IGNORECASE)
_COUNT_WORDS = {"dozen": 12.0, "doz": 12.0, "dz": 12.0, "hundred": 100.0, "thousand": 1000.0}


def pieces_in(cell: Cell) -> float | None:
    """6 of ``6``, ``6 pcs``, ``Box of 6``, ``per 6`` or ``PK6``."""
    text = tidy(cell_text(cell))
    if per := _PER_COUNT.fullmatch(text):
        return pieces_in(per[1])
    if (amount := amount_of(cell)) and not amount.units.measure:
        return max(amount.with_point or 0, amount.with_comma or 0) or None
    if is_piece(text):
        return 1.0
    found = _COUNTED.fullmatch(text)
    named = [fold(word) for word in found.group(1, 3, 4) if word] if found else []
    if found and named and all(word in PACKS or is_piece(word) for word in named):
        return float(found[2]) or None
    return _COUNT_WORDS.get(fold(text))


def apply_pack_sizes(source: TableCells, table: Columnar) -> None:
    """Beside a pack price the pack size is the price unit. Beside a plain one, the user says."""
    origin = next((c for c, header in source.free().items() if _is_size(header)), None)
    if origin is None or any(table.column(Name.PRICE_UNIT)):
        return
    cells, header = source.cells(origin), source.layout.header(Name.PRICE)
    sizes = map_distinct(_size, cells)
    rows = enumerate(zip(table.values[Name.PRICE], sizes, strict=True))
    row, price, size = next(
        (
            (row, p, s)
            for row, (p, s) in rows
            if isinstance(p, float) and isinstance(s, float) and s != 1
        ),
        (None, 0.0, 1.0),
    )
    if row is None or heading_units(header).per:
        return
    said = set(words(header))
    answer = "per pack" if said & PACKS or fold(header).startswith(("packung", "gebinde")) else None
    if not answer and said & _PER_PIECE:
        answer = "per piece"
    text = f"The price {price:g} stands beside {size:g} under {quoted(source.free()[origin])}."
    options = {"per pack": f"{price / size:g} a piece", "per piece": f"{price:g} a piece"}
    answer = answer or source.ask(
        Doubt(PACK_SIZE, "", text, options), Name.PRICE, table.lines[row], origin
    )
    names = [Name.PRICE_UNIT] * (answer == "per pack")
    names += [Name.ORDER_MULTIPLE] * (
        table.sheet is OFFERS and Name.ORDER_MULTIPLE not in table.values
    )
    for name in names:
        table.values[name], table.origins[name] = list(sizes), origin
    source.absorbed[origin] = " and ".join(names) or "pack size"


def _is_size(header: str) -> bool:
    said = set(words(header)) - {"per", "par", "pro", "je", "in", "standard", "std", "de"}
    is_phrase = bool(said & PACKS - {"lot"}) and bool(said & _SIZES) and said <= PACKS | _SIZES
    return is_phrase or not _SIZE_HEADERS.isdisjoint(heading_keys(header))


def _size(cell: Cell) -> Value:
    if is_blank(cell):
        return None
    cause = f"{quoted(cell_text(cell))} does not say how many pieces a pack holds."
    return pieces_in(cell) or BadCell(cell_text(cell), cause, "Write a number.")
