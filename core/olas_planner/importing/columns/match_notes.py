"""Telling the user what was guessed, passed over or not found."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from olas_planner.base.faults import Fault
from olas_planner.base.formatting import counted, listed
from olas_planner.base.spelling import did_you_mean, fold, folded, quoted, rows_listed
from olas_planner.importing.columns.column_match import ANY_QUANTITY
from olas_planner.importing.columns.table_kind import guess
from olas_planner.importing.columns.table_reader import Interpretation
from olas_planner.importing.columns.unused import unused_warning
from olas_planner.importing.erp.meanings import DOCUMENT_DATES, MAY_BE_PROMISED
from olas_planner.importing.erp.profiles import profiles_of
from olas_planner.importing.tables.headings import all_headings, heading_units
from olas_planner.importing.tables.layout import Layout
from olas_planner.importing.tables.titles import lead_time_unit, lines_above, scales_prices
from olas_planner.importing.values.cell_value import amount_of, cell_text
from olas_planner.importing.values.question import UNUSED
from olas_planner.workbook.column import Name
from olas_planner.workbook.sheets import BILL_OF_MATERIALS, DEMAND

_PROMISES = folded("promis, schedul, expect, requir, planned, due, prévu, erwart, geplant, termin")
_PER_PRODUCT = Name.QUANTITY_PER_PRODUCT


def missing_columns(layout: Layout) -> Iterator[Fault]:
    block = layout.block
    free = [h for c, h in block.headers.items() if h and c not in layout.columns.values()]
    for name in layout.missing:
        cause = f"This table has no column for {name}. {why_missing(layout, name)}".strip()
        fault = block.fault(
            block.header, 0, cause, f"{did_you_mean(name, free)}Add it.", warning=False
        )
        yield replace(fault, option=f'Or name it with --column "{name}=its header".')


def why_missing(layout: Layout, name: str) -> str:
    """Why a column that looks right was not taken, and where else the dates could come from."""
    taken = {c for each, c in layout.columns.items() if each != Name.CONFIRMED_DATE}
    free = [header for c, header in layout.block.headers.items() if c not in taken]
    found = []
    if name == Name.RECEIPT_DATE:
        promise = "looks like a promised date, which is no receipt."
        found += [f"{quoted(header)} {promise}" for header in free if _is_promise(header)][:1]
    elif name == Name.ORDER_DATE:
        note = "is the date of the delivery note here, not of the order."
        found += [f"{quoted(header)} {note}" for header in free if fold(header) in DOCUMENT_DATES]
    if layout.half and name.endswith("date"):
        other = "goods receipts" if layout.half == "orders" else "order lines"
        found.append(f"If the {other} are in another export, open both together.")
    return " ".join(found)


def notes_on(interpretation: Interpretation, unused: Sequence[str]) -> Iterator[Fault]:
    """For a user who has not seen how the table was read. ``unused`` are some of its headers."""
    layout = interpretation.layout
    yield from unused_warning(interpretation)
    if layout.confirmed or (layout.block.share and not layout.block.share.is_first):
        return
    if layout.sheet is None:
        if like := guess(layout.block).sheet:
            cause = f"This sheet looks like {like.name}, but was not used."
            yield _note(layout, cause, f"To use its rows, copy them to the sheet {like.name}.")
        elif sum(fold(header) in all_headings() for header in layout.block.headers.values()) > 1:
            cause = "This table was not recognised, and was not used."
            yield _note(layout, cause, "If it is an input, give it our sheet's name and headers.")
        return
    not_used = f" Not used: {listed([quoted(each) for each in unused], 6)}." if unused else ""
    if layout.block.share:
        cause = "Read as Offers, with columns of its own for each supplier."
        yield _note(layout, cause, "If that is wrong, give each offer a row.")
    elif layout.wide and layout.sheet is BILL_OF_MATERIALS:
        names = listed([layout.block.headers[c] for c in layout.wide])
        cause = f"Read as a bill of materials, with the quantities in {names}."
        yield _note(layout, cause, "If these are no products, give each offer a row.")
    elif layout.wide and layout.sheet is DEMAND:
        cause = f"Read as Demand, with a column for each due date.{not_used}"
        yield _note(layout, cause, "If that is wrong, leave this table out.")
    elif renamed := layout.renamed:
        pairs = ", ".join(f"{name} from {quoted(header)}" for name, header in renamed.items())
        kind = f"the {layout.half} of Deliveries" if layout.joined else layout.sheet.name
        cause = f"Read as {kind}, with {pairs}.{not_used}"
        yield replace(_note(layout, cause, ""), option="Change any with --column.")
    for question in interpretation.questions:
        if question.assumed and question.answer and question.topic != UNUSED:
            cause = f"{question.text} Assumed: {question.options[question.answer]}."
            option = f"{question.place.option.removesuffix('.')} to settle it."
            yield replace(question.place, cause=cause, option=option, severity="warning")
    yield from doubts_on(interpretation)


def doubts_on(interpretation: Interpretation) -> Iterator[Fault]:
    layout = interpretation.layout
    block, renamed = layout.block, layout.renamed
    if block.grid.guessed_encoding not in ("", "cp1252"):
        cause = f"The file's encoding had to be guessed ({block.grid.guessed_encoding})."
        yield _note(layout, cause, "If accents look wrong, save it as CSV UTF-8.")
    if fold(renamed.get(Name.RECEIPT_DATE, "")) in MAY_BE_PROMISED:
        cause = f"{quoted(renamed['Receipt date'])} was taken for the day the goods arrived."
        remedy = "If it is the promised date, export the receipt date instead."
        yield _note(layout, cause, remedy, column=layout.columns[Name.RECEIPT_DATE])
    if fold(renamed.get(_PER_PRODUCT, "")) in ANY_QUANTITY and _PER_PRODUCT not in layout.chosen:
        cause = f"{quoted(renamed[_PER_PRODUCT])} was taken for the units in one product."
        remedy = "If it is stock or demand, leave this table out."
        yield _note(layout, cause, remedy, column=layout.columns[_PER_PRODUCT])
    yield from _doubt_minimum(layout)
    for name, origin in layout.columns.items():
        header = layout.header(name)
        twins = [c for c, each in block.headers.items() if header and fold(each) == fold(header)]
        if len(twins) > 1:
            cause = f"Several columns are headed {quoted(header)}, and only this one was used."
            yield _note(layout, cause, "Rename the others.", column=origin)
    for profile in profiles_of(block.headers.values()):
        for headers, name, cause, remedy in profile.cautions:
            if fold(renamed.get(name, "")) in headers:
                cause = f"{quoted(renamed[name])}: {cause}"
                yield _note(layout, cause, remedy, column=layout.columns[name])
    if block.grid.strays and not layout.borrowed:
        (line, column), *more = block.grid.strays
        cause = f"Passed over, as far from the table: {counted(1 + len(more), 'stray cell')}."
        yield _note(layout, cause, "Delete it, or move it into the table.", line, column)
    aside = [line for line, why in interpretation.skipped.items() if why in ("total", "remark")]
    if not layout.borrowed:
        remarks = (cell_text(c) for line in aside[-5:] for c in block.filled(line).values())
        yield from _units_in_passing(interpretation, [*lines_above(block), *remarks])
    if aside and not layout.borrowed:
        cause = f"Passed over as totals or remarks: {rows_listed(aside)}."
        yield _note(
            layout, cause, "If they are data, fill in their required columns.", line=aside[0]
        )


def _doubt_minimum(layout: Layout) -> Iterator[Fault]:
    """A plain Qty that is the same in all of a part's offers looks like a bill of materials."""
    name, block = Name.MINIMUM_QUANTITY, layout.block
    if fold(layout.renamed.get(name, "")) not in ANY_QUANTITY or name in layout.chosen:
        return
    if (parts := layout.columns.get(Name.COMPONENT, -1)) >= 0:
        pairs = set(zip(block.cells(parts), block.cells(layout.columns[name]), strict=True))
        is_large = any((a := amount_of(cell)) and (a.with_point or 0) > 1 for _, cell in pairs)
        if is_large and len(pairs) == len(dict(pairs)):
            cause = f"{quoted(layout.header(name))} was taken for the least order at each price."
            remedy = f"If it is the units in one product, head it {_PER_PRODUCT}."
            yield _note(layout, cause, remedy, column=layout.columns[name])


