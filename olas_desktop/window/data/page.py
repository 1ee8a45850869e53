"""The Data page: a tab per input sheet, beside the offer's chart and the problems."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtGui import QIcon, QShowEvent
from PySide6.QtWidgets import QCheckBox, QStackedWidget, QTabBar

from olas_desktop.window.data.checks_card import ChecksCard
from olas_desktop.window.data.offer_card import OfferCard
from olas_desktop.window.data.settings_form import SettingsForm
from olas_desktop.window.data.table_panel import TablePanel
from olas_desktop.window.icons import icon
from olas_desktop.window.places import PageName
from olas_desktop.window.session import Session
from olas_desktop.window.theme import colours, theme
from olas_desktop.window.widgets.focus import start_focus_at
from olas_desktop.window.widgets.layout import FoldingSplitter, column, panel, row
from olas_desktop.window.widgets.menu import Entries, MenuButton, MenuEntry
from olas_desktop.window.widgets.page import Page
from olas_desktop.window.widgets.pending_entry import finish_typing
from olas_desktop.window.widgets.text import Button, tooltip
from olas_planner.base.faults import Fault, Spot
from olas_planner.base.formatting import listed
from olas_planner.edits.offer_lookup import SHEETS_WITH_OFFERS, name_in_row
from olas_planner.study.names import OfferName
from olas_planner.workbook.column import Name, Sheet
from olas_planner.workbook.document import Document
from olas_planner.workbook.sheets import DELIVERIES, OFFERS, RATES, SETTINGS, SHEETS


class DataPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Data", "Type in any cell, or paste from Excel")
        self.undo = Button("Undo", session.undo_stack.undo)
        self.redo = Button("Redo", session.undo_stack.redo)
        self.run = Button("Run", self._run, "primary")
        for button in (self.undo, self.redo, self.run):
            self.actions_row.addWidget(button)
        self.tabs = QTabBar(expanding=False)
        self.more = MenuButton("&More sheets", self._other_sheets, "link")
        self.as_table = QCheckBox("As a table")
        self.form = SettingsForm(session)
        self.offer = OfferCard()
        self.checks = ChecksCard()
        self._panels: dict[str, TablePanel] = {}
        self._sheets = QStackedWidget()
        self._faults: tuple[Fault, ...] = ()
        self._behind = True
        self._lay_out()
        self._connect()
        self._start_over()

    @property
    def sheet(self) -> Sheet:
        return SHEETS[self.tabs.currentIndex()]

    def table_panel(self, sheet: Sheet) -> TablePanel:
        """Built when first needed."""
        if sheet.name not in self._panels:
            table = self._panels[sheet.name] = TablePanel(self.session, sheet)
            table.cursor_moved.connect(self._chart_timer.start)
            self._sheets.addWidget(table)
        return self._panels[sheet.name]

    def show_view(self, view: str) -> None:
        """A sheet's name, or a setting's."""
        if view in self.form.fields:
            self.as_table.setChecked(False)
            self.tabs.setCurrentIndex(SHEETS.index(SETTINGS))
            self.form.focus_setting(view)
        elif view in (names := [sheet.name for sheet in SHEETS]):
            self.tabs.setTabVisible(names.index(view), True)
            self.tabs.setCurrentIndex(names.index(view))

    def show_spot(self, spot: Spot, words: str = "") -> None:
        """A setting that is missing has no row, so it is looked for in the fault's ``words``."""
        self.show_view(spot.sheet)
        document = self.session.document
        if spot.missing and self.sheet is RATES and document:
            if spot.missing not in (rates := document.table(RATES)).column(Name.CURRENCY):
                rates = rates.with_rows_added({Name.CURRENCY: spot.missing})
                self.session.edit(document.with_table(rates), "add a rate")
            row = rates.column(Name.CURRENCY).index(spot.missing)
            spot = Spot(RATES.name, row, RATES.index(Name.RATE))
        if self.sheet is SETTINGS:
            if spot.row is None:
                self.show_view(spot.missing or self.form.setting_in(words) or Name.BACKLOG_COST)
                return
            if name := self.form.setting_at(spot.row):
                self.show_view(name)
                return
            self.as_table.setChecked(True)
        table = self.table_panel(self.sheet)
        table.show_cell(spot.row, spot.column)
        table.setFocus()

    def show_offer(self, name: OfferName) -> None:
        """At its price; or at the blank line, if it has no row."""
        self.show_view(OFFERS.name)
        shown = self.table_panel(OFFERS)
        table = shown.model.table
        rows = (at for at in range(len(table.rows)) if name_in_row(table, at).key == name.key)
        found = next(rows, None)
        shown.show_cell(found, None if found is None else OFFERS.index(Name.PRICE))
        shown.setFocus()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def _lay_out(self) -> None:
        for sheet in SHEETS:
            self.tabs.setTabToolTip(self.tabs.addTab(sheet.name), tooltip(sheet.help))
        self.tabs.setAccessibleName("Sheets")
        self._sheets.addWidget(self.form)
        self._side = column(self.offer, self.checks)
        splitter = FoldingSplitter(childrenCollapsible=False)
        for part, stretch in ((self._sheets, 1), (panel(self._side), 0)):
            splitter.addWidget(part)
            splitter.setStretchFactor(splitter.count() - 1, stretch)
        splitter.setSizes([700, 380])
        self.body.addLayout(row((self.tabs, 1), self.more, self.as_table))
        self.body.addWidget(splitter, 1)

    def _connect(self) -> None:
        session = self.session
        # Holding an arrow key down must not redraw the chart for every row passed.
        self._chart_timer = QTimer(self, interval=60, singleShot=True)
        self._chart_timer.timeout.connect(self._show_offer)
        session.opened.connect(self._start_over)
        session.document_changed.connect(self._refresh)
        session.study_changed.connect(self._take_check)
        session.spot_requested.connect(self.show_spot)
        session.offer_requested.connect(self.show_offer)
        self.undo.setEnabled(session.undo_stack.canUndo())
        self.redo.setEnabled(session.undo_stack.canRedo())
        session.undo_stack.canUndoChanged.connect(self.undo.setEnabled)
        session.undo_stack.canRedoChanged.connect(self.redo.setEnabled)
        theme().changed.connect(self._label_tabs)
        self.tabs.currentChanged.connect(self._turn_to_sheet)
        self.as_table.toggled.connect(self._turn_to_sheet)
        self.checks.chosen.connect(self._show_fault)

    def _start_over(self) -> None:
        """Filters, sorting and widths belonged to the last document."""
        for table in self._panels.values():
            table.grid.reset()  # A half-typed cell must not land in the new document.
            self._sheets.removeWidget(table)
            table.deleteLater()
        self._panels.clear()
        self._faults, self._behind = (), True
        self.checks.show_checking()
        document = self.session.document
        filled = (s for s in (OFFERS, DELIVERIES) if document and document.table(s).rows)
        self.as_table.setChecked(False)
        self.show_view(next(filled, SETTINGS).name)
        for index, sheet in enumerate(SHEETS):
            self.tabs.setTabVisible(index, sheet.since == 1)
        self._turn_to_sheet()

    def _take_check(self) -> None:
        self._behind = True
        self._refresh()

    def _turn_to_sheet(self) -> None:
        finish_typing()
        had_focus = self._sheets.isAncestorOf(self.focusWidget() or self)
        is_form = self.sheet is SETTINGS and not self.as_table.isChecked()
        shown = self.form if is_form else self.table_panel(self.sheet)
        self._sheets.setCurrentWidget(shown)
        start_focus_at(self, shown)
        if had_focus:
            shown.setFocus()
        self.as_table.setVisible(self.sheet is SETTINGS)
        self._refresh()

    def _refresh(self) -> None:
        session, shown = self.session, self._sheets.currentWidget()
        if session.document is None:
            self.require_study()
        elif self.isVisible():
            self.show_body()
            if self._behind and not session.checking:
                self._behind = False
                left_out = session.study.left_out if session.study else ()
                self._faults = (*session.faults, *left_out)
                self.checks.show_outcome(session.faults, left_out)
            if isinstance(shown, SettingsForm | TablePanel):
                shown.refresh(None if session.checking else self._faults)
            self._label_tabs()
            self._show_offer()
            self._offer_format_2(session.document)
        self.run.setEnabled(session.document is not None)

    def _other_sheets(self) -> Entries:
        for index, sheet in enumerate(SHEETS):
            if sheet.since > 1 or not self.tabs.isTabVisible(index):
                yield MenuEntry(sheet.name, partial(self.show_view, sheet.name), sheet.help)

    def _offer_format_2(self, document: Document) -> None:
        names = [each.name or each.sheet for each in document.own_names()]
        text = (
            f"This workbook is in format 1, so the plan does not use your {listed(names)}. "
            "Format 2 reads them."
        )
        is_offered = bool(names and document.origin.reread)
        upgrade = self.session.upgrade_requested.emit
        self.banner.show_message(text * is_offered, "info", "Start using them", upgrade)

    def _label_tabs(self) -> None:
        document = self.session.document
        troubled = {fault.spot.sheet for fault in self.session.errors if fault.spot}
        for index, sheet in enumerate(SHEETS):
            count = len(document.table(sheet).rows) if document and sheet is not SETTINGS else 0
            if sheet is OFFERS and not count and (study := self.session.study):
                count = sum(not facts.dormant for part in study.facts for facts in part)
            if count or sheet.name in troubled:
                self.tabs.setTabVisible(index, True)
            self.tabs.setTabText(index, f"{sheet.name}  {count:,}" if count else sheet.name)
            symbol = icon("error", colours().error) if sheet.name in troubled else QIcon()
            self.tabs.setTabIcon(index, symbol)

    def _show_offer(self) -> None:
        session, sheet = self.session, self.sheet
        if sheet in SHEETS_WITH_OFFERS and not session.checking:
            shown = self.table_panel(sheet)
            self.offer.show_row(session.study, shown.model.table, shown.current_row)
        wanted = sheet in SHEETS_WITH_OFFERS and not session.errors
        self.offer.setVisible(wanted)
        self._side.setStretch(0, 6)
        self._side.setStretch(1, 5 if self.checks.has_entries or not wanted else 0)

    def _show_fault(self, fault: Fault) -> None:
        if fault.spot is not None:
            self.show_spot(fault.spot, f"{fault.cause} {fault.remedy}")

    def _run(self) -> None:
        finish_typing()
        if self.session.errors and not self.session.checking:
            self._show_fault(self.session.errors[0])
        else:
            self.session.show_page(PageName.OPTIMISE)
            self.session.run()
