"""From files to a document, without asking anything."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from olas_core.watch import UNWATCHED, Watch
from olas_planner.base.faults import Fault, InputError
from olas_planner.base.seal import read_seal
from olas_planner.base.spelling import did_you_mean, quoted
from olas_planner.importing.columns.column_match import ColumnChoice, columns_headed
from olas_planner.importing.descriptions import descriptions_in
from olas_planner.importing.document_builder import assemble
from olas_planner.importing.formats import BusyFileError, read_grids
from olas_planner.importing.formats.grid import Grid
from olas_planner.importing.options import parse_options
from olas_planner.importing.other_files import listed_files
from olas_planner.importing.stored_plan import stored_plan
from olas_planner.importing.table_search import find_layouts
from olas_planner.importing.tables.block import SealedGrid
from olas_planner.importing.tables.layout import Layout
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import Document, InputTable, Value
from olas_planner.workbook.origin import Stamp
from olas_planner.workbook.settings import FORMAT_VERSION
from olas_planner.workbook.sheets import BILL_OF_MATERIALS, COMPONENTS, DELIVERIES, OFFERS, SETTINGS
from olas_planner.workbook.stated_version import stated_version


def load_document(
    paths: Sequence[Path | str],
    *,
    columns: Sequence[str] = (),
    settings: Sequence[str] = (),
    watch: Watch = UNWATCHED,
) -> Document:
    """``columns`` and ``settings`` are the texts of ``--column`` and ``--set``.

    Raises ``InputError`` if a file is unreadable, lacks a column or leaves a question open. A cell
    that cannot be read stays in the document as a ``BadCell``. Remembered mappings are not used.
    """
    options = parse_options(columns, settings)
    grids = read_files(paths, watch)
    if asked := [text for each, text in options.texts.items() if each.name == Name.FORMAT_VERSION]:
        stated = stated_version([[(Name.FORMAT_VERSION, *asked)]])
        grids = [replace(grid, format_version=stated) for grid in grids]
    layouts = find_layouts(grids, options.choices)
    if faults := [*_unmet(options.choices, layouts), *files_without_tables(grids, layouts)]:
        raise InputError(faults)
    only_settings = [layout for layout in layouts if layout.sheet is SETTINGS]
    period = assemble(only_settings, options.settings("day")).document.setting(Name.PERIOD)
    chosen = options.settings(period if isinstance(period, str) else "day")
    assembly = assemble(layouts, chosen, options.answers, watch)
    document = assembly.document
    # A later format may lack columns; the checks then say that it needs a newer program.
    version = document.setting(Name.FORMAT_VERSION)
    if (faults := assembly.faults) and not (
        isinstance(version, float) and version > FORMAT_VERSION
    ):
        raise InputError(faults)
    answers = [f"{topic}={answer}" for topic, answer in options.answers.items()]
    document.origin.reread = lambda copies: load_document(
        standing_in(paths, copies), columns=columns, settings=answers
    )
    return _with_named(document, options.components) if options.components else document


def standing_in(paths: Sequence[Path | str], copies: Mapping[Path, Path]) -> list[Path]:
    return [copies.get(Path(path).absolute(), Path(path)) for path in paths]


def read_files(
    paths: Sequence[Path | str], watch: Watch = UNWATCHED, beside: Sequence[Path] = ()
) -> list[Grid]:
    """The sheets of all files, except those that were read before and are given as ``beside``.

    One ``InputError`` names every file that cannot be read.
    """
    done = {path.resolve() for path in beside}
    by_place = {Path(path).resolve(): Path(path) for path in paths}
    unique = [path for place, path in by_place.items() if place not in done]
    names = [path.name for path in (*beside, *unique)]
    grids: list[Grid] = []
    faults: list[Fault] = []
    is_busy = False
    for index, path in enumerate(unique):

        def report(activity: str, share: float | None, index: int = index) -> None:
            watch(activity, None if share is None else (index + share) / len(unique))

        stamp = Stamp.of(path)
        try:
            found = read_grids(path, Watch(show=report))
        except InputError as error:
            is_busy |= isinstance(error, BusyFileError)
            faults += error.faults
            continue
        version = stated_version(grid.rows for grid in found)
        plan, others = stored_plan(found), listed_files(found)
        found = [
            replace(grid, format_version=version, stamp=stamp, stored_plan=plan, other_files=others)
            for grid in found
        ]
        if read_seal(path):
            found = [SealedGrid(**vars(grid)) for grid in found]
        if names.count(path.name) > 1:
            found = [replace(grid, file=f"{path.parent.name}/{path.name}") for grid in found]
        grids += found
    if faults:
        raise (BusyFileError if is_busy else InputError)(faults)
    return grids


def files_without_tables(grids: Sequence[Grid], layouts: Sequence[Layout]) -> Iterator[Fault]:
    for file in dict.fromkeys(grid.file for grid in grids):
        found = [layout for layout in layouts if layout.block.grid.file == file]
        if not found:
            remedy = "Open the workbook that holds the offers or deliveries."
            yield Fault("The file holds no input: it is blank, or only results.", remedy, file=file)
        elif not any(layout.sheet for layout in found):
            block = max((layout.block for layout in found), key=lambda each: len(each.body))
            headers = [quoted(header) for header in block.headers.values() if header]
            fault = block.fault(
                block.header,
                0,
                "No table of parts, prices or deliveries was recognised. The headers here are "
                + ", ".join(headers[:12])
                + (", …" if headers[12:] else "."),
                "Say which column is which.",
                warning=False,
            )
            yield replace(fault, option='Write it as in --column "Supplier=its header".')


def _unmet(choices: Sequence[ColumnChoice], layouts: Sequence[Layout]) -> Iterator[Fault]:
    for name, header in choices:
        holders = [layout for layout in layouts if columns_headed(layout.block, header)]
        option = f'--column "{name}={header}"'
        if header and not holders:
            headers = [text for layout in layouts for text in layout.block.headers.values() if text]
            remedy = did_you_mean(header, headers) + "Write the header as the file has it."
            files = ", ".join(dict.fromkeys(layout.block.grid.file for layout in layouts))
            yield Fault(f"{option}: No table has the header {quoted(header)}.", remedy, file=files)
        elif header and all(each.sheet and name not in each.columns for each in holders):
            block, sheet = holders[0].block, holders[0].sheet
            names = ", ".join(column.name for column in sheet.columns) if sheet else ""
            cause = f"{option}: This table was read as one that has no {name}."
            yield block.fault(block.header, 0, cause, f"Its columns are {names}.", warning=False)


def _with_named(document: Document, names: Sequence[str]) -> Document:
    tables = map(document.table, (DELIVERIES, OFFERS, COMPONENTS))
    known = {
        n.casefold(): n for t in tables for n in t.column(Name.COMPONENT) if isinstance(n, str)
    }
    if faults := [
        Fault(
            f'--set "Components=…": No table names the part {quoted(name)}.',
            did_you_mean(name, known.values()) + "Put a semicolon between parts.",
        )
        for name in names
        if name.casefold() not in known
    ]:
        raise InputError(faults)
    return with_components(document, {known[name.casefold()]: None for name in names})


def with_components(document: Document, quantities: Mapping[str, float | None]) -> Document:
    """With just these parts in Components. A quantity of None leaves the listed one as it is."""
    table = document.table(COMPONENTS)
    table = replace(table, rows=tuple(row for row in table.rows if row.values[0] in quantities))
    bill = document.table(BILL_OF_MATERIALS)
    document.origin.is_narrowed = bool(bill.rows) or table != document.table(COMPONENTS)
    if bill.rows:
        return document.with_table(table).with_table(_pruned(bill, set(quantities)))
    listed = set(table.column(Name.COMPONENT))
    descriptions = descriptions_in(document)
    added = (
        {Name.COMPONENT: n, Name.DESCRIPTION: descriptions.get(n)}
        for n in quantities
        if n not in listed
    )
    table = table.with_rows_added(*added)
    changes = {
        (row, COMPONENTS.index(Name.QUANTITY_PER_PRODUCT)): quantity
        for row, name in enumerate(table.column(Name.COMPONENT))
        if (quantity := quantities[str(name)]) is not None
    }
    return document.with_table(table.with_values(changes))


def _pruned(bill: InputTable, wanted: set[Value]) -> InputTable:
    """With just the rows that lead down to these parts."""
    while not wanted >= (above := {row.values[0] for row in bill.rows if row.values[1] in wanted}):
        wanted |= above
    return replace(bill, rows=tuple(row for row in bill.rows if row.values[1] in wanted))
