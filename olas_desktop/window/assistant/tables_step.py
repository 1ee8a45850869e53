"""The first step: what each table is, which column is which, and how its cells read."""

from __future__ import annotations

from collections.abc import Sequence

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QListWidget, QListWidgetItem, QSpinBox, QWidget

from olas_desktop.window.assistant.column_form import ColumnForm, labelled
from olas_desktop.window.assistant.question_box import QuestionBox
from olas_desktop.window.icons import icon
from olas_desktop.window.theme import colours
from olas_desktop.window.widgets.banner import Banner
from olas_desktop.window.widgets.card import Card
from olas_desktop.window.widgets.focus import start_focus_at
from olas_desktop.window.widgets.layout import column, row, scrolling
from olas_desktop.window.widgets.table_view import TableView
from olas_desktop.window.widgets.text import ElidedLabel, Label, tooltip
from olas_planner.base.formatting import counted
from olas_planner.importing.draft import Draft
from olas_planner.importing.tables.kinds import KINDS
from olas_planner.importing.tables.layout import Layout
from olas_planner.importing.values.question import UNUSED, Question
from olas_planner.report.importing import Preview, table_name
from olas_planner.workbook.sheets import DELIVERIES, OFFERS

_MEANINGS = {
    "Components": "the product's parts",
    "Offers": "a price list",
    "Lead times": "their probabilities",
    "Deliveries": "past order lines",
    "Demand": "due dates",
    "Closures": "closed days",
    "Rates": "exchange rates",
    "Stock list": "what is on hand",
}


