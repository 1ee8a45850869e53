import re
import threading

import openpyxl
import pytest
from PySide6.QtWidgets import QFileDialog

from olas_desktop.window.negotiate import NegotiatePage
from olas_planner.report.negotiation import questions
from tests.planner.edits.studies import allowed, best, listed
from tests.planner.study.documents import document, offer


@pytest.fixture
def page(qtbot, session, settle):
    session.open(listed().document)
    settle()
    page = NegotiatePage(session)
    qtbot.addWidget(page)
    page.show()
    return page


@pytest.fixture
def show(page, settle):
    def show(name):
        page.show_view(name)
        settle()
        return page.views[name]

    return show


@pytest.mark.parametrize(
    "data",
    [
        listed().document,
        document(offers=[{"component": "A", "supplier": "B", "price": 0, "quoted_lead_time": 0}]),
    ],
    ids=["choices", "nothing to choose"],
)
def test_every_question_is_answered_without_a_run(page, show, session, data):
    session.open(data)
    for name in page.views:
        view = show(name)
        assert view.answer.complete, name
        assert view.headline.text().endswith("."), name
    assert "Break-even prices" in {table.title for table in session.extra_tables()}


def test_a_rule_shows_its_cost_and_is_undone(page, show, session, settle):
    view, before = show("rules"), best(session.study).cost.total
    view.offers.select_row(2)
    view.offer_buttons["required"].click()
    settle()
    assert allowed(session.study)[0] == [False, False, True]
    assert f"cost {best(session.study).cost.total - before:.2f} per" in view.headline.text()
    assert view.offers.current_row == 2
    view.offers.select_row(0)
    view.supplier_buttons["excluded"].click()
    settle()
    assert "Seal" in page.banner.label.text()
    page.banner.button.click()
    settle()
    assert allowed(session.study)[1] == [True, True]
    view.lift_button.click()
    settle()
    assert view.headline.text().startswith("No rules")


def test_a_pin_that_leaves_no_plan_offers_undo(page, show, session, settle):
    session.edit(session.document.with_setting("On-time target", 0.99), "target")
    view = show("rules")
    view.lead_time.setValue(2)
    view.pin_button.click()
    settle()
    assert "best reachable" in page.banner.label.text()
    page.banner.button.click()
    settle()
    assert view.answer.complete
    assert page.banner.isHidden()


def test_one_click_adds_a_guarantee_that_wins(show, session, settle):
    view, before = show("guarantee"), best(session.study).cost.total
    index = view.part.currentIndex()
    view.within.setValue(3)
    assert "within 3 days" in view.headline.text()
    view.add_button.click()
    settle()
    after = best(session.study)
    chosen = session.study.problem.components[index].offers[after.plan[index].offer]
    assert chosen.policy.endswith("within 3 days")
    assert before - 0.01 < after.cost.total < before


def test_a_promise_between_the_points_of_a_long_curve_is_worked_out(
    show, settle, monkeypatch, session
):
    monkeypatch.setattr(questions, "affordable", lambda *_: 4)
    session.open(document(offers=[offer(longest=60)]))
    view = show("guarantee")
    assert 37 not in [row[0] for row in view.table.table.rows]
    view.within.setValue(37)
    settle()
    assert "within 37 days" in view.headline.text()


def test_a_point_of_the_frontier_becomes_the_target(show, session, settle):
    session.edit(session.document.with_setting("Backlog cost", 0.2), "cheaper")
    view = show("service")
    point = view.answer.found.points[2]
    view.chart.clicked.emit(point.solved.cost.on_time_probability, 0)
    view.set_button.click()
    settle()
    assert best(session.study).cost.total == pytest.approx(point.solved.total)
    view.remove_button.click()
    settle()
    assert session.study.problem.on_time_target is None


def test_an_unreachable_target_is_refused_with_the_best_reachable(show, session):
    session.open(
        document(offers=[offer()], components=[{"component": "Gear", "pinned_lead_time": 5}])
    )
    view = show("service")
    view.target.setValue(99)
    assert not view.set_button.isEnabled()
    assert "best reachable" in view.hint.text()


def test_stop_keeps_a_partial_answer_out_of_the_export_and_can_start_again(
    qtbot, page, session, settle, monkeypatch
):
    rank_offers = questions.rank_offers

    def slow(problem, watch, *rest, **options):
        monkeypatch.setattr(questions, "rank_offers", rank_offers)
        while not watch.stop():
            threading.Event().wait(0.01)
        return rank_offers(problem, watch, *rest, **options)

    settle()
    monkeypatch.setattr(questions, "rank_offers", slow)
    page.show_view("break-even")
    view = page.views["break-even"]
    qtbot.waitUntil(lambda: "every offer" in view.job_bar.label.text(), timeout=30_000)
    view.job_bar.button.click()
    settle()
    assert "Stopped" in view.caveat.label.text()
    assert "Break-even prices" not in {table.title for table in session.extra_tables()}
    view.caveat.button.click()
    settle()
    assert len(view.table.table.rows) == 6
    assert view.caveat.isHidden()


def test_each_brief_is_one_page(show, session, settle, tmp_path):
    long = "Long name " * 20
    offers = [offer(f"{n} {long}", f"{who} {long}", 10 + n) for n in range(14) for who in "AB"]
    session.open(document(offers=offers))
    view = show("briefs")
    view.suppliers.setCurrentRow(1)
    settle()
    assert view.paper.document.toPlainText().startswith("B Long name")
    for everyone, pages in ((False, 1), (True, 2)):
        view.save(tmp_path / "brief.pdf", everyone)
        settle()
        assert len(re.findall(rb"/Type /Page\b", (tmp_path / "brief.pdf").read_bytes())) == pages


def test_all_answers_are_exported_at_once(window, settle, tmp_path, monkeypatch):
    path = tmp_path / "answers.xlsx"
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))
    window.session.open(listed().document)
    settle()
    window.show_page("Negotiate")
    window.page("Negotiate").export_button.click()
    settle()
    names = openpyxl.load_workbook(path, read_only=True).sheetnames
    assert {"Negotiation summary", "Guarantee curve", "Backlog cost range", "Offers"} <= set(names)
