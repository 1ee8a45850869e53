"""An import that the user can still correct. Immutable, so that a worker can read it safely."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from olas_core.watch import UNWATCHED, Watch
from olas_planner.base.faults import InputError
from olas_planner.importing.columns.column_match import columns_headed, lay_out
from olas_planner.importing.columns.table_kind import guess
from olas_planner.importing.document_builder import Assembly, assemble
from olas_planner.importing.erp.order_join import paired
from olas_planner.importing.load import (
    files_without_tables,
    load_document,
    read_files,
    standing_in,
    with_components,
)
from olas_planner.importing.table_search import find_layouts
from olas_planner.importing.tables.layout import Layout
from olas_planner.importing.values.cell_value import cell_text
from olas_planner.importing.values.question import IGNORE, UNUSED, Question
from olas_planner.workbook.column import Name, Sheet
from olas_planner.workbook.document import Document, Value
from olas_planner.workbook.sheets import BILL_OF_MATERIALS, SETTINGS


@dataclass(frozen=True)
class Draft:
    layouts: tuple[Layout, ...] = ()
    settings: Mapping[str, Value] = field(default_factory=dict)
    """They take the place of those in the files."""
    components: Mapping[str, float | None] | None = None
    """The picked parts with their quantities; None leaves the choice to the files."""
    paths: tuple[Path, ...] = ()

    @property
    def is_in_our_format(self) -> bool:
        """Whether nothing had to be guessed."""
        used = [layout for layout in self.layouts if layout.sheet]
        files = {layout.block.grid.file for layout in self.layouts}
        return (
            any(layout.sheet is SETTINGS for layout in used)
            and files == {layout.block.grid.file for layout in used}
            and all(each.has_our_name and not (each.renamed or each.missing) for each in used)
        )

    def assemble(self, watch: Watch = UNWATCHED) -> Assembly:
        """Without the choice of components, which is made from its result."""
        return assemble(self.layouts, self.settings, watch=watch)

    def plain_document(self, watch: Watch = UNWATCHED) -> Document | None:
        """None unless the files are in our format and leave nothing to ask."""
        assembly = self.assemble(watch) if self.is_in_our_format else None
        if assembly is None or assembly.faults:
            return None
        assembly.document.origin.reread = lambda copies: load_document(
            standing_in(self.paths, copies)
        )
        return assembly.document

    def document(self, watch: Watch = UNWATCHED) -> Document:
        """As the user has confirmed it."""
        seen = tuple(replace(layout, confirmed=True) for layout in self.layouts)
        document = replace(self, layouts=seen).assemble(watch).document
        document.origin.reread = self._reread
        answers = (each for layout in self.layouts for each in layout.answers.items())
        if ignored := [header for (topic, header), _ in answers if topic == UNUSED]:
            known = cell_text(document.setting(Name.IGNORED_COLUMNS)).split(";")
            names = dict.fromkeys(filter(None, map(str.strip, (*known, *ignored))))
            document = document.with_setting(Name.IGNORED_COLUMNS, "; ".join(names))
        if self.components is None or document.table(BILL_OF_MATERIALS).rows:
            return document
        return with_components(document, self.components)

    def _reread(self, copies: Mapping[Path, Path]) -> Document:
        """With the user's corrections to the tables that still stand where they stood."""

        def place(layout: Layout) -> tuple[object, ...]:
            block = layout.block
            return (
                block.grid.file,
                block.grid.sheet,
                block.columns.start,
                layout.borrowed,
                bool(block.share),
            )

        corrected = {place(each): each for each in self.layouts if each.chosen or each.answers}
        fresh, layouts = Draft().with_files(standing_in(self.paths, copies)), []
        for new in fresh.layouts:
            old = corrected.get(place(new))
            block = old and replace(new.block, header=old.block.header)
            if old and block and old.block.headers.items() <= block.headers.items():
                added = {n: c for n, c in new.columns.items() if c not in old.block.headers}
                new = replace(old, block=block, columns={**added, **old.columns})
            layouts.append(new)
        return fresh.with_layouts(layouts).document()

    def with_files(self, paths: Sequence[Path | str], watch: Watch = UNWATCHED) -> Draft:
        """With our best guesses for all tables, as if these files had been opened with the rest.

        Raises ``InputError`` if a file is unreadable or all are blank.
        """
        old = {id(each.block.grid): each.block.grid for each in self.layouts}
        grids = read_files(paths, watch, self.paths)
        watch("Looking for tables", None)
        layouts = find_layouts([*old.values(), *grids])
        if grids and all(id(each.block.grid) in old for each in layouts):
            raise InputError(files_without_tables(grids, layouts))
        return Draft(tuple(layouts), paths=(*self.paths, *map(Path, paths)))

    def with_corrections(self, guessed: Draft, corrected: Draft) -> Draft:
        """With what the user changed in a draft of fewer files."""

        def place(layout: Layout) -> tuple[object, ...]:
            block = layout.block
            return id(block.grid), tuple(block.headers), block.rows, layout.borrowed

        pairs = zip(guessed.layouts, corrected.layouts, strict=True)
        changed = {place(old): new for old, new in pairs if new != old}
        return self.with_layouts([changed.get(place(each), each) for each in self.layouts])

    def with_layouts(self, layouts: Sequence[Layout]) -> Draft:
        return replace(self, layouts=tuple(paired(layouts)))

    def with_sheet(self, index: int, sheet: Sheet | None) -> Draft:
        block = self.layouts[index].block
        return self._with(index, lay_out(block, sheet) if sheet else Layout(block, None))

    def with_header(self, index: int, line: int) -> Draft:
        """``line`` counts from 0."""
        old = self.layouts[index]
        rows = range(min(old.block.rows.start, line), max(old.block.rows.stop, line + 1))
        block = replace(old.block, header=line, rows=rows, headless=False)
        return self._with(index, lay_out(block, old.sheet) if old.sheet else guess(block))

    def with_column(self, index: int, name: str, origin: int | None) -> Draft:
        """A column of the file leaves whatever it stood for before.

        Only a Price unit may share its column, as the quantity does where prices are line totals.
        """
        old = self.layouts[index]
        columns = {
            n: c
            for n, c in old.columns.items()
            if n != name and (c != origin or name == Name.PRICE_UNIT)
        }
        if origin is not None:
            columns[name] = origin
        wide = tuple(c for c in old.wide if c != origin)
        answers = {key: answer for key, answer in old.answers.items() if key[1] != name}
        return self._with(
            index,
            replace(old, columns=columns, wide=wide, answers=answers, chosen=old.chosen | {name}),
        )

    def with_answer(self, index: int, questions: Sequence[Question], answer: str) -> Draft:
        old = self.layouts[index]
        if questions[0].topic == UNUSED and answer != IGNORE:
            return self.with_column(
                index, answer, columns_headed(old.block, questions[0].column)[0]
            )
        answers = {**old.answers, **{question.key: answer for question in questions}}
        return self._with(index, replace(old, answers=answers))

    def _with(self, index: int, layout: Layout) -> Draft:
        layout = replace(layout, borrowed=self.layouts[index].borrowed)
        return self.with_layouts((*self.layouts[:index], layout, *self.layouts[index + 1 :]))
