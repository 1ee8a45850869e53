"""The supplier briefs: choose one, read it, print it."""

from __future__ import annotations

import re
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QTextDocument
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QFileDialog, QListWidget, QWidget

from olas_core.watch import Watch
from olas_desktop.window.jobs import Job, Task
from olas_desktop.window.negotiate import printing
from olas_desktop.window.negotiate.question_view import QuestionView
from olas_desktop.window.preferences import last_folder
from olas_desktop.window.session import Session
from olas_desktop.window.warm_up import wait_for_solver
from olas_desktop.window.widgets.layout import beside, column, panel, row, scrolling
from olas_desktop.window.widgets.messages import show_message
from olas_desktop.window.widgets.progress_dialog import show_progress
from olas_desktop.window.widgets.text import Button
from olas_planner.base.atomic import SaveError
from olas_planner.report.negotiation.answer import Answer
from olas_planner.report.negotiation.brief import Brief, suppliers
from olas_planner.report.negotiation.questions import Negotiation
from olas_planner.study.study import Study

_PAPER_MARGIN = 26


class BriefView(QuestionView[Brief | None]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._wanted: str | None = None
        self.suppliers = QListWidget()
        self.suppliers.setAccessibleName("Suppliers")
        self.suppliers.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.print_button = Button("&Print…", self._print, "primary")
        self.save_button = Button("&Save as PDF…", partial(self._choose_file, False))
        self.save_all_button = Button("Save a&ll as PDF…", partial(self._choose_file, True))
        buttons = (self.print_button, self.save_button, self.save_all_button)
        side = panel(column((self.suppliers, 1), *buttons, spacing=6))
        side.setFixedWidth(250)
        self.paper = _Paper()
        desk = scrolling(panel(row(None, column(self.paper, None), None)))
        desk.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.body.addLayout(beside(side, (desk, 1)))
        self.suppliers.currentTextChanged.connect(self._choose)

    def question(self, negotiation: Negotiation, watch: Watch) -> Answer[Brief | None]:
        known = self._wanted in suppliers(negotiation.study)
        return negotiation.brief(watch, self._wanted if known else None)

    def forget(self) -> None:
        super().forget()
        self._wanted = None

    def show_answer(self, study: Study, answer: Answer[Brief | None]) -> None:
        brief, names = answer.found, suppliers(study)
        self._wanted = brief.supplier if brief else self._wanted
        with QSignalBlocker(self.suppliers):
            if names != [self.suppliers.item(at).text() for at in range(self.suppliers.count())]:
                self.suppliers.clear()
                self.suppliers.addItems(names)
            self.suppliers.setCurrentRow(names.index(self._wanted) if self._wanted in names else -1)
        self.paper.show_document(printing.brief_document(brief) if brief else QTextDocument())
        for button in (self.print_button, self.save_button):
            button.setEnabled(brief is not None)

    def _choose(self, supplier: str) -> None:
        self._wanted = supplier
        self.restart()

    def _shown(self) -> list[Brief]:
        return [self.answer.found] if self.answer and self.answer.found else []

    def _print(self) -> None:
        if not (briefs := self._shown()):
            return
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printing.set_up_page(printer)
        dialog = QPrintDialog(printer, self)
        accepted = dialog.exec()
        dialog.deleteLater()
        if accepted and not printing.print_briefs(printer, briefs):
            remedy = "Check the printer, or save the brief as a PDF file."
            show_message(self, "The brief could not be printed.", remedy)

    def _choose_file(self, everyone: bool) -> None:
        subject = "All suppliers" if everyone else self._wanted or ""
        name = re.sub(r"[^\w &.-]+", " ", subject)[:80].strip()
        suggestion = last_folder() / f"{name} brief.pdf"
        dialog = QFileDialog(self, "Save as PDF", str(suggestion), "PDF file (*.pdf)")
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix("pdf")
        dialog.fileSelected.connect(lambda chosen: self.save(Path(chosen), everyone))
        dialog.open()

    def save(self, path: Path, everyone: bool) -> None:
        negotiation, supplier = self._negotiation, self._wanted
        if negotiation is None:
            return

        def work(task: Task) -> None:
            wait_for_solver(task)
            briefs = (
                negotiation.all_briefs(task)
                if everyone
                else [negotiation.brief(task, supplier).found]
            )
            task("Laying out the pages")  # After Stop, nothing is saved.
            printing.save_pdf(path, [brief for brief in briefs if brief], task)

        def explain(error: SaveError) -> None:
            choices = {
                "Retry": partial(self.save, path, everyone),
                "Save as…": partial(self._choose_file, everyone),
                "Cancel": None,
            }
            show_message(self, error.cause, error.remedy, choices=choices)

        job = Job(
            self,
            work,
            lambda _: self.session.announce(f"Saved {path.name}"),
            on_failure=explain,
            expected=SaveError,
        )
        show_progress(self, "Save as PDF", job)


class _Paper(QWidget):
    """White in either theme, as it will be printed."""

    def __init__(self) -> None:
        super().__init__()
        self.document = QTextDocument()
        self.setAccessibleName("The brief")

    def show_document(self, document: QTextDocument) -> None:
        self.document = document
        size = document.size().toSize()
        self.setFixedSize(size.width() + 2 * _PAPER_MARGIN, size.height() + 2 * _PAPER_MARGIN)
        self.setAccessibleDescription(document.toPlainText())
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), Qt.GlobalColor.white)
            painter.translate(_PAPER_MARGIN, _PAPER_MARGIN)
            self.document.drawContents(painter)
