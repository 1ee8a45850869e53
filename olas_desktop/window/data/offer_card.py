"""The lead-time chart of the offer under the cursor."""

from __future__ import annotations

from olas_desktop.window.evidence import LeadTimeChart
from olas_desktop.window.widgets.card import Card
from olas_planner.edits.offer_lookup import offer_of_row
from olas_planner.study.names import OfferName
from olas_planner.study.study import Study
from olas_planner.workbook.document import InputTable


class OfferCard(Card):
    def __init__(self) -> None:
        self.chart = LeadTimeChart()
        super().__init__("Lead time", (self.chart, 100), None)
        self.title.set_role("strong")
        self.setMinimumWidth(320)  # Any narrower, and its text wraps until the chart has no room.
        self._shown: tuple[Study, tuple[int, int]] | None = None

    def show_row(self, study: Study | None, table: InputTable, row: int | None) -> None:
        found = offer_of_row(study, table, row) if study and row is not None else None
        self.chart.setVisible(found is not None)
        if study is None or row is None:
            self._explain("Select a row to see how long its offer takes.")
        elif found is None:
            self._explain("This row belongs to no offer for the product's parts.")
        elif self._shown is None or self._shown[0] is not study or self._shown[1] != found:
            self._shown = study, found
            component = study.problem.components[found[0]]
            offer = component.offers[found[1]]
            self.title.setText(str(OfferName(component.name, offer.supplier, offer.policy))[:120])
            self.note.hide()
            self.chart.show_offer(study, *found)

    def _explain(self, reason: str) -> None:
        self._shown = None
        self.title.setText("Lead time")
        self.note.show_text(reason)
