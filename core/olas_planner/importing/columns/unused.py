"""Which of a table's columns were used, and which of the others may bear on the plan."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from datetime import date
from difflib import get_close_matches

from olas_planner.base.faults import Fault, cell_name
from olas_planner.base.spelling import fold, folded, quoted, tidy, words
from olas_planner.importing.columns.table_reader import Interpretation
from olas_planner.importing.erp.flags import flag_columns
from olas_planner.importing.erp.statuses import Status, says_withdrawn, status_of
from olas_planner.importing.formats.grid import Cell
from olas_planner.importing.tables.block import is_blank
from olas_planner.importing.tables.headings import heading_keys, heading_units
from olas_planner.importing.tables.kinds import NAME_LISTS
from olas_planner.importing.tables.layout import Layout
from olas_planner.importing.values.cell_value import amount_of, cell_text
from olas_planner.importing.values.dates import date_readings
from olas_planner.importing.values.question import IGNORE, UNUSED, Question
from olas_planner.importing.values.units import currency_of, time_unit_of
from olas_planner.workbook.column import Name
from olas_planner.workbook.import_record import ColumnUse, TableUse
from olas_planner.workbook.sheets import (
    BILL_OF_MATERIALS,
    COMPONENTS,
    DELIVERIES,
    OFFERS,
    OPEN_ORDERS,
    STOCK_LIST,
    SUPPLIERS,
)

_PRICE, _QUANTITY, _TIME, _VALIDITY = "price", "quantity", "time", "validity"
_STEMS = {
    _PRICE: folded(
        "price, cost, preis, kosten, prix, coût, precio, coste, prezzo, preço, prijs, surcharge, "
        "zuschlag, premium, fee, fees, charge, freight, fracht, shipping, duty, zoll, tariff, "
        "douane, "
        "discount, rabatt, remise, rebate, descuento, sconto, tooling, werkzeug, nre, exchange, "
        "fx, "
        "kurs, 价, 価, 费"
    ),
    _QUANTITY: folded(
        "qty, quantity, quantité, menge, cantidad, quantità, moq, minimum, mindest, pack, "
        "multiple, "
        "lot, batch, scrap, ausschuss, yield, factor, faktor, conversion, usage, stock, hand, "
        "bestand, reserved, allocated, capacity, 数量"
    ),
    _TIME: folded(
        "lead, lt, days, weeks, time, tage, wochen, zeit, frist, dauer, jours, semaines, délai, "
        "plazo, días, giorni, prazo, transit, delay, buffer, offset, 交期, 納期"
    ),
    _VALIDITY: folded(
        "valid, expir, gültig, until, effective, start, starts, end, ends, ending, vigencia, "
        "scadenza, 有效"
    ),
}
_BEARINGS = {
    OFFERS.name: (_PRICE, _QUANTITY, _TIME, _VALIDITY),
    COMPONENTS.name: (_QUANTITY, _TIME, _VALIDITY),
    BILL_OF_MATERIALS.name: (_QUANTITY, _VALIDITY),
    SUPPLIERS.name: (_PRICE, _TIME),
    DELIVERIES.name: (_PRICE,),
    STOCK_LIST.name: (_QUANTITY,),
}
"""What an unused column of each sheet could change. A past order's other figures change nothing."""
_COULD_BE = {
    _PRICE: (Name.PRICE, Name.FREIGHT, Name.ORDER_COST, Name.DUTY, Name.SWITCHING_COST),
    _QUANTITY: (
        Name.MINIMUM_QUANTITY,
        Name.ORDER_MULTIPLE,
        Name.PRICE_UNIT,
        Name.QUANTITY_PER_PRODUCT,
        Name.STOCK,
    ),
    _TIME: (Name.QUOTED_LEAD_TIME, Name.TRANSIT_TIME, Name.HANDLING_TIME),
    _VALIDITY: (Name.VALID_FROM, Name.VALID_TO),
}
_HARMLESS = folded(
    "total, value, amount, sum, extended, gesamt, wert, montant, list, sales, selling, retail, "
    "target, budget, old, previous, last, annual, yearly, saving, savings, tax, vat, mwst, tva, "
    "centre, center, kostenstelle, number, no, nr, id, code, created, modified, updated, changed, "
    "group, type, base, unit, unité, rank, score, weight, payment, terms"
)
_OF_THE_BOOKS = folded("company, local, home, base, reporting, functional, lcy, hauswährung")
_STRUCTURE = folded("parent, assembly, baugruppe, finished, alternative, substitute, phantom")
_INCOTERM = re.compile(r"(EXW|FCA|FAS|FOB|CFR|CIF|CPT|CIP|DAP|DPU|DDP)\b")
_CONDITION = re.compile(
    r"\b(valid (until|till|to|through)|expire[sd]|g[üu]ltig bis|valable jusqu|moq|mindest\w+|zzgl"
    r"|min(\.|imum)? order|surcharge|(plus|excl\.?|excluding) (freight|shipping|duty|tooling))",
    re.IGNORECASE,
)
"""In a remark beside a price."""
_LEAST_VALUE = folded("Minimum order value, Min order value, MOV, Mindestbestellwert")
_LONGEST_STEM_TO_STAND_ALONE = 4


