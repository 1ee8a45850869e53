from datetime import date, timedelta

import pytest

from olas_planner.example import example_document, fresh_due_date
from olas_planner.planning import RunOptions, make_plan
from olas_planner.scenarios.sheet import read_scenarios
from olas_planner.study.build import build_study
from olas_planner.workbook.sheets import DELIVERIES


@pytest.fixture(scope="module")
def report():
    return make_plan(build_study(example_document()), RunOptions("exact"))


def test_the_best_plan_is_not_obvious(report):
    assert len(report.lines) == 25
    assert "synthetic" in report.study.product
    assert report.result.optimal
    assert all(each.cost.total > report.result.cost.total + 1 for each in report.strategies)
    switches = [line for line in report.lines if line.changes_supplier]
    assert sum(line.offer.price > line.current_offer.price for line in switches) >= 2
    assert sum(line.offer.price < line.current_offer.price for line in switches) >= 2


def test_each_of_its_scenarios_is_sound(report):
    scenarios = read_scenarios(report.study.document)
    assert [[line.fault for line in each.lines] for each in scenarios] == [[None]] * 3


def test_it_shows_every_source_of_lead_times_and_leaves_no_row_out(report):
    sources = {facts.source for part in report.study.facts for facts in part}
    assert sources == {"stated", "deliveries", "three-point", "quote"}
    assert report.study.left_out == ()


@pytest.mark.parametrize("today", [date(2028, 2, 29), date(2031, 8, 10), date(2040, 12, 31)])
def test_opened_on_any_day_it_is_the_same_problem_with_no_date_out_of_place(report, today):
    document = example_document(fresh_due_date(today))
    study = build_study(document, today=today)
    assert study.problem == report.study.problem
    assert max(filter(None, document.table(DELIVERIES).column("Receipt date"))) <= today
    due = study.demand[0].due_date
    for line in report.lines:
        release = study.calendar.release_date(due, line.planned, line.offer.supplier)
        assert release > today + timedelta(7)
