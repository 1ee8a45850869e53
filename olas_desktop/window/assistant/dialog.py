"""The assistant's frame: its steps, the way through them, and the work behind them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QDialog, QFileDialog, QStackedWidget, QTabBar, QWidget

from olas_desktop.window.assistant.check_step import CheckStep
from olas_desktop.window.assistant.costs_step import CostsStep
from olas_desktop.window.assistant.parts_step import PartsStep
from olas_desktop.window.assistant.reading import read_with_progress
from olas_desktop.window.assistant.tables_step import TablesStep
from olas_desktop.window.data.backlog_dialog import ask_backlog_cost
from olas_desktop.window.jobs import Job, Task
from olas_desktop.window.widgets.job_bar import JobBar
from olas_desktop.window.widgets.layout import column, row
from olas_desktop.window.widgets.text import Button, ElidedLabel, Label
from olas_planner.importing.draft import Draft
from olas_planner.importing.formats import SUFFIXES
from olas_planner.importing.remembered_imports import recall_layouts, recall_product, remember
from olas_planner.report.importing import Check, Reading, check_draft, read_draft
from olas_planner.workbook.document import Document
from olas_planner.workbook.sheets import BILL_OF_MATERIALS

_SIZE = QSize(1200, 660)
_TABLES, _PARTS, _COSTS, _CHECK = range(4)
_STEPS = (
    ("Columns", "Is this what your file means?"),
    ("Parts", "Which parts go into the product?"),
    ("Costs", "What do lateness and stock cost you?"),
    ("Check", "What the plan will rest on"),
)


class Assistant(QDialog):
    def __init__(
        self, parent: QWidget | None, guessed: Draft, on_document: Callable[[Document], None]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Import assistant")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._guessed, self._on_document = guessed, on_document
        self._draft = recall_layouts(guessed)
        self._reading: Reading | None = None
        self._check: Check | None = None
        self._checked: Draft | None = None
        self._job: Job | None = None
        self._use_memory = True

        self.tables, self.parts = TablesStep(), PartsStep()
        self.costs, self.check = CostsStep(), CheckStep()
        self._pages = QStackedWidget()
        self.steps = QTabBar(expanding=False, usesScrollButtons=False)
        self.steps.setAccessibleName("Steps")
        for number, page in enumerate((self.tables, self.parts, self.costs, self.check)):
            self._pages.addWidget(page)
            self.steps.addTab(f"&{number + 1}  {_STEPS[number][0]}")
        self._title = Label(role="title")
        self._bar = JobBar("")
        self.status = ElidedLabel(role="muted")
        self.add = Button("&Add a file…", self._choose_files)
        self.add.setToolTip("Such as a price list, the goods receipts or the bill of materials")
        self.forget = Button("&Start afresh", self._forget, "link")
        self.back = Button("&Back", lambda: self._go(-1))
        self.next = Button("", lambda: self._go(1), "primary")
        self.next.setMinimumWidth(130)
        self.next.setDefault(True)
        cancel = Button("Cancel", self.reject)
        self._memory = Label("Filled in as last time.", "muted")
        layout = column(
            row(self._title, None, self.steps),
            (self._pages, 1),
            row(
                self.add, self._memory, self.forget, (self.status, 1), (self._bar, 1), cancel,
                self.back, self.next,
            ),
            spacing=12,
        )  # fmt: skip
        layout.setContentsMargins(20, 16, 20, 16)
        self.setLayout(layout)
        self.status.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.resize(_SIZE.boundedTo(self.screen().availableSize() - QSize(40, 60)))

        self.steps.currentChanged.connect(self._enter)
        self.tables.edited.connect(self._read)
        for changed in (self.tables.changed, self.parts.changed, self.costs.changed):
            changed.connect(self._show_state)
        self.check.rates.changed.connect(self._check_rates)
        self.costs.work_out.clicked.connect(self._ask_backlog_cost)
        self.finished.connect(self._abandon)
        self._show_memory(self._draft is not guessed)
        self._read(self._draft)
        self.next.setFocus()

    @property
    def _busy(self) -> bool:
        return self._job is not None and self._job.running

    def _start(self, job: Job) -> None:
        self._job = job
        self._bar.watch(job)
        self._show_state()

    def _abandon(self) -> None:
        if self._job is not None:
            self._job.abandon()

    def _choose_files(self) -> None:
        patterns = " ".join(f"*{suffix}" for suffix in SUFFIXES)
        names, _ = QFileDialog.getOpenFileNames(
            self,
            "Add files to this import",
            str(self._guessed.paths[-1].absolute().parent),
            f"Spreadsheets and exports ({patterns});;All files (*)",
        )
        if names:
            self.add_files([Path(name) for name in names])

    def add_files(self, paths: Sequence[Path]) -> None:
        """What the user has corrected so far stays."""
        before = self._guessed

        def take(guessed: Draft) -> None:
            corrected = recall_layouts(guessed).with_corrections(before, self._draft)
            self._guessed, self._reading = guessed, None
            self._use_memory = not self.costs.settings and self.parts.picked is None
            self.steps.setCurrentIndex(_TABLES)
            self.tables.forget_previews()
            self._read(corrected)

        read_with_progress(self, lambda task: before.with_files(paths, task), take)

    def _read(self, draft: Draft) -> None:
        self._draft = draft
        self.tables.show_draft(draft)

        def work(task: Task) -> Reading:
            return read_draft(draft, task)

        self._start(Job(self, work, self._show_reading, replaces=self._job, activity="Reading"))

    def _show_reading(self, reading: Reading) -> None:
        if self._use_memory:
            self._use_memory = False
            recalled = recall_product(self._draft, reading.document)
            if recalled.settings or recalled.components:
                self._show_memory(True)
                self.costs.prefill(recalled.settings)
                self.parts.prefill(recalled.components)
        is_first, self._reading = self._reading is None, reading
        self.tables.show_previews(reading.previews, jump=is_first)
        self.parts.show_parts(reading.parts)
        # A bill of materials says which parts there are.
        self.steps.setTabVisible(_PARTS, not reading.document.table(BILL_OF_MATERIALS).rows)
        self.costs.show_document(reading.document)
        self._show_state()

    def _forget(self) -> None:
        self._show_memory(False)
        self._use_memory = False
        self.costs.prefill({})
        self.parts.prefill(None)
        self.steps.setCurrentIndex(_TABLES)
        self._read(self._guessed)

    def _show_memory(self, used: bool) -> None:
        self._memory.setVisible(used)
        self.forget.setVisible(used)

    def _answered(self) -> Draft:
        settings = self.costs.settings | self.check.rates.settings
        return replace(self._draft, settings=settings, components=self.parts.picked)

    def _check_rates(self) -> None:
        is_new = self._checked is not None and self._checked.settings != self._answered().settings
        if is_new and self.steps.currentIndex() == _CHECK:
            self._enter(_CHECK)

    def _ask_backlog_cost(self) -> None:
        def ask(document: Document) -> None:
            ask_backlog_cost(self, document, self.costs.set_backlog_cost)

        read_with_progress(self, self._answered().document, ask)

    def _enter(self, step: int) -> None:
        self._pages.setCurrentIndex(step)
        if step == _CHECK:
            draft, self._check = self._answered(), None
            self._checked = draft
            self.check.show_check(None)

            def work(task: Task) -> Check:
                return check_draft(draft, task)

            self._start(Job(self, work, self._show_check, replaces=self._job, activity="Checking"))
        elif self._reading is not None:
            self._abandon()
        if not self.steps.hasFocus():
            (self.tables, self.parts, self.costs, self.next)[step].setFocus()
        self._show_state()

    def _show_check(self, check: Check) -> None:
        self._check = check
        self.check.show_check(check)
        self._show_state()

    def _go(self, by: int) -> None:
        step = self.steps.currentIndex() + by
        step += by * (step == _PARTS and not self.steps.isTabVisible(_PARTS))
        if step <= _CHECK and self.steps.isTabEnabled(step):
            self.steps.setCurrentIndex(step)
        elif step == _CHECK:
            self.costs.point_out()
        elif step > _CHECK and self._check is not None:
            document = self._check.document
            remember(self._answered())
            self.accept()
            self._on_document(document)

    def _show_state(self) -> None:
        """Next keeps its focus while work goes on, so it is never disabled; it just waits."""
        step = self.steps.currentIndex()
        rereading = self._busy and step == _TABLES
        to_do = ("…" if rereading else self.tables.to_do, self.parts.to_do, self.costs.to_do, "")
        for each in (_PARTS, _COSTS, _CHECK):
            self.steps.setTabEnabled(each, each <= step or not any(to_do[:each]))
        self._title.setText(_STEPS[step][1])
        self.status.setText(to_do[step])
        self.status.setVisible(not self._busy)
        self.add.setVisible(step == _TABLES)
        self.back.setEnabled(step > _TABLES)
        failed = self._check is not None and self._check.tone == "error"
        self.next.setText("&Next" if step < _CHECK else "&Open anyway" if failed else "&Open")