def record_uses(
    interpretations: Sequence[Interpretation], ignored: Collection[str]
) -> list[TableUse]:
    """Also asks about each unused column that may matter, unless its header is ``ignored``."""
    by_table = defaultdict(list)
    for each in interpretations:
        block = each.layout.block
        by_table[id(block.grid), block.header, block.columns].append(each)
    ignored = set(map(fold, ignored))
    return [_record(readings, ignored) for readings in by_table.values()]


def _record(readings: Sequence[Interpretation], ignored: Collection[str]) -> TableUse:
    first = readings[0]
    block, sheet = replace(first.layout.block, view=None), first.layout.sheet
    used: dict[int, str] = {}
    for each in reversed(readings):
        used |= each.decisive | each.absorbed
        if each.layout.wide:
            used |= dict.fromkeys(each.layout.wide, each.layout.spread[1])
        used |= {c: purpose for table in each.tables for c, purpose in table.served.items()}
        used |= {c: name for name, c in each.layout.columns.items()}
    columns = []
    for c, header in block.headers.items():
        if c not in used and (not header and not block.sample(c)):
            continue
        is_asked = (
            sheet and sheet not in NAME_LISTS and c not in used and fold(header) not in ignored
        )
        doubt = _ask(first, c, header) if is_asked else ""
        columns.append(ColumnUse(cell_name(0, c)[:-1], header, used.get(c, ""), doubt))
    return TableUse(
        block.grid.file, block.grid.sheet, sheet.name if sheet else "", tuple(columns), block.header
    )


def _ask(source: Interpretation, origin: int, header: str) -> str:
    """The doubt, unless there is none or the user has settled it."""
    layout = source.layout
    doubt, meant = _doubt(layout, origin, header)
    if not doubt:
        return ""
    answer = layout.answers.get((UNUSED, header))
    options = {IGNORE: "It does not matter"} | {name: f"It holds {name}" for name in meant}
    text = f"The column {quoted(header)} is not used, but {doubt}."
    place = layout.block.fault(layout.block.header, origin, text, "", warning=True)
    source.questions.append(Question(UNUSED, header, text, options, IGNORE, place, not answer))
    return "" if answer else doubt


def _doubt(layout: Layout, origin: int, header: str) -> tuple[str, list[str]]:
    """The end of a sentence, and those of our columns that it could be."""
    assert layout.sheet
    cells = [cell for cell in dict.fromkeys(layout.block.cells(origin)) if not is_blank(cell)]
    if not cells or (origin in dict(flag_columns(layout)) and not layout.is_format_1):
        return "", []
    ours = layout.sheet.columns_in(layout.block.grid.format_version)
    lacking = {fold(c.name): c.name for c in ours if c.name not in layout.columns}
    if layout.is_format_1 and any(
        fold(header) == fold(c.name) for c in layout.sheet.columns[len(ours) :]
    ):
        return "format 2 would read it, once you set Format version to 2", []
    near = get_close_matches(fold(header), lacking, n=1, cutoff=0.85)
    near += [key for key in lacking if len(key) > 8 and key in fold(header)]
    if near and "/" not in header:
        return f"may be {lacking[near[0]]}", [lacking[near[0]]]
    doubt, names = _by_cells(layout, header, cells) or _by_header(layout, header, cells) or ("", ())
    return doubt, [name for name in names if name in lacking.values() or name == Name.PRICE]