def _units_in_passing(interpretation: Interpretation, texts: Sequence[str]) -> Iterator[Fault]:
    """A title or footnote may speak of only some of the rows, so it is not acted on."""
    layout = interpretation.layout
    for text in texts:
        unit = lead_time_unit(text)
        for name in layout.columns.keys() & {
            Name.QUOTED_LEAD_TIME,
            Name.LEAD_TIME,
            Name.MOST_LIKELY,
        }:
            read_as = heading_units(layout.header(name)).time or interpretation.context.period
            cells = layout.block.sample(layout.columns[name])
            is_bare = any(a and not a.units.time for a in map(amount_of, cells))
            if unit not in ("", read_as) and is_bare:
                cause = f"The sheet says {quoted(text)}, but {name} was read in {read_as}s."
                remedy = f"If that is wrong, add “({unit}s)” to its header."
                yield _note(layout, cause, remedy, column=layout.columns[name])
        if (
            scales_prices(text)
            and layout.columns.keys() & {Name.PRICE, Name.PRICE_UNIT} == {Name.PRICE}
            and not heading_units(layout.header(Name.PRICE)).per
        ):
            cause = f"The sheet says {quoted(text)}, but prices were taken as they stand."
            remedy = "If they are for several pieces, add “per 100” or the like to their header."
            yield _note(layout, cause, remedy, column=layout.columns[Name.PRICE])


def _is_promise(header: str) -> bool:
    key = fold(header)
    return key in MAY_BE_PROMISED or any(word in key for word in _PROMISES)


def _note(layout: Layout, cause: str, remedy: str, line: int = -1, column: int = 0) -> Fault:
    """At the header, unless a line is given."""
    block = layout.block
    return block.fault(block.header if line < 0 else line, column, cause, remedy, warning=True)
