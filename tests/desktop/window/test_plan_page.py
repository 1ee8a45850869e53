from datetime import date, timedelta

import pytest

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
    assert not page.banner.isVisible()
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


def test_a_plan_whose_releases_have_passed_says_so_and_can_start_from_today(solved_window, settle):
    session, page = solved_window.session, solved_window.page("Plan")
    assert not page.banner.isVisible()
    document = session.document.with_table(InputTable(DEMAND))
    document = document.with_setting("Earliest release date", None)
    session.edit(document.with_setting("Due date", date.today() + timedelta(75)), "hurry")
    session.run()
    settle()
    assert "has passed" in page.banner.label.text()
    page.banner.button.click()
    settle()
    assert min(line.releases[0] for line in session.report.lines) >= date.today()
    assert not page.banner.isVisible()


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