class TablesStep(QWidget):
    edited = Signal(Draft)
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._draft = Draft()
        self._previews: Sequence[Preview] = ()
        self.list = QListWidget()
        self.list.setAccessibleName("Tables found")
        self.list.setFixedWidth(190)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.kind = QComboBox()
        for sheet in KINDS:
            self.kind.addItem(": ".join(filter(None, (sheet.name, _MEANINGS.get(sheet.name)))))
        self.kind.addItem("Nothing to use")
        self.header = QSpinBox(minimum=1)
        self.header.setKeyboardTracking(False)
        self.form = ColumnForm()
        mapping = Card(
            "",
            labelled("This &table holds", self.kind),
            labelled("&Headers in row", self.header),
            (scrolling(self.form), 1),
        )
        mapping.setFixedWidth(390)
        self._source = ElidedLabel(role="heading")
        self._count = ElidedLabel(role="muted")
        self.uses = Label(role="caption", wrap=True)
        self.only_unreadable = QCheckBox()
        self.banner, self.preview = Banner(), TableView(tools=False)
        self.questions = QuestionBox(self.only_unreadable)
        shown = column(
            self._source,
            row((self._count, 1), self.only_unreadable),
            self.uses,
            self.banner,
            self.questions,
            (self.preview, 1),
            spacing=6,
        )
        self.setLayout(row(self.list, mapping, (shown, 1), spacing=12))
        start_focus_at(self, self.kind)

        self.list.currentRowChanged.connect(self._show_table)
        self.only_unreadable.toggled.connect(self._show_table)
        self.kind.activated.connect(self._choose_sheet)
        self.header.valueChanged.connect(self._choose_header)
        self.form.chosen.connect(self._choose_column)
        self.questions.answered.connect(self._answer)

    @property
    def to_do(self) -> str:
        if self._previews and (here := self._previews[self._index].to_do):
            return here
        for preview in self._previews:
            if preview.to_do:
                return f"{self._name(preview.interpretation.layout)} still needs a look."
        if not any(layout.sheet in (OFFERS, DELIVERIES) for layout in self._draft.layouts):
            return "Add a price list or past order lines."
        return ""

    @property
    def _index(self) -> int:
        return max(self.list.currentRow(), 0)

    def show_draft(self, draft: Draft) -> None:
        """At once, while the previews are still being made."""
        self._draft = draft
        with QSignalBlocker(self.list):
            while self.list.count() > len(draft.layouts):
                self.list.takeItem(0)
            while self.list.count() < len(draft.layouts):
                self.list.addItem(QListWidgetItem())
            self.list.setCurrentRow(self._index)
        self.list.setVisible(len(draft.layouts) > 1)
        self._show_layout()

    def forget_previews(self) -> None:
        """Before a draft with other tables is shown."""
        self._previews = ()

    def show_previews(self, previews: Sequence[Preview], *, jump: bool) -> None:
        """``jump`` goes to the table that most needs a look."""
        self._previews = previews
        for index, preview in enumerate(previews):
            layout, item = preview.interpretation.layout, self.list.item(index)
            kind = layout.half.title() if layout.joined else layout.sheet and layout.sheet.name
            state = f"{kind}, {counted(preview.rows, 'row')}" if kind else ""
            item.setText(f"{self._name(layout)}\n{state or 'Not used'}")
            item.setToolTip(tooltip(_source(layout)))
            tone = "warning" if preview.to_do or preview.is_in_doubt else "good"
            item.setIcon(
                icon(tone, getattr(colours(), tone)) if state else icon("file", colours().muted)
            )
        if jump:
            needs = [
                (bool(p.to_do), p.is_in_doubt, bool(p.interpretation.layout.renamed))
                for p in previews
            ]
            self.list.setCurrentRow(needs.index(max(needs)))
        self._show_table()

    def _show_layout(self) -> None:
        layout = self._draft.layouts[self._index]
        self.kind.setCurrentIndex(KINDS.index(layout.sheet) if layout.sheet else len(KINDS))
        with QSignalBlocker(self.header):
            self.header.setMaximum(len(layout.block.grid.rows))
            self.header.setValue(layout.block.header + 1)
        self.header.setEnabled(not layout.block.headless)
        self.form.show_layout(layout)
        self._source.setText(_source(layout))

    def _show_table(self) -> None:
        self._show_layout()
        if not self._previews:
            return
        preview = self._previews[self._index]
        self.only_unreadable.setText(f"Only the {preview.unreadable:,} with an &unreadable cell")
        self.only_unreadable.setVisible(preview.unreadable > 0)
        narrowed = preview.unreadable > 0 and self.only_unreadable.isChecked()
        table = preview.unreadable_table if narrowed else preview.table
        self.preview.set_table(table)
        is_cut = len(table.rows) < (preview.unreadable if narrowed else preview.rows)
        first = f"; the first {len(table.rows):,} are shown" if is_cut else ""
        self._count.setText(f"{counted(preview.rows, 'row')}{first}")
        self.uses.show_text(preview.uses)
        self.questions.show_questions(preview.interpretation.questions)
        self.banner.show_message(*preview.advice)
        self.changed.emit()

    def _choose_sheet(self, position: int) -> None:
        sheet = (*KINDS, None)[position]
        if sheet is not self._draft.layouts[self._index].sheet:
            self.edited.emit(self._draft.with_sheet(self._index, sheet))

    def _choose_header(self, number: int) -> None:
        self.edited.emit(self._draft.with_header(self._index, number - 1))

    def _choose_column(self, name: str, origin: int | None) -> None:
        self.edited.emit(self._draft.with_column(self._index, name, origin))

    def _answer(self, question: Question, answer: str) -> None:
        """The table's other open questions on the topic follow, in plain sight."""
        alike = [
            each
            for each in self._previews[self._index].interpretation.questions
            if each.topic == question.topic != UNUSED and each.answer is None
        ]
        self.edited.emit(self._draft.with_answer(self._index, [question, *alike], answer))

    def _name(self, layout: Layout) -> str:
        """The file's, unless it has several sheets: exports tend to call theirs Sheet1."""
        grid = layout.block.grid
        sheets = {e.block.grid.sheet for e in self._draft.layouts if e.block.grid.file == grid.file}
        return grid.sheet if len(sheets) > 1 else grid.file


def _source(layout: Layout) -> str:
    return table_name(layout.block.grid.file, layout.block.grid.sheet)
