"""The supplier briefs: choose one, read it, print it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent, QTextDocument
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QFileDialog, QListWidget, QWidget

from olas_desktop.export.atomic import SaveError
from olas_desktop.report.negotiation.answer import Answer, Watch
from olas_desktop.report.negotiation.brief import Brief
from olas_desktop.report.negotiation.questions import Negotiation
from olas_desktop.study.study import Study
from olas_desktop.window.jobs import Job
from olas_desktop.window.negotiate import printing
from olas_desktop.window.negotiate.question_view import QuestionView
from olas_desktop.window.preferences import last_folder
from olas_desktop.window.session import Session
from olas_desktop.window.widgets.layout import column, panel, row, scrolling
from olas_desktop.window.widgets.messages import show_message
from olas_desktop.window.widgets.progress_dialog import show_progress
from olas_desktop.window.widgets.text import Button

_PAPER_MARGIN = 26


class BriefView(QuestionView[tuple[Brief, ...]]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._briefs: tuple[Brief, ...] = ()
        self.suppliers = QListWidget()
        self.suppliers.setAccessibleName("Suppliers")
        self.suppliers.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.print_button = Button("&Print…", self._print, "primary")
        self.save_button = Button("&Save as PDF…", lambda: self._choose_file(self._selected()))
        self.save_all_button = Button("Save a&ll as PDF…", lambda: self._choose_file(self._briefs))
        buttons = (self.print_button, self.save_button, self.save_all_button)
        side = panel(column((self.suppliers, 1), *buttons, spacing=6))
        side.setFixedWidth(250)
        self.paper = _Paper()
        desk = scrolling(panel(row(None, column(self.paper, None), None)))
        desk.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.body.addLayout(row(side, (desk, 1)))
        self.suppliers.currentRowChanged.connect(self._show_selected)

    def question(self, negotiation: Negotiation, watch: Watch) -> Answer[tuple[Brief, ...]]:
        return negotiation.briefs(watch)

    def present(self, study: Study, answer: Answer[tuple[Brief, ...]]) -> None:
        chosen = [brief.supplier for brief in self._selected()]
        self.suppliers.clear()
        self._briefs = answer.found
        names = [brief.supplier for brief in self._briefs]
        self.suppliers.addItems(names)
        self.suppliers.setCurrentRow(next((at for at, n in enumerate(names) if n in chosen), 0))
        self.content.setVisible(bool(names))

    def _selected(self) -> tuple[Brief, ...]:
        index = self.suppliers.currentRow()
        return self._briefs[index : index + 1] if index >= 0 else ()

    def _show_selected(self) -> None:
        for brief in self._selected():
            self.paper.show_document(printing.brief_document(brief))

    def _print(self) -> None:
        briefs, printer = self._selected(), QPrinter(QPrinter.PrinterMode.HighResolution)
        printing.set_up_page(printer)
        dialog = QPrintDialog(printer, self)
        accepted = dialog.exec()
        dialog.deleteLater()
        if accepted and not printing.print_briefs(printer, briefs):
            remedy = "Check the printer, or save the brief as a PDF file."
            show_message(self, "The brief could not be printed.", remedy)

    def _choose_file(self, briefs: Sequence[Brief]) -> None:
        subject = briefs[0].supplier if len(briefs) == 1 else "All suppliers"
        name = re.sub(r"[^\w &.-]+", " ", subject)[:80].strip()
        suggestion = last_folder() / f"{name} brief.pdf"
        dialog = QFileDialog(self, "Save as PDF", str(suggestion), "PDF file (*.pdf)")
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix("pdf")
        dialog.fileSelected.connect(lambda chosen: self._save(Path(chosen), briefs))
        dialog.open()

    def _save(self, path: Path, briefs: Sequence[Brief]) -> None:
        def explain(error: SaveError) -> None:
            choices = {
                "Retry": partial(self._save, path, briefs),
                "Save as…": partial(self._choose_file, briefs),
                "Cancel": None,
            }
            show_message(self, error.cause, error.remedy, choices=choices)

        job = Job(
            self,
            lambda task: printing.save_pdf(path, briefs, task.report),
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
