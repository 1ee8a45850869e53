import pytest

from olas_desktop.window.evidence import EvidencePage
from tests.planner.study.documents import bare_offer, delivery, document

LINES = [
    delivery(10 + week % spread, 7 * week, part, supplier, price=price)
    for part, supplier, price, spread, weeks in (
        ("Gear", "Acme", 10, 5, 60),
        ("Gear", "Bolt", 19, 2, 12),
        ("<b>Shaft", "Acme", 10, 3, 3),
    )
    for week in range(weeks)
]


@pytest.fixture
def page(qtbot, session, settle):
    page = EvidencePage(session)
    qtbot.addWidget(page)
    page.resize(1120, 640)
    page.show()
    session.open(document(deliveries=LINES))
    settle()
    return page


@pytest.fixture
def show(page, settle):
    def show(view):
        page.tabs.setCurrentWidget(view)
        settle()
        return view

    return show


def run(page, settle):
    page.session.run()
    settle()


def published(page):
    return {table.title for table in page.session.extra_tables()}


def test_the_chart_follows_the_selected_offer(page):
    offers = page.offers
    assert offers.chart.caption.text().startswith("From 60 deliveries")
    bars, curve = offers.chart.chart.plot.items
    assert sum(bars.opts["height"]) == pytest.approx(1)
    assert sum(curve.getData()[1]) == pytest.approx(1, abs=0.01)
    offers.table.select_row(2)
    assert offers.card.title.text() == "<b>Shaft from Acme"
    assert offers.chart.caption.text().startswith("From 3 deliveries")


def test_only_the_tab_in_view_is_worked_out(page, show):
    assert (page.scorecard.job, page.backtest.job) == (None, None)
    assert [row[0] for row in show(page.scorecard).table.table.rows] == ["Acme", "Bolt"]
    job = page.scorecard.job
    show(page.offers)
    assert show(page.scorecard).job is job


def test_the_backtest_goes_into_the_export_until_the_data_changes(page, show):
    assert "95% safe" in show(page.backtest).headline.text()
    assert published(page) == {"Backtest"}
    page.session.edit(page.session.document.with_setting("History window", 1.0), "change")
    assert published(page) == set()


@pytest.mark.parametrize("tab", ["stability", "simulation"])
def test_a_view_of_the_plan_offers_to_make_one(page, show, settle, tab):
    view = show(getattr(page, tab))
    assert view.placeholder.heading.text() == "No plan yet"
    view.placeholder.button.click()
    settle()
    assert view.headline.isVisible()
    assert len(published(page)) == 1


def test_a_flagged_recommendation_leads_to_its_chart(page, show, settle):
    run(page, settle)
    table = show(page.stability).table
    assert (table.table.rows[0][0], table.table.rows[0][-1]) == ("<b>Shaft", "Only 3 deliveries")
    table.row_activated.emit(0)
    settle()
    assert page.tabs.currentWidget() is page.offers
    assert page.offers.card.title.text() == "<b>Shaft from Acme"


def test_stopped_work_can_be_started_again(page, settle):
    run(page, settle)
    page.tabs.setCurrentWidget(page.stability)
    page.stability.job_bar.button.click()
    settle()
    assert page.stability.placeholder.heading.text() == "Stopped"
    assert published(page) == set()
    page.stability.placeholder.button.click()
    settle()
    assert page.stability.table.isVisible()


def test_the_order_modes_say_whom_they_fit_and_can_be_undone(page, show, settle):
    run(page, settle)
    buttons, session = show(page.assumptions).buttons, page.session
    assert "make-to-order" in buttons["dedicated"].accessibleDescription()
    assert "series production" in buttons["pooled"].accessibleDescription()
    buttons["dedicated"].click()
    assert not session.undo_stack.canUndo()
    buttons["pooled"].click()
    settle()
    assert session.study.problem.orders == "pooled"
    assert page.banner.isVisible()
    session.undo_stack.undo()
    settle()
    assert buttons["dedicated"].isChecked()
    assert not page.banner.isVisible()


def test_the_estimate_follows_the_assumptions(page, show, settle):
    view = show(page.assumptions)
    view.buttons["histogram"].click()
    settle()
    view.window_choice.setCurrentText("The last 12 months")
    view.window_choice.activated.emit(view.window_choice.currentIndex())
    settle()
    assert view.in_window.text().startswith("54 of 75 orders")
    assert show(page.offers).chart.caption.text().startswith("51 deliveries, taken as they are")


def test_every_tab_copes_with_nothing_but_a_quote(page, show, settle):
    page.session.open(document(offers=[bare_offer(quoted_lead_time=5)]))
    run(page, settle)
    assert show(page.offers).chart.caption.text().startswith("Reliability unknown")
    assert show(page.scorecard).placeholder.heading.text() == "No deliveries to score"
    assert show(page.backtest).placeholder.heading.text().startswith("Too few dated orders")
    assert show(page.stability).table.table.rows[0][-1] == "Quote only"
    assert "untested quote" in show(page.simulation).headline.text()
    assert show(page.assumptions).in_window.text() == "Your data holds no dated orders."


def test_faulty_data_covers_the_page(page, settle):
    page.session.edit(page.session.document.with_setting("Backlog cost", -1.0), "change")
    settle()
    assert not page.tabs.isVisible()
    assert page.placeholder.heading.text() == "The data needs mending first"
