"""New files beside the user's own: the plan, a page's tables, orders, and the template."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QMessageBox, QWidget

from olas_desktop.window.files import writing
from olas_desktop.window.files.export_dialog import ExportDialog
from olas_desktop.window.files.writer import Output, Writer
from olas_desktop.window.session import Session
from olas_desktop.window.widgets.messages import show_message
from olas_desktop.window.widgets.text import Act
from olas_planner.base.table import Table
from olas_planner.export.selection import Selection, Sheets
from olas_planner.report.plan.report import PlanReport
from olas_planner.report.purchase_orders import PurchaseOrder
from olas_planner.workbook.document import Document

_QUESTION = QMessageBox.Icon.Question


class Exporting(QObject):
    def __init__(self, window: QWidget, session: Session, writer: Writer) -> None:
        super().__init__(window)
        self._window, self._session, self._writer = window, session, writer

    def export(self) -> None:
        session, report = self._session, self._session.report
        if self._writer.postponed(self.export):
            return
        if report is None:
            heading, text = "There is no plan to export yet.", "Run finds one."
            choices: dict[str, Act | None] = {"Run": session.run}
        elif session.stale:
            heading = "The plan is out of date."
            text = (
                "The data has changed since it was made. An export of the old plan holds the data "
                "as it was then, without your latest changes."
            )
            choices = {"Run again": session.run, "Export the old plan": partial(self._ask, report)}
        else:
            self._ask(report)
            return
        show_message(
            self._window, heading, text, choices=choices | {"Cancel": None}, icon=_QUESTION
        )

    def export_tables(self, subject: str, document: Document, tables: Sequence[Table]) -> None:
        """A page's own tables, with the inputs that they were worked out from."""
        if not self._writer.postponed(partial(self.export_tables, subject, document, tables)):
            self._writer.choose_file(
                self._output(subject, partial(writing.tables, document, tables))
            )

    def export_orders(self, orders: Sequence[PurchaseOrder], as_csv: bool) -> None:
        if not self._writer.postponed(partial(self.export_orders, orders, as_csv)):
            output = self._output("orders", partial(writing.orders, orders))
            by_supplier = replace(output, title="Choose a folder for the orders", suffix="")
            self._writer.choose_file(replace(output, suffix=".csv") if as_csv else by_supplier)

    def save_template(self) -> None:
        if not self._writer.postponed(self.save_template):
            written = partial(self._offer_to_open, "Saved the template as")
            self._writer.choose_file(
                Output("Save a blank template", "OLAS template", writing.template, written)
            )

    def _ask(self, report: PlanReport) -> None:
        session = self._session
        known = () if session.stale else session.extra_tables()
        if not session.stale and session.document is not None:
            # The scenarios may be newer than the last finished check.
            report = replace(report, study=replace(report.study, document=session.document))

        def go_on(wanted: Sheets) -> None:
            selection = Selection(report.study, wanted, report, known=known)
            self._writer.choose_file(self._output("plan", partial(writing.selected, selection)))

        ExportDialog(self._window, report.study, go_on).open()

    def _output(self, subject: str, write: partial[None]) -> Output:
        stem = self._writer.stem
        name = f"{stem} {date.today() if subject in stem.casefold().split() else subject}"
        written = partial(self._offer_to_open, f"Exported the {subject} to")
        return Output(f"Export the {subject}", name, write, written)

    def _offer_to_open(self, news: str, path: Path, _: None) -> None:
        self._session.announce(f"{news} {path.name}")
        if self._writer.waiting is None:
            places = [("Open it", path), ("Show its folder", path.parent)][: 2 - path.is_dir()]
            choices: dict[str, Act | None] = {
                text: partial(QDesktopServices.openUrl, QUrl.fromLocalFile(place))
                for text, place in places
            }
            show_message(
                self._window,
                f"{news} {path.name}.",
                choices={**choices, "Close": None},
                icon=QMessageBox.Icon.Information,
            )
