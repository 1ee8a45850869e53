"""A table of the plan whose rows are about parts, and so lead to reasons, evidence and rules."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QDialog, QSpinBox

from olas_core.analysis.variations import OfferKey
from olas_core.distribution import LONGEST_LEAD_TIME
from olas_desktop.window.places import PageName
from olas_desktop.window.session import Session
from olas_desktop.window.widgets.dialog import lay_out_dialog
from olas_desktop.window.widgets.layout import row
from olas_desktop.window.widgets.menu import Entries, MenuButton, MenuEntry, pop_up
from olas_desktop.window.widgets.table_view import TableView
from olas_desktop.window.widgets.text import Button, ElidedLabel, Label, menu_text
from olas_planner.base.table import Table
from olas_planner.edits.decisions import with_pin
from olas_planner.edits.offer_lookup import find_offer, offer_of_result
from olas_planner.edits.part_rules import Decision, exclusions, pins
from olas_planner.study.names import OfferName


class PartTable(TableView):
    decided = Signal(object)
    """With an ``Edit`` of the session's study."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._name: OfferName | None = None
        self.subject = ElidedLabel(role="strong")
        why = partial(self._go, PageName.NEGOTIATE, "why")
        self.why = Button("&Why?", why, "link")
        self.evidence = Button("Evi&dence", partial(self._go, PageName.EVIDENCE, "offers"), "link")
        self.pin = MenuButton("&Pin", self._pins, "link")
        self.exclude = MenuButton("E&xclude", self._exclusions, "link")
        self.edit = Button("Edit &offer", self._edit_offer, "link")
        self._buttons = self.why, self.evidence, self.pin, self.exclude, self.edit
        self.body.addLayout(row(self.subject, *self._buttons, None, spacing=4))
        self.subject.setContentsMargins(0, 0, 8, 0)
        self.view.row_entries = self._entries
        self.row_selected.connect(self._follow_row)
        self.row_activated.connect(lambda: self._name and pop_up(self.view, self._entries()))
        self.model.modelReset.connect(self._allow)
        session.document_changed.connect(self._allow)
        session.study_changed.connect(self._allow)

    def set_table(self, table: Table | None) -> None:
        """The cursor stays on its part, so that the effect of a rule is in view."""
        part = self._name and self._name.component
        super().set_table(table)
        self._name = None
        if shown := self.model.order:
            same = (at for at in shown if (name := self._offer_at(at)) and name.component == part)
            self.select_row(next(same, shown[0]) if part else shown[0])
        self._allow()

    def _offer_at(self, row: int) -> OfferName | None:
        report = self._session.report
        return (
            offer_of_result(report.study, report.result.plan, self.table, row) if report else None
        )

    def _follow_row(self, row: int) -> None:
        self._name = self._offer_at(row)
        self._allow()

    def _key(self) -> OfferKey | None:
        """In the current study, which may be newer than the plan."""
        study = self._session.study
        return find_offer(study, self._name) if study and self._name else None

    def _allow(self) -> None:
        # Disabling the button that was just used would throw the focus out of the table.
        if not self._session.checking:
            known = self._key() is not None
            for button in self._buttons:
                button.setEnabled(known or (button is self.edit and self._name is not None))
            self.edit.setText("Edit &offer" if known or not self._name else "Enter a &quote")
        self.subject.setText(self._name.component if self._name else "")

    def _entries(self) -> Entries:
        for button in filter(Button.isEnabled, self._buttons):
            act = button.entries() if isinstance(button, MenuButton) else button.click
            yield MenuEntry(button.text(), act)

    def _go(self, page: PageName, view: str) -> None:
        if self._name is not None:
            self._session.part_requested.emit(page, view, self._name.component)

    def _edit_offer(self) -> None:
        self._session.show_page(PageName.DATA)
        self._session.offer_requested.emit(self._name)

    def _pins(self) -> Entries:
        study, key = self._session.study, self._key()
        if study and key:
            yield MenuEntry("Pin the planned lead time…", partial(self._ask_lead_time, key))
            yield from self._decisions(pins(study, key))

    def _exclusions(self) -> Entries:
        study, key = self._session.study, self._key()
        if study and key:
            other = MenuEntry("It has no other supplier: add one…", self.edit.click)
            yield from self._decisions(exclusions(study, key)) or [other]

    def _decisions(self, decisions: Iterable[Decision]) -> list[MenuEntry]:
        def decide(decision: Decision) -> None:
            self.decided.emit(decision.make())

        return [MenuEntry(menu_text(each.text), partial(decide, each)) for each in decisions]

    def _ask_lead_time(self, key: OfferKey) -> None:
        study, report = self._session.study, self._session.report
        if study is None or report is None:
            return
        name = study.problem.components[key[0]].name
        planned = next((line.planned for line in report.lines if line.component.name == name), 0)
        periods = QSpinBox(maximum=LONGEST_LEAD_TIME, suffix=f" {study.calendar.unit()}")
        periods.setAccessibleName("Planned lead time")
        periods.setValue(planned)
        periods.selectAll()
        dialog = QDialog(self)
        question = Label(f"How long before the due date is {name} to be ordered?", wrap=True)
        lay_out_dialog(dialog, "Pin the planned lead time", "Pin", question, periods)
        dialog.accepted.connect(lambda: self.decided.emit(with_pin(study, key[0], periods.value())))
        dialog.open()