def _by_cells(layout: Layout, header: str, cells: list[Cell]) -> tuple[str, Sequence[str]] | None:
    texts = [tidy(cell) for cell in cells[:500] if isinstance(cell, str)]
    sheet, said = layout.sheet, set(words(header))
    if sheet in (OFFERS, DELIVERIES) and len(texts) == len(cells) and all(map(currency_of, texts)):
        is_known = Name.CURRENCY in layout.columns or (said & _OF_THE_BOOKS and not texts[1:])
        return None if is_known else (f"holds currencies ({', '.join(texts[:3])})", [Name.CURRENCY])
    if sheet in (DELIVERIES, OPEN_ORDERS):
        void = (Status.CANCELLED, Status.RETURN, Status.REVERSAL, Status.UNSENT)
        # In a reference or an amount, digits that spell a movement type are chance.
        wordy = (text for text in texts if 3 < len(text) < 30 and not any(map(str.isdigit, text)))
        marks = [text for text in wordy if status_of(text) in void]
    else:
        marks = [text for text in texts if says_withdrawn(text)]
    if marks:
        return f"says {quoted(marks[0])}", [Name.STATUS]
    if sheet is OFFERS:
        terms = sorted({found[0] for text in texts if (found := _INCOTERM.match(text))})
        if terms[1:] and layout.columns.keys().isdisjoint({Name.FREIGHT, Name.DUTY}):
            return f"says that prices are on different terms ({', '.join(terms)})", ()
        if condition := next(filter(_CONDITION.search, texts), None):
            return f"says {quoted(condition)}", ()
    if _TIME in _BEARINGS.get(sheet.name if sheet else "", ()) and not said & _HARMLESS:
        timed = [c for c in cells[:50] if (a := amount_of(c)) and a.units.time]
        timed += [text for text in texts[:50] if len(text) > 1 and time_unit_of(text)]
        if 2 * len(timed) > len(cells[:50]):
            return f"holds times ({cell_text(timed[0])})", _COULD_BE[_TIME]
    return None


def _by_header(layout: Layout, header: str, cells: list[Cell]) -> tuple[str, Sequence[str]] | None:
    assert layout.sheet
    said = set(words(header))
    if layout.sheet in (OFFERS, COMPONENTS, BILL_OF_MATERIALS) and said & _STRUCTURE and cells[1:]:
        return "may bear on which parts a product needs", ()
    if layout.sheet in (OFFERS, SUPPLIERS) and _LEAST_VALUE & heading_keys(header) and any(cells):
        return f"may bear on {_QUANTITY}", ()
    if said & _HARMLESS - ({"unit", "unité"} if fold(header).startswith("unit") else set()):
        return None
    figures = [a.with_point or a.with_comma for c in cells[:50] if (a := amount_of(c))]
    is_dated = any(
        isinstance(c, date) or date_readings(tidy(cell_text(c)))
        for c in cells[:50]
        if isinstance(c, str | date)
    )
    for topic in _BEARINGS.get(layout.sheet.name, ()):
        units = heading_units(header)
        is_named = any(_has_stem(word, _STEMS[topic]) for word in said) or bool(
            {_PRICE: units.currency, _TIME: units.time}.get(topic)
        )
        neutral = (0, None, 1) if topic == _QUANTITY else (0, None)
        tells = is_dated if topic == _VALIDITY else any(each not in neutral for each in figures)
        if is_named and tells:
            return f"may bear on {topic}", _COULD_BE[topic]
    return None


def _has_stem(word: str, stems: frozenset[str]) -> bool:
    long = (s for s in stems if len(s) > _LONGEST_STEM_TO_STAND_ALONE or not s.isascii())
    return (
        word in stems or (word.endswith("zeit") and "zeit" in stems) or any(s in word for s in long)
    )


def unused_warning(interpretation: Interpretation) -> Iterator[Fault]:
    """One for all of a table's open questions of this kind."""
    asked = [q for q in interpretation.questions if q.topic == UNUSED and q.assumed]
    if asked:
        more = (
            q.text.removeprefix("The column ").replace(" is not used, but", "") for q in asked[1:]
        )
        yield replace(
            asked[0].place,
            cause=" Likewise, ".join(filter(None, (asked[0].text, " ".join(more)))),
            remedy="If it matters, give it our column's name. If not, list it in the setting "
            f"{Name.IGNORED_COLUMNS}.",
            option=f'Or use --column, or --set "{Name.IGNORED_COLUMNS}='
            f'{";".join(q.column for q in asked)}".',
        )
