from datetime import date, timedelta

import pytest
from PySide6.QtWidgets import QPushButton

from olas_desktop.window.widgets.table_view import TableView
from olas_planner.workbook.document import Document, InputTable
from olas_planner.workbook.sheets import COMPONENTS, DEMAND, OFFERS


def test_a_stale_plan_is_marked_until_it_is_run_again(solved_window, settle):
    session, page = solved_window.session, solved_window.page("Plan")
    before = page.headline.text()
    session.edit(session.document.with_setting("Backlog cost", 500.0), "change backlog cost")
    assert page.banner.isVisible()
    assert page.banner.label.text().startswith("Out of date")
    assert "out of date" in solved_window.statusBar().state.text()
    page.banner.button.click()
    settle()
    assert not (page.banner.isVisible() and page.banner.label.text().startswith("Out of date"))
    assert before != page.headline.text() == session.report.headline


def test_the_tabs_show_the_reports_own_tables(solved_window):
    page, report = solved_window.page("Plan"), solved_window.session.report
    for name in page.view_names:
        page.show_view(name)
    assert page.views["Order schedule"].table is report.schedule
    assert page.views["MRP parameters"].table is report.mrp
    assert page.views["Comparison"].table.table is report.comparison
    assert page.views["Cost split"].table.table is report.cost_split
    assert page.views["Delay"].table.table is report.delay


def test_the_timeline_starts_with_the_first_release_and_scrolls_to_the_last(solved_window):
    page, report = solved_window.page("Plan"), solved_window.session.report
    page.show_view("Timeline")
    timeline = page.views["Timeline"]
    releases = sorted(line.releases[0].toordinal() for line in report.lines)
    assert timeline.chart.plot.items[0].opts["x0"][0] == releases[0]
    timeline.scroll_bar.setValue(timeline.scroll_bar.maximum())
    assert timeline.chart.plot.items[0].opts["x0"][-1] == releases[-1]


def test_no_table_needs_sideways_scrolling_on_a_small_laptop(qtbot, solved_window):
    page = solved_window.page("Plan")
    for name in page.view_names:
        page.show_view(name)
        qtbot.wait(20)
        for table in filter(TableView.isVisible, page.findChildren(TableView)):
            assert table.view.horizontalHeader().length() <= table.view.viewport().width(), name


def test_a_warning_leads_to_the_data(solved_window):
    page = solved_window.page("Plan")
    page.show_view("Warnings")
    page.views["Warnings"].show_button.click()
    assert solved_window.pages.current_name == "Data"


def test_a_plan_whose_releases_have_passed_says_so_and_leads_to_this_week(solved_window, settle):
    session, page = solved_window.session, solved_window.page("Plan")
    assert "has passed" not in page.banner.label.text()
    document = session.document.with_table(InputTable(DEMAND))
    document = document.with_setting("Earliest release date", None)
    session.edit(document.with_setting("Due date", date.today() + timedelta(75)), "hurry")
    session.run()
    settle()
    assert "has passed" in page.banner.label.text()
    page.banner.button.click()
    settle()
    assert solved_window.pages.current_name == "This week"
    releases = [each.release for each in session.week.week.actions if each.offer is not None]
    assert min(releases) >= date.today()


def test_simulate_leads_to_the_evidence(solved_window):
    solved_window.page("Plan").simulate_button.click()
    assert solved_window.pages.current_name == "Evidence"


@pytest.mark.parametrize("price", [0.0, 1e12])
def test_every_view_copes_with_one_certain_part_and_no_dates(window, settle, price):
    part = {"Component": "<b>A", "Holding cost": 0.0}
    offer = {"Component": "<b>A", "Supplier": "S", "Price": price, "Quoted lead time": 0.0}
    document = Document().with_setting("Backlog cost", 1.0)
    document = document.with_table(InputTable(COMPONENTS).with_rows_added(part))
    window.session.open(document.with_table(InputTable(OFFERS).with_rows_added(offer)))
    window.run()
    settle()
    assert not window.grab().isNull()
    for name in window.page("Plan").view_names:
        window.show_page("Plan", name)
        assert not window.grab().isNull()
    assert window.session.report.result.cost.total == price


def entries(button):
    return {each.text: each.act for each in button.entries()}


def test_a_row_leads_to_its_reason_and_its_evidence(solved_window, settle):
    table = solved_window.page("Plan").views["Recommendation"]
    table.select_row(4)
    table.why.click()
    settle()
    why = solved_window.page("Negotiate").views["why"].table
    assert (solved_window.pages.current_name, why.current_row) == ("Negotiate", 4)
    solved_window.show_page("Plan")
    table.evidence.click()
    settle()
    offers = solved_window.page("Evidence").offers
    assert offers.card.title.text().startswith("GB-2010")
    offers.table.filter.setText("GB-6020")
    assert offers.card.title.text().startswith("GB-6020")
    offers.table.filter.setText("nothing of the kind")
    assert offers.card.title.text() == "No offer matches the filter"


def test_excluding_a_rows_supplier_gives_a_new_plan(solved_window, settle):
    session, table = solved_window.session, solved_window.page("Plan").views["Recommendation"]
    before = session.report.lines[0].offer.supplier
    entries(table.exclude)[f"{before} for GB-1010"]()
    settle()
    assert not session.stale
    assert session.report.lines[0].offer.supplier != before
    entries(table.pin)["Lift the pins and exclusions of GB-1010"]()
    settle()
    assert session.report.lines[0].offer.supplier == before


def test_the_plan_within_history_can_be_adopted(solved_window, settle):
    session, page = solved_window.session, solved_window.page("Plan")
    within = session.report.within_history
    page.show_view("Within history")
    next(b for b in page.findChildren(QPushButton) if b.text() == "&Use this plan").click()
    settle()
    assert session.report.result.cost.total == pytest.approx(within.total)
    assert session.report.within_history is None


def test_products_are_offered_only_where_there_are_several(solved_window, settle):
    page = solved_window.page("Plan")
    assert page.product.isHidden()
    assert "Bill of materials" not in page.view_names
    solved_window.open_example(family=True)
    settle()
    solved_window.session.run()
    settle()
    solved_window.show_page("Plan")
    page.product.setCurrentText("Gearbox G-400")
    page.product.activated.emit(1)
    assert len(page.views["Recommendation"].table.rows) == 21
    page.show_view("Bill of materials")
    tree = page.views["Bill of materials"]
    train = tree.topLevelItem(0).child(1)
    train.setExpanded(True)
    assert (tree.topLevelItemCount(), train.text(0), train.childCount()) == (1, "Gear train", 11)
