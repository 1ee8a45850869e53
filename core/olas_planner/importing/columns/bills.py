"""Bills of materials that are an indented list, as rows of parent and child."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence

from olas_planner.base.faults import Fault
from olas_planner.base.formatting import listed
from olas_planner.base.spelling import fold, folded, quoted, tidy, words
from olas_planner.importing.columns.table_cells import TableCells
from olas_planner.importing.tables.block import Block, is_blank
from olas_planner.importing.tables.columnar import Columnar
from olas_planner.importing.tables.headings import heading_keys, is_of_order_lines
from olas_planner.importing.tables.layout import LEVELS
from olas_planner.importing.tables.titles import label_above
from olas_planner.importing.values.cell_value import amount_of, cell_text
from olas_planner.importing.values.notation import Doubt
from olas_planner.importing.values.question import BILL_QUANTITIES
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import BadCell, Value
from olas_planner.workbook.sheets import BILL_OF_MATERIALS, DEMAND, PRODUCTS

_PARENT = BILL_OF_MATERIALS.columns[0]
_LEVEL_HEADERS = folded(
    "Level, Lvl, Lv, Lev, BOM level, Explosion level, Indent level, Indent, Depth, Structure "
    "level, "
    "Stufe, Ebene, Auflösungsstufe, Niveau, Nivel, Livello, 层级, 階層"
)
_OUTLINE_HEADERS = folded("Item, Item no, No., Pos, Position, Line, Outline, WBS, Find no, number")
_BASE_QUANTITIES = folded("Base quantity, BOM base quantity, BMENG, Basismenge, Quantité de base")
_WHOLE_PRODUCT = folded("total, extended, cumulative, gesamt, explosion, Auflösungsstufe")


def level_column(block: Block) -> int | None:
    """One headed Level, or one that numbers its rows 1, 1.1, 1.2."""
    for c, header in block.headers.items():
        texts = [tidy(cell_text(cell)) for cell in block.sample(c)]
        if fold(header) in _LEVEL_HEADERS and any(
            _depth(text, False) is not None for text in texts
        ):
            return c
        if fold(header) in _OUTLINE_HEADERS and _is_outline(texts) and {"1", "1.1"} <= set(texts):
            return c
    return None


def is_indented(block: Block, column: int) -> bool:
    return any((line, column) in block.grid.indents for line in block.body[:200])


def _is_outline(texts: Sequence[str]) -> bool:
    return any(re.fullmatch(r"\d+(\.\d+)+\.?", text) for text in texts)


def _depth(text: str, is_outline: bool) -> int | None:
    if is_outline and re.fullmatch(r"\d+(\.\d+)*\.?", text):
        return 0 if text == "0" else text.strip(".").removesuffix(".0").count(".") + 1
    # A spreadsheet makes 0.1 of SAP's .1.
    found = re.fullmatch(r"(?:[.…*+>_\- ]*|0\.|l|level )(\d+)", text, re.IGNORECASE)
    return int(found[1]) if found else None


def as_links(source: TableCells, table: Columnar) -> Columnar:
    """A Parent that stays blank marks a top row, which ``settle_tops`` sees to."""
    _divide_by_base(source, table)
    level = level_column(source.layout.block)
    if Name.COMPONENT in table.values and (
        level is not None or source.layout.columns.get(Name.PARENT) == LEVELS
    ):
        _from_levels(source, table, level)
    return table


def _divide_by_base(source: TableCells, table: Columnar) -> None:
    """A recipe may be for ten of its parent."""
    if Name.QUANTITY not in table.values:
        return
    of_lines = is_of_order_lines(source.layout.header(Name.QUANTITY))
    names = _BASE_QUANTITIES | (
        folded("Quantity, product_qty, Menge, Quantité") if of_lines else set()
    )
    for header, (origin, cells) in list(table.extras.items()):
        if not names.isdisjoint(heading_keys(source.layout.block.headers[origin])):
            bases = [
                (a := amount_of(cell_text(cell))) and (a.with_point or a.with_comma)
                for cell in cells
            ]
            rows = zip(table.values[Name.QUANTITY], bases, strict=True)
            table.values[Name.QUANTITY] = [
                q / b if isinstance(q, float) and b else q for q, b in rows
            ]
            table.served[origin] = "base quantity"
            del table.extras[header]
            return


def _from_levels(source: TableCells, table: Columnar, level: int | None) -> None:
    """A sub-assembly is listed afresh wherever it is used, and its parts must count once."""
    names, depths = table.values[Name.COMPONENT], _depths(source, table, level)
    stated = table.column(Name.PARENT)
    if _states_parents(names, stated, depths):
        _without_relisted(table)
        return
    names_only_tops = set(stated).isdisjoint(n for n, d in zip(names, depths, strict=True) if d > 0)
    above: list[int | None] = []
    path: list[int] = []
    for row, depth in enumerate(depths):
        if row and stated[row] != stated[row - 1] and names_only_tops:
            path.clear()
        while path and depths[path[-1]] >= depth:
            path.pop()
        above.append(path[-1] if path else None)
        path.append(row)
    parents = [stated[row] if at is None else names[at] for row, at in enumerate(above)]
    if level is not None:
        for row, at in enumerate(above):
            if at is not None and depths[row] > depths[at] + 1:
                cause = (
                    f"The level jumps from {depths[at]} to {depths[row]}, so the parent is unknown."
                )
                parents[row] = BadCell(
                    cell_text(parents[row]), cause, "Correct it, or add the missing row."
                )
        table.origins[Name.PARENT], table.served[level] = level, Name.PARENT
        table.extras = {header: each for header, each in table.extras.items() if each[0] != level}
    table.values[Name.PARENT] = [
        BadCell("", "This row has no level.", "Enter one, such as 1 or 2.") if depth < 0 else parent
        for parent, depth in zip(parents, depths, strict=True)
    ]
    _make_per_parent(source, table, above)
    first: dict[Value, int] = {}
    for at in above:
        if at is not None:
            first.setdefault(names[at], at)
    table.keep(
        [
            row
            for row, at in enumerate(above)
            if (
                first[names[at]] == at
                if at is not None
                else depths[row] and parents[row] != names[row]
            )
        ]
    )


def _states_parents(names: Sequence[Value], stated: Sequence[Value], depths: Sequence[int]) -> bool:
    """Whether each row names its own parent, in a list that is not in the order of the tree."""
    levels = set(zip(names, depths, strict=True))
    listed_names, last, is_in_order = set(names), dict[int, Value](), True
    for name, parent, depth in zip(names, stated, depths, strict=True):
        if parent in listed_names:
            if (parent, depth - 1) not in levels:
                return False
            is_in_order &= last.get(depth - 1) == parent
        last[depth] = name
    return not is_in_order


def _without_relisted(table: Columnar) -> None:
    """A sub-assembly that is used twice may have all its rows twice."""
    rows = list(zip(*table.values.values(), strict=True))
    uses, repeats = Counter(table.values[Name.COMPONENT]), Counter(rows)
    kept, seen = [], Counter[object]()
    for at, (row, parent) in enumerate(zip(rows, table.values[Name.PARENT], strict=True)):
        seen[row] += 1
        times = uses[parent] if uses[parent] and repeats[row] % uses[parent] == 0 else 1
        if parent is not None and seen[row] <= repeats[row] // times:
            kept.append(at)
    table.keep(kept)


def _depths(source: TableCells, table: Columnar, level: int | None) -> list[int]:
    """−1 where a row has none."""
    if level is None:
        indents, origin = source.layout.block.grid.indents, table.origins[Name.COMPONENT]
        return [1 + indents.get((line, origin), 0) for line in table.lines]
    cells = source.cells(level)
    texts = [tidy(cell_text(cell)) for cell in cells]
    is_outline = _is_outline([text for text in texts if not text.startswith("0.")])
    depths = [_depth(text, is_outline) for text in texts]
    return [
        -(row > 0 or not is_blank(cells[row])) if d is None else d for row, d in enumerate(depths)
    ]


def _make_per_parent(source: TableCells, table: Columnar, above: Sequence[int | None]) -> None:
    """An exploded list may give each quantity for the whole product."""
    quantities = table.column(Name.QUANTITY)
    pairs = {
        row: (own, theirs)
        for row, at in enumerate(above)
        if at is not None and isinstance(own := quantities[row], float)
        if isinstance(theirs := quantities[at], float) and theirs not in (0, 1)
    }
    names = table.values[Name.COMPONENT]
    seen: dict[tuple[Value, Value], set[float]] = {}
    for row, at in enumerate(above):
        if at is not None and isinstance(own := quantities[row], float):
            seen.setdefault((names[at], names[row]), set()).add(own)
    said = {word for header in source.layout.block.headers.values() for word in words(header)}
    is_whole = not _WHOLE_PRODUCT.isdisjoint(said) or any(len(each) > 1 for each in seen.values())
    fits = all(
        own % 1 or math.isclose(own % theirs, 0, abs_tol=1e-9) for own, theirs in pairs.values()
    )
    if not pairs or not fits:
        return
    row, (own, theirs) = next(iter(pairs.items()))
    text = (
        f"{quoted(cell_text(names[row]))} has the quantity {own:g}, under a parent with {theirs:g}."
    )
    options = {
        "per parent": f"{own:g} in each, so {own * theirs:g} in all",
        "per product": f"{own:g} in all, so {own / theirs:g} in each",
    }
    place = (Name.QUANTITY, table.lines[row], table.origins[Name.QUANTITY])
    likeliest = "per product" if is_whole else "per parent"
    if source.ask(Doubt(BILL_QUANTITIES, "", text, options), *place, likeliest) == "per product":
        for row, (own, theirs) in pairs.items():
            table.values[Name.QUANTITY][row] = own / theirs


def settle_tops(tables: Sequence[Columnar], product: str) -> Iterator[Fault]:
    """The top rows of an indented list are products, or the parts of one that it does not list.

    ``product`` is the setting of that name.
    """
    asked = [
        n for t in tables if t.sheet in (PRODUCTS, DEMAND) for n in t.column(Name.PRODUCT) if n
    ]
    for table in (t for t in tables if t.sheet is BILL_OF_MATERIALS and Name.COMPONENT in t.values):
        if table.layout.columns.get(Name.PARENT) != LEVELS:
            continue
        parents, names = table.values[Name.PARENT], table.values[Name.COMPONENT]
        tops = [row for row, parent in enumerate(parents) if parent is None]
        if not tops:
            continue
        block, own = table.layout.block, {*parents, *names}
        label = label_above(block, _PARENT)
        outside = list(dict.fromkeys(name for name in asked if name not in own))
        title = label.text if label else outside[0] if len(outside) == 1 else None
        all_made = set(parents) >= {names[row] for row in tops}
        if all_made and (not title or {names[row] for row in tops} & {title, *asked}):
            if tops[1:] and not asked:
                cause = (
                    f"{listed([cell_text(names[row]) for row in tops])} were each taken for a "
                    "product."
                )
                remedy = "If they are the parts of one, add a row for it at level 0."
                yield table.note(tops[0], Name.COMPONENT, cause, remedy)
            table.keep([row for row, parent in enumerate(parents) if parent is not None])
        else:
            for row in tops:
                parents[row] = title or product or block.grid.sheet
