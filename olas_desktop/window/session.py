"""The open document and all that follows from it. Pages share nothing else.

document --(checked in the background)--> study --(run)--> report
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from olas_core import Progress
from olas_desktop.window.jobs import Job, Task
from olas_desktop.window.warm_up import is_compiling, wait_for_solver
from olas_planner.base.faults import Fault, InputError, Spot
from olas_planner.base.table import Table
from olas_planner.planning import RunOptions, interpreted_plan, make_plan, reopened_plan
from olas_planner.report.plan.report import PlanReport
from olas_planner.report.week.report import WeekReport
from olas_planner.study.build import build_study
from olas_planner.study.study import Study
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import Document, own_workbook
from olas_planner.workbook.sheets import SCENARIOS

_UNDO_STEPS = 200


class Session(QObject):
    """Pages are built when first shown, so each reads the state once and then follows signals."""

    opened = Signal()
    """Another document was opened: forget selections. The three signals below fire too."""
    document_changed = Signal()
    """After open, edit, undo and redo. ``study`` is None from here until ``study_changed``."""
    study_changed = Signal()
    """A check has ended, or a document was opened: see ``study`` and ``faults``."""
    report_changed = Signal()
    """``report`` or ``stale`` changed."""
    file_changed = Signal()
    """``path`` or ``modified`` changed."""
    run_started = Signal(object)
    """With the ``Job``, whose ``received`` gives lists of ``Progress``."""
    run_finished = Signal()
    """A run delivered a new report."""
    spot_requested = Signal(object)
    """With a ``Spot``. The Data page is built and shown by then."""
    page_requested = Signal(str, str)
    part_requested = Signal(str, str, str)
    """With a page, its view and the part to put the cursor on."""
    offer_requested = Signal(object)
    """With an ``OfferName``, to edit on the Data page."""
    export_requested = Signal()
    orders_requested = Signal(object, bool)
    """With the purchase orders to export, and whether as csv rather than by supplier."""
    upgrade_requested = Signal()
    announced = Signal(str)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.document: Document | None = None
        self.path: Path | None = None
        """The file that was opened or last saved; None for the example and for an import."""
        self.study: Study | None = None
        """Always of the current document: None while that is being checked or has errors."""
        self.faults: tuple[Fault, ...] = ()
        """Errors and warnings of the last finished check."""
        self.report: PlanReport | None = None
        """Of the last run. It stays when the data changes; see ``stale``."""
        self.week: WeekReport | None = None
        """The last that This week has shown."""
        self.changed_files: list[Path] = []
        """Those that have changed on disk since they were read."""
        self.options = RunOptions()
        self.check_job: Job | None = None
        self.run_job: Job | None = None
        self.undo_stack = QUndoStack(self, undoLimit=_UNDO_STEPS)
        self._saved: Document | None = None
        self._run_after_check = self._reopen_after_check = False
        self._published: dict[str, tuple[Document, tuple[Table, ...]]] = {}

    @property
    def name(self) -> str:
        """What to call the document."""
        if self.path is not None:
            return self.path.name
        if self.document and (stamp := own_workbook(self.document)):
            return f"{stamp.path.stem} plan"
        product = self.document and self.document.setting(Name.PRODUCT)
        return product if isinstance(product, str) and product else "Untitled"

    @property
    def modified(self) -> bool:
        """Whether closing would lose something."""
        return self.document is not self._saved

    @property
    def checking(self) -> bool:
        return self.check_job is not None and self.check_job.running

    @property
    def running(self) -> bool:
        return self.run_job is not None and self.run_job.running

    @property
    def stale(self) -> bool:
        """Whether there is a report and the data has changed since. Undo makes it fresh again."""
        report = self.report
        return report is not None and (
            report.is_superseded or not self.matches(report.study.document)
        )

    @property
    def errors(self) -> tuple[Fault, ...]:
        return tuple(fault for fault in self.faults if fault.severity == "error")

    def open(self, document: Document, path: Path | None = None, *, modified: bool = False) -> None:
        """Replace the document without asking. ``modified`` is for one that is in no file yet."""
        self._run_after_check = False
        if self.run_job is not None:
            self.run_job.abandon()
        self.undo_stack.clear()
        self._published.clear()
        self.path, self._saved = path, None if modified else document
        self.report, self.week, self.faults, self.changed_files = None, None, (), []
        self._reopen_after_check = bool(document.origin.plan)
        self._set_document(document)
        self.opened.emit()
        self.study_changed.emit()
        self.report_changed.emit()

    def reload(self, saved: Document, edited: Document) -> None:
        """``saved`` is what the files hold now, and ``edited`` that with the unsaved edits."""
        self.undo_stack.clear()
        self._saved, self.changed_files = saved, []
        self._set_document(edited)

    def note_changed_files(self, paths: list[Path]) -> None:
        if paths != self.changed_files:
            self.changed_files = paths
            self.file_changed.emit()

    def edit(self, document: Document, label: str) -> None:
        """One undoable step. ``label`` completes "Undo …", such as "change price"."""
        if self.document is not None and document is not self.document:
            self.undo_stack.push(_Edit(self, self.document, document, label))

    def mark_saved(self, document: Document, path: Path) -> None:
        """``document`` is now in ``path``. Edits made while it was being written stay unsaved."""
        self._saved, self.path, self.changed_files = document, path, []
        self.file_changed.emit()

    def run(self) -> None:
        """Solve, after the check if one is under way. It replaces a run and changes no page."""
        self._run_after_check = self.checking
        if self.study is not None:
            self._start(partial(_solve, self.study, self.options))

    def _start(self, work: Callable[[Task], PlanReport | None]) -> None:
        self.run_job = Job(
            self, work, self._take_report, replaces=self.run_job, activity="Starting"
        )
        self.run_started.emit(self.run_job)

    def stop(self) -> None:
        """End the run with its best plan so far."""
        self._run_after_check = False
        if self.run_job is not None:
            self.run_job.stop()

    def publish(self, key: str, study: Study, tables: Sequence[Table]) -> None:
        """Add sheets to the export while the data matches ``study``, replacing those of ``key``."""
        self._published[key] = (study.document, tuple(tables))

    def extra_tables(self) -> tuple[Table, ...]:
        """The published tables that match the current data."""
        return tuple(
            table
            for document, tables in self._published.values()
            if self.matches(document)
            for table in tables
        )

    def show_spot(self, spot: Spot) -> None:
        """Go to a cell on the Data page."""
        self.show_page("Data")
        self.spot_requested.emit(spot)

    def show_page(self, name: str, view: str = "") -> None:
        """Go to a page by its name in the side bar. A ``view`` is passed to its ``show_view``."""
        self.page_requested.emit(name, view)

    def announce(self, text: str) -> None:
        """Show a passing line in the status bar, such as "Saved plan.xlsx"."""
        self.announced.emit(text)

    def matches(self, other: Document) -> bool:
        """Whether ``other`` gives the current plan. Scenarios have no bearing on that."""
        if self.document is None:
            return False
        ours, theirs = self.document.tables, other.tables
        names = (ours.keys() | theirs.keys()) - {SCENARIOS.name}
        return all(ours.get(name) is theirs.get(name) for name in names)

    def _set_document(self, document: Document) -> None:
        was_stale = self.stale
        self.document, self.study = document, None
        self.check_job = Job(
            self,
            lambda task: build_study(document, task),
            self._take_study,
            on_failure=self._fail_check,
            replaces=self.check_job,
            activity="Checking the data",
        )
        self.document_changed.emit()
        self.file_changed.emit()
        if self.stale != was_stale:
            self.report_changed.emit()

    def _take_study(self, study: Study) -> None:
        self._end_check(study, study.warnings)

    def _fail_check(self, error: Exception) -> None:
        if isinstance(error, InputError):
            self._end_check(None, error.faults)
            return
        cause = "The data could not be checked, because of an error in the program."
        self._end_check(None, (Fault(cause, "Undo the last change, or open the file again."),))
        raise error

    def _end_check(self, study: Study | None, faults: tuple[Fault, ...]) -> None:
        self.study, self.faults = study, faults
        self._align_report()
        self.study_changed.emit()
        reopen, self._reopen_after_check = self._reopen_after_check, False
        if self._run_after_check:
            self.run()
        elif reopen and study is not None:
            self._start(partial(_reopen, study))

    def _take_report(self, report: PlanReport | None) -> None:
        if report is None:
            self.announce("The plan in this workbook no longer fits its parts and offers.")
            return
        self.report = report
        self._align_report()
        self.report_changed.emit()
        self.run_finished.emit()

    def _align_report(self) -> None:
        """Let a fresh report carry the current study, so that its export has the new scenarios."""
        if self.report and self.study and not self.stale and self.report.study is not self.study:
            self.report = replace(self.report, study=self.study)


def _reopen(study: Study, task: Task) -> PlanReport | None:
    wait_for_solver(task)
    task.announce("Checking the saved plan")
    return reopened_plan(study, task.stop)


def _solve(study: Study, options: RunOptions, task: Task) -> PlanReport:
    def observe(point: Progress) -> None:
        task.send(point)
        if point.phase == "search":
            # Before a proof, the search ends whenever it stalls.
            share = point.step / options.genetic.generations if options.method == "ga" else None
            task.announce("Searching for cheaper plans", share)
        elif point.lower_bound < point.best_cost:
            task.announce("Proving that no plan is cheaper")
        else:
            task.announce("Comparing with other ways to plan")

    if is_compiling(task) and (report := interpreted_plan(study, options, task.stop, observe)):
        return report
    wait_for_solver(task)
    task.announce("Listing every supplier and order date")
    report = make_plan(study, options, task.stop, observe)
    _ = report.suggested_share  # Here, so that the Plan page does not wait for it.
    return report


class _Edit(QUndoCommand):
    def __init__(self, session: Session, before: Document, after: Document, label: str) -> None:
        super().__init__(label.replace("&", "&&"))
        self._session, self._before, self._after = session, before, after

    def redo(self) -> None:
        self._session._set_document(self._after)

    def undo(self) -> None:
        self._session._set_document(self._before)
