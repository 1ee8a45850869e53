"""Telling the user what was guessed, passed over or not found."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from difflib import get_close_matches

from olas_planner.base.faults import Fault
from olas_planner.base.spelling import did_you_mean, fold, folded, quoted, rows_listed, words
from olas_planner.importing.columns.column_match import ANY_QUANTITY, candidates, guess
from olas_planner.importing.columns.table_reader import Interpretation
from olas_planner.importing.erp.dialects import DOCUMENT_DATES, MAY_BE_PROMISED
from olas_planner.importing.tables.headings import all_headings, heading_units, is_of_order_lines
from olas_planner.importing.tables.layout import Layout
from olas_planner.importing.tables.titles import lead_time_unit, lines_above, scales_prices
from olas_planner.importing.values.cell_value import amount_of, cell_text
from olas_planner.workbook.column import Name

_PROMISES = folded("promis, schedul, expect, requir, planned, due, prévu, erwart, geplant, termin")
_PER_PRODUCT = Name.QUANTITY_PER_PRODUCT
_PRICE_WORDS = folded("price, prix, preis")
_NO_RIVALS = folded("unit, unité, base, list, total, sales, selling, vente")


def missing_columns(layout: Layout) -> Iterator[Fault]:
    block = layout.block
    free = [h for c, h in block.headers.items() if h and c not in layout.columns.values()]
    for name in layout.missing:
        cause = f"This table has no column for {name}. {why_missing(layout, name)}".strip()
        remedy = f'{did_you_mean(name, free)}Add it, or name it with --column "{name}=its header".'
        yield block.fault(block.header, 0, cause, remedy, warning=False)


def why_missing(layout: Layout, name: str) -> str:
    """Why a column that looks right was not taken, and where else the dates could come from."""
    free = [h for c, h in layout.block.headers.items() if c not in layout.columns.values()]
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


def notes_on(interpretation: Interpretation) -> Iterator[Fault]:
    """For a user who has not seen how the table was read."""
    layout = interpretation.layout
    if layout.confirmed:
        return
    if layout.sheet is None:
        if like := guess(layout.block).sheet:
            cause = f"This sheet looks like {like.name}, but was not used."
            yield _note(layout, cause, f"To use its rows, copy them to the sheet {like.name}.")
        elif sum(fold(header) in all_headings() for header in layout.block.headers.values()) > 1:
            cause = "This table was not recognised, and was not used."
            yield _note(layout, cause, "If it is an input, give it our sheet's name and headers.")
        return
    if renamed := layout.renamed:
        pairs = ", ".join(f"{name} from {quoted(header)}" for name, header in renamed.items())
        kind = f"the {layout.half} of Deliveries" if layout.joined else layout.sheet.name
        cause = f"Read as {kind}, with {pairs}."
        yield _note(layout, cause, "Change any with --column.")
    for question in interpretation.questions:
        if question.assumed and question.answer:
            cause = f"{question.text} Assumed: {question.options[question.answer]}."
            remedy = f"{question.place.remedy.removesuffix('.')} to settle it."
            yield replace(question.place, cause=cause, remedy=remedy, severity="warning")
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
    for name, origin in layout.columns.items():
        header = layout.header(name)
        twins = [c for c, each in block.headers.items() if header and fold(each) == fold(header)]
        if len(twins) > 1:
            cause = f"Several columns are headed {quoted(header)}, and only this one was used."
            yield _note(layout, cause, "Rename the others.", column=origin)
    yield from _near_misses(layout)
    yield from _rival_prices(layout)
    aside = [line for line, why in interpretation.skipped.items() if why in ("total", "remark")]
    if not layout.borrowed:
        remarks = (cell_text(c) for line in aside[-5:] for c in block.filled(line).values())
        yield from _units_in_passing(interpretation, [*lines_above(block), *remarks])
    if aside and not layout.borrowed:
        cause = f"Passed over as totals or remarks: {rows_listed(aside)}."
        yield _note(
            layout, cause, "If they are data, fill in their required columns.", line=aside[0]
        )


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


def _near_misses(layout: Layout) -> Iterator[Fault]:
    """A misspelt optional column would otherwise give way to its default unnoticed."""
    if layout.sheet is None or layout.borrowed:
        return
    lacking = {fold(c.name): c.name for c in layout.sheet.columns if c.name not in layout.columns}
    for origin, header in layout.block.headers.items():
        if origin in layout.columns.values() or origin in layout.wide or is_of_order_lines(header):
            continue
        near = get_close_matches(fold(header), lacking, n=1, cutoff=0.85)
        near += [key for key in lacking if len(key) > 8 and key in fold(header)]
        if near:
            name = lacking[near[0]]
            cause = f"The column {quoted(header)} is kept, but not used."
            yield _note(layout, cause, f"If it holds {name}, give it that name.", column=origin)


def _rival_prices(layout: Layout) -> Iterator[Fault]:
    """Such as a second currency, or quantity breaks laid out side by side."""
    if (
        not layout.sheet
        or Name.PRICE not in layout.columns.keys() - layout.chosen
        or layout.has_our_name
    ):
        return
    block = layout.block
    known = {c for name, c in candidates(block, layout.sheet) if name == Name.PRICE}
    rivals = [
        quoted(header)
        for c, header in block.headers.items()
        if c in known or (_PRICE_WORDS & set(words(header)) and not _NO_RIVALS & set(words(header)))
        if c not in layout.columns.values() and any(map(amount_of, block.sample(c)))
    ]
    if rivals:
        used = quoted(layout.header(Name.PRICE))
        cause = f"Prices come from {used}, not from {' or '.join(rivals[:3])}."
        remedy = "Check that it is what you pay for one unit."
        yield _note(layout, cause, remedy, column=layout.columns[Name.PRICE])


def _is_promise(header: str) -> bool:
    key = fold(header)
    return key in MAY_BE_PROMISED or any(word in key for word in _PROMISES)


def _note(layout: Layout, cause: str, remedy: str, line: int = -1, column: int = 0) -> Fault:
    """At the header, unless a line is given."""
    block = layout.block
    return block.fault(block.header if line < 0 else line, column, cause, remedy, warning=True)
