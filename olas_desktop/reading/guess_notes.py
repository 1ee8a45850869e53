"""Telling the user what was guessed, passed over or not found."""

from __future__ import annotations

from collections.abc import Iterator
from difflib import get_close_matches

from olas_desktop.faults import Fault
from olas_desktop.reading.guessing import MAY_BE_PROMISED, guess
from olas_desktop.reading.headings import all_headings
from olas_desktop.reading.interpreting import Interpretation
from olas_desktop.reading.layout import Layout
from olas_desktop.reading.spelling import did_you_mean, fold, folded, quoted

_PROMISES = folded("promis, schedul, expect, confirm, requir, plan, due, prévu, termin")


def missing_columns(layout: Layout) -> Iterator[Fault]:
    block = layout.block
    free = [h for c, h in block.headers.items() if h and c not in layout.columns.values()]
    for name in layout.missing:
        cause = f"This table has no column for {name}."
        promised = [header for header in free if _is_promise(header)]
        if name == "Receipt date" and promised:
            cause += f" {quoted(promised[0])} looks like a promised date, which is no receipt."
        remedy = f'{did_you_mean(name, free)}Add it, or name it with --column "{name}=its header".'
        yield block.fault(block.header, 0, cause, remedy, warning=False)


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
        cause = f"Read as {layout.sheet.name}, with {pairs}."
        yield _note(layout, cause, "Change any with --column.")
    yield from doubts_on(interpretation)


def doubts_on(interpretation: Interpretation) -> Iterator[Fault]:
    layout = interpretation.layout
    block, renamed = layout.block, layout.renamed
    if block.grid.guessed_encoding not in ("", "cp1252"):
        cause = f"The file's encoding had to be guessed ({block.grid.guessed_encoding})."
        yield _note(layout, cause, "If accents look wrong, save it as CSV UTF-8.")
    if fold(renamed.get("Receipt date", "")) in MAY_BE_PROMISED:
        cause = f"{quoted(renamed['Receipt date'])} was taken for the day the goods arrived."
        remedy = "If it is the promised date, export the receipt date instead."
        yield _note(layout, cause, remedy, column=layout.columns["Receipt date"])
    for name, origin in layout.columns.items():
        header = layout.header(name)
        twins = [c for c, each in block.headers.items() if header and fold(each) == fold(header)]
        if len(twins) > 1:
            cause = f"Several columns are headed {quoted(header)}, and only this one was used."
            yield _note(layout, cause, "Rename the others.", column=origin)
    yield from _near_misses(layout)
    aside = [line for line, why in interpretation.skipped.items() if why in ("total", "remark")]
    if aside and not layout.borrowed:
        rows = ", ".join(str(line + 1) for line in aside[:5]) + (", …" if aside[5:] else "")
        cause = f"Passed over as totals or remarks: {len(aside):,} of the rows ({rows})."
        yield _note(
            layout, cause, "If they are data, fill in their required columns.", line=aside[0]
        )


def _near_misses(layout: Layout) -> Iterator[Fault]:
    """A misspelt optional column would otherwise give way to its default unnoticed."""
    if layout.sheet is None or layout.borrowed:
        return
    lacking = {fold(c.name): c.name for c in layout.sheet.columns if c.name not in layout.columns}
    for origin, header in layout.block.headers.items():
        if origin in layout.columns.values() or origin in layout.wide:
            continue
        near = get_close_matches(fold(header), lacking, n=1, cutoff=0.8)
        near += [key for key in lacking if len(key) > 8 and key in fold(header)]
        if near:
            name = lacking[near[0]]
            cause = f"The column {quoted(header)} is kept, but not used."
            yield _note(layout, cause, f"If it holds {name}, give it that name.", column=origin)


def _is_promise(header: str) -> bool:
    key = fold(header)
    return key in MAY_BE_PROMISED or any(word in key for word in _PROMISES)


def _note(layout: Layout, cause: str, remedy: str, line: int = -1, column: int = 0) -> Fault:
    """At the header, unless a line is given."""
    block = layout.block
    return block.fault(block.header if line < 0 else line, column, cause, remedy, warning=True)
