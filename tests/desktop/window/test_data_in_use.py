"""What the Data page shows of a workbook, and what it keeps out of sight."""

import pytest
from PySide6.QtWidgets import QApplication

from olas_desktop.window.data.backlog_dialog import BacklogDialog
from olas_planner.workbook.sheets import DELIVERIES, OFFERS, RATES, SHEETS
from tests.planner.study.documents import delivery, document, offer

HISTORY = [
    delivery(5 + n % 3, 9 * n, part, supplier)
    for n in range(8)
    for part in ("Gear", "Axle")
    for supplier in ("Acme", "Bolt")
]


@pytest.fixture
def show(window, settle):
    def open_data(opened, sheet):
        window.session.open(opened)
        settle()
        window.show_page("Data", sheet)
        return window.page("Data")

    return open_data


def offers_of(window):
    parts = window.session.study.problem.components
    return {(part.name, each.supplier): each.price for part in parts for each in part.offers}


def test_an_offer_from_deliveries_is_changed_without_losing_the_others(window, show, settle):
    model = show(document(deliveries=HISTORY), "Offers").table_panel(OFFERS).model
    before = offers_of(window)
    assert len(model.order) == 4
    last = tuple(model.data(model.index(3, column)) for column in (0, 1))
    model.setData(model.index(3, OFFERS.index("Price")), "7")
    settle()
    assert offers_of(window) == before | {last: 7}
    assert tuple(model.data(model.index(3, column)) for column in (0, 1)) == last
    window.session.undo_stack.undo()
    settle()
    assert (offers_of(window), len(model.order)) == (before, 4)


def test_a_pasted_quote_matches_headers_and_joins_the_past_offers(window, show, settle):
    grid = show(document(deliveries=HISTORY), "Offers").table_panel(OFFERS).grid
    before = offers_of(window)
    QApplication.clipboard().setText("Part\tVendor\tUnit price\tLead time\nGear\tNew\t8\t6\n")
    grid.go_to(4, 0)
    grid.paste()
    settle()
    assert offers_of(window) == before | {("Gear", "New"): 8}


def test_later_sheets_and_columns_appear_once_they_are_used(show):
    page = show(document(offers=[offer(freight=1)]), "Offers")
    assert [s.since for at, s in enumerate(SHEETS) if page.tabs.isTabVisible(at)] == [1] * 8
    grid = page.table_panel(OFFERS).grid
    assert [grid.isColumnHidden(OFFERS.index(n)) for n in ("Freight", "Duty")] == [False, True]


def test_a_missing_rate_leads_to_a_row_for_it(window, show, settle):
    offers = [offer(currency="USD"), offer(supplier="Near")]
    page = show(document({"currency": "EUR"}, offers=offers), "Offers")
    page.run.click()
    shown = page.table_panel(RATES)
    shown.model.setData(shown.grid.currentIndex(), "0.5")
    settle()
    assert offers_of(window)["Gear", "Acme"] == 5


def test_a_forgotten_order_can_be_taken_back(window, show, settle):
    lines = [*HISTORY, delivery(None, -900)]
    shown = show(document(deliveries=lines), "Deliveries").table_panel(DELIVERIES)
    assert shown.expected.isHidden()
    shown.show_cell(len(HISTORY), 0)
    assert shown.expected.isVisible()
    shown.expected.click()
    settle()
    assert not window.session.study.open_lines[0].set_aside


def test_a_goal_gives_the_backlog_cost_that_is_missing(window, show, settle):
    page = show(document({"backlog_cost": None}, offers=[offer()]), "Backlog cost")
    assert page.form.fields["Annual holding rate"].name.text().endswith("*")
    page.form.work_out.click()
    settle()
    page.findChild(BacklogDialog).accept()
    # Holding costs 0.01 a day, and 95% is 19 to 1.
    assert window.session.document.setting("Backlog cost") == pytest.approx(0.19)


def test_new_starts_with_empty_sheets(window, settle):
    window.menus.new.trigger()
    settle()
    assert (window.pages.current_name, window.session.name) == ("Data", "Untitled")
    assert window.session.errors
    assert not any("--set" in str(fault) for fault in window.session.faults)
