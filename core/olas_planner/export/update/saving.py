"""Saving a document and its results into the workbook that it came from, or else beside it."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import replace
from io import BytesIO
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple
from zipfile import BadZipFile

from olas_core.watch import UNWATCHED, Watch
from olas_planner.base.atomic import (
    ChangedOnDiskError,
    SaveError,
    check_writable,
    explained,
    replacing,
)
from olas_planner.base.faults import InputError
from olas_planner.base.seal import Purpose, WouldLoseError, check_replaceable
from olas_planner.edits.differences import differences, headings
from olas_planner.export.results import write_selection
from olas_planner.export.save import save_document
from olas_planner.export.selection import Selection
from olas_planner.export.update.formulas import recalculate
from olas_planner.export.update.input_cells import write_inputs
from olas_planner.export.update.result_sheets import (
    MARKED,
    held_results,
    mark_out_of_date,
    write_results,
)
from olas_planner.export.update.sheet import Place
from olas_planner.export.update.workbook import NotInPlace, Workbook
from olas_planner.importing.load import load_document
from olas_planner.importing.other_files import other_files_tables
from olas_planner.report.plan.changes import stored_lines
from olas_planner.workbook.document import BadCell, Document, InputTable, Row, own_workbook
from olas_planner.workbook.origin import Stamp
from olas_planner.workbook.sheets import SHEETS


class Saved(NamedTuple):
    path: Path
    notes: tuple[str, ...] = ()
    """What the user may not expect."""
    moved_on: Document | None = None
    """The workbook's data, where its formulas have changed other inputs in turn."""

    @property
    def is_news(self) -> bool:
        """Whether the notes are worth an interruption."""
        return bool(set(self.notes) - {MARKED})


def update(document: Document, results: Selection | None, watch: Watch = UNWATCHED) -> Saved:
    """Raises ``SaveError``. The document's origin then tells of the saved file."""
    stamp = own_workbook(document)
    if stamp is None:
        raise SaveError("The data does not come from a file.", "Export it instead.", retry=False)
    try:
        if not stamp.is_workbook:
            raise NotInPlace("only xlsx and xlsm files can hold results")
        if document.origin.is_narrowed:
            raise NotInPlace("only some of its parts were picked")
        with TemporaryDirectory(prefix="olas-", ignore_cleanup_errors=True) as folder:
            return _in_place(document, results, stamp, stamp.path, Path(folder), watch)
    except NotInPlace as reason:
        path = _beside(stamp.path, "results" if results else "inputs")
        save_as_new(document, results, path, watch)
        note = f"{stamp.path.name} was left as it is: {reason}. Saved as {path.name}, beside it."
        return Saved(path, (note,))
    except OSError as error:
        raise explained(error, stamp.path) from error


def save_as(document: Document, results: Selection | None, path: Path, watch: Watch) -> Saved:
    """A copy of the user's workbook where that can be, with its formulas and formats."""
    stamp = own_workbook(document)
    if stamp and stamp.path.resolve() == path.resolve():
        return update(document, results, watch)
    is_whole = len(document.origin.stamps) == 1 and not document.origin.is_narrowed
    if (
        stamp
        and is_whole
        and stamp.path.suffix.lower() == path.suffix.lower()
        and not path.exists()
    ):
        with suppress(NotInPlace, ChangedOnDiskError), TemporaryDirectory(prefix="olas-") as folder:
            saved = _in_place(document, results, stamp, path, Path(folder), watch)
            _adopt(document, path)
            return saved
    path = path.with_suffix(".xlsx")
    save_as_new(document, results, path, watch)
    return Saved(path)


def save_as_new(document: Document, results: Selection | None, path: Path, watch: Watch) -> None:
    if results:
        write_selection(path, document, *results.worked_out(watch), watch)
    else:
        save_document(document, path, watch)
    _adopt(document, path)


def _adopt(document: Document, path: Path) -> None:
    """From now on, saving goes to this file."""
    vars(document.origin).update(vars(load_document([path]).origin))


def _beside(path: Path, purpose: Purpose) -> Path:
    """An earlier one is replaced, unless it has been worked in since."""
    for number in count(1):
        name = path.with_name(f"{path.stem} plan{f' {number}' * (number > 1)}.xlsx")
        with suppress(WouldLoseError):
            check_replaceable(name, purpose)
            break
    return name


def _in_place(
    document: Document,
    results: Selection | None,
    stamp: Stamp,
    target: Path,
    folder: Path,
    watch: Watch,
) -> Saved:
    origin = document.origin
    file = next(name for name, each in origin.stamps.items() if each == stamp)
    check_writable(target)
    _check_unchanged(stamp)
    try:
        workbook = Workbook(BytesIO(stamp.path.read_bytes()))
    except (BadZipFile, IndexError) as error:
        raise NotInPlace("it is no xlsx workbook, whatever its name says") from error
    edited, reread, told = write_inputs(workbook, file, document, watch), None, []
    if edited and origin.reread:
        calculated = recalculate(workbook, edited, (), folder)
        (folder / stamp.path.name).write_bytes(workbook.to_bytes())
        with suppress(InputError):
            reread = origin.reread({stamp.path: folder / stamp.path.name})
        if not _reads_back(document, reread, calculated):
            told, results = ["Its formulas have changed other inputs in turn."], None
    moved_on, report = reread if told else None, None
    if results:
        report, tables = results.worked_out(watch, held_results(workbook))
        tables += other_files_tables(document.imports, file)
        sheets, told = write_results(workbook, report, tables, results.study.today, watch)
        recalculate(workbook, {}, sheets, folder)
    elif edited:
        told += mark_out_of_date(workbook)
    content = workbook.to_bytes()
    with replacing(target, lambda: _check_unchanged(stamp)) as new:
        new.write(content)
    origin.stamps = {**origin.stamps, file: Stamp.of_content(target, content)}
    origin.tables = reread.origin.tables if reread else origin.tables
    origin.plan = stored_lines(report) if report else origin.plan
    return Saved(target, tuple(told), moved_on and replace(moved_on, origin=origin))


def _check_unchanged(stamp: Stamp) -> None:
    if Stamp.of(stamp.path) != stamp:
        raise ChangedOnDiskError(stamp.path)


def _reads_back(
    document: Document, reread: Document | None, calculated: Mapping[str, Collection[Place]]
) -> bool:
    """False if only cells with formulas differ. Any other difference raises ``NotInPlace``."""
    if reread is None:
        raise NotInPlace("its layout cannot take these changes")
    is_same = True
    for sheet in SHEETS:
        theirs = reread.table(sheet)
        edits = differences(_without_places(theirs), _without_places(document.table(sheet)))
        columns = headings(theirs)
        places = [
            (source.sheet, (line + 1, (source.columns[columns.index(heading)] or 0) + 1))
            if heading in columns and source
            else None
            for at, cells in edits.changed.items()
            for _, source, line in [theirs.rows[at]]
            for heading, value in cells.items()
            if not (heading[0] or isinstance(value, BadCell))
        ]
        is_explained = all(each and each[1] in calculated.get(each[0], ()) for each in places)
        if edits.added or edits.removed or not is_explained:
            raise NotInPlace(f"its layout cannot take the changes to {sheet.name}")
        is_same &= not places
    return is_same


def _without_places(table: InputTable) -> InputTable:
    return replace(table, rows=tuple(Row(row.values) for row in table.rows))
