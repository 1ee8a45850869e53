"""Replacing the result sheets that a workbook holds."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from datetime import date

from olas_core.watch import Watch
from olas_planner.base.table import Table
from olas_planner.export.sheets.contents import fill_contents
from olas_planner.export.sheets.summary import fill_summary
from olas_planner.export.sheets.tables import add_table_sheet
from olas_planner.export.update.annotations import Annotations
from olas_planner.export.update.formulas import referred_sheets
from olas_planner.export.update.graft import graft
from olas_planner.export.update.package import Element
from olas_planner.export.update.sheet import Place, SheetCells
from olas_planner.export.update.workbook import Workbook
from olas_planner.export.xlsx.book import Book
from olas_planner.export.xlsx.layout import start_derived_sheet
from olas_planner.report.plan.report import PlanReport
from olas_planner.workbook.results import CONTENTS, SUMMARY
from olas_planner.workbook.sheets import RESULTS_MARK

EARLIER_NOTES = "Earlier notes"
MARKED = "Its result sheets are marked as out of date."
_HELP = "How to fill in this workbook"
_OUT_OF_DATE = "OUT OF DATE: the data has changed since. Run again, and save."


def held_results(workbook: Workbook) -> dict[str, str]:
    """Each result sheet's name by its title. A copy that the user made of one is the user's."""
    titled = [(workbook.result_title(name), name) for name in workbook.worksheets]
    ranked = sorted(titled, key=lambda each: (each[0] != each[1], len(each[1])), reverse=True)
    return {title: name for title, name in ranked if title and title != _HELP}


def write_results(
    workbook: Workbook,
    report: PlanReport | None,
    tables: Sequence[Table],
    today: date,
    watch: Watch,
) -> tuple[set[str], list[str]]:
    """Returns the names of the sheets that changed, and what to tell the user."""
    held, book = held_results(workbook), Book(dates_from_1904=workbook.dates_from_1904)
    book.reserve(workbook.parts)
    by_title: dict[str, Table | None] = {SUMMARY: None} if report else {}
    by_title |= {table.title: table for table in tables}
    by_title |= {CONTENTS: None} if CONTENTS in held else {}
    names = {title: held.get(title) or book.claim(title) for title in by_title}
    notes = {name: Annotations(workbook, name, by_title.get(title)) for title, name in held.items()}
    subject, wanted = f"planned on {today}", referred_sheets(workbook)
    if report:
        fill_summary(book.add_sheet(names[SUMMARY]), report, {}, subject)
    for table in tables:
        name = names[table.title]
        add_table_sheet(book, name, (name in notes and notes[name].table) or table, subject)
    stale = [name for title, name in held.items() if title not in names]
    for title, name in held.items():
        # Deleting it would turn the user's formulas into errors for good.
        if name in stale and name.casefold() in wanted:
            start_derived_sheet(book.add_sheet(name), title, "nothing to show in this run")
    gone = [name for name in stale if name.casefold() not in wanted]
    if CONTENTS in names:
        others = [name for name in workbook.worksheets if name not in held.values()]
        _fill_contents(book, names, tables, others, subject)
    homeless = [line for name in stale for line in notes.pop(name).restore(is_gone=True)]
    graft(book, workbook, names.get(SUMMARY, ""), watch)
    homeless += [line for each in notes.values() for line in each.restore()]
    for name in gone:
        workbook.remove_sheet(name)
    told = [_keep(workbook, homeless, today)] if homeless else []
    return {*names.values(), *stale}, told


def _fill_contents(
    book: Book, names: Mapping[str, str], tables: Sequence[Table], others: list[str], subject: str
) -> None:
    results = [(names[SUMMARY], "The plan on one page.")] if SUMMARY in names else []
    results += [(names[table.title], table.note) for table in tables]
    groups = {"Results": results, "Your data": [(name, "") for name in others]}
    fill_contents(book.add_sheet(names[CONTENTS]), groups, subject)


def _keep(workbook: Workbook, lines: Sequence[Sequence[Element | str]], today: date) -> str:
    if EARLIER_NOTES not in workbook.parts:
        workbook.add_sheet(EARLIER_NOTES)
        lines = [["Your notes on rows that are no longer in the results"], *lines]
    cells = workbook.cells(EARLIER_NOTES)
    for number, line in enumerate(lines, cells.last_row + 1):
        for column, each in enumerate([str(today), *line] if line[1:] else line, 1):
            if isinstance(each, str):
                cells.write((number, column), each, 0)
            else:
                cells.put((number, column), each)
    return f"Your notes on rows that are no longer in the results are on the sheet {EARLIER_NOTES}."


def mark_out_of_date(workbook: Workbook) -> list[str]:
    """Returns what to tell the user."""
    names = held_results(workbook).values()
    for cells in map(workbook.cells, names):
        for place, cell in [each for number in range(1, 7) for each in _marks(cells, number)]:
            cells.write(place, f"{RESULTS_MARK}  ·  {_OUT_OF_DATE}", int(cell.get("s", 0)))
    return [MARKED] if names else []


def _marks(cells: SheetCells, number: int) -> list[tuple[Place, Element]]:
    row = cells.row(number).items()
    return [
        ((number, c), cell) for c, cell in row if str(cells.value(cell)).startswith(RESULTS_MARK)
    ]
