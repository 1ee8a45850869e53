from datetime import date

import pytest

from olas_planner.base.faults import InputError
from olas_planner.study.build import build_study
from olas_planner.study.calendar.countries import Country
from olas_planner.study.calendar.periods import Closure
from olas_planner.workbook.document import BadCell
from olas_planner.workbook.sheets import SETTINGS
from tests.planner.study.documents import (
    bare_offer,
    chances,
    document,
    errors_of,
    offer,
    places,
    said,
    study_of,
)

DUE = date(2027, 6, 7)
"""A Monday."""
OFFERS = [offer()]


def with_lines(*lines):
    given = document(offers=OFFERS)
    rows = ({"Setting": name, "Value": value} for name, value in lines)
    return given.with_table(given.table(SETTINGS).with_rows_added(*rows))


def test_the_defaults():
    study = study_of(offers=OFFERS)
    assert (study.calendar.period, study.problem.orders) == ("day", "dedicated")
    assert (study.estimation, study.problem.on_time_target) == ("predictive", None)
    assert (study.demand, study.quantity, study.warnings) == ((), None, ())


def test_settings_reach_the_study():
    settings = {
        "backlog_cost": 7.5,
        "period": "week",
        "due_date": DUE,
        "quantity": 40,
        "orders": "pooled",
        "on_time_target": 0.9,
        "country": "France",
        "currency": "CHF",
        "product": "Pump",
        "estimation": "histogram",
        "format_version": 1,
    }
    study = study_of(settings, offers=OFFERS)
    problem = study.problem
    assert (problem.backlog_cost, problem.orders, problem.on_time_target) == (7.5, "pooled", 0.9)
    assert (study.calendar.period, study.calendar.country) == ("week", Country("FR"))
    assert (study.demand, study.quantity) == (((DUE, 40, 0),), 40)
    assert (study.currency, study.product, study.estimation) == ("CHF", "Pump", "histogram")
    assert study.warnings == ()


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("backlog_cost", 0, "too low"),
        ("backlog_cost", float("inf"), "too high"),
        ("backlog_cost", float("nan"), "not a number"),
        ("backlog_cost", BadCell("#REF!", "It shows #REF!.", "Correct it."), "#REF!"),
        ("period", "month", "cannot be “month”"),
        ("due_date", date(2204, 6, 7), "year 2204"),
        ("due_date", "soon", "not a date"),
        ("quantity", -1, "negative"),
        ("earliest_release_date", date(1027, 1, 1), "year 1027"),
        ("annual_holding_rate", -0.1, "-10%"),
        ("orders", "mixed", "cannot be"),
        ("on_time_target", 1.5, "150%"),
        ("contract_volume", 0, "too low"),
        ("country", "Atlantis", "No public holidays"),
        ("history_window", 0, "too low"),
        ("format_version", 0, "too low"),
    ],
)
def test_a_bad_setting_is_one_error_at_its_cell(name, value, cause):
    (error,) = errors_of({name: value}, offers=OFFERS)
    row = {"backlog_cost": 2, "annual_holding_rate": 3}.get(name, 4)
    assert places([error]) == [f"Settings!B{row}"]
    assert cause in error.cause
    assert error.remedy


def test_missing_settings_are_named_together():
    errors = errors_of({"backlog_cost": None, "annual_holding_rate": None}, offers=OFFERS)
    assert [error.sheet for error in errors] == ["Settings"] * 2
    assert "Backlog cost is missing" in said(errors)
    assert "Annual holding rate is missing" in said(errors)


def test_a_newer_format_is_the_only_complaint():
    (error,) = errors_of({"format_version": 3, "period": "lunar month"})
    assert "newer" in error.remedy


def test_a_misspelt_setting_is_an_error_and_a_foreign_one_a_warning():
    with pytest.raises(InputError, match=r"cell A4: .* Did you mean On-time target"):
        build_study(with_lines(("On-time targte", 0.9)))
    assert "has no effect" in said(build_study(with_lines(("Author", "Purchasing"))).warnings)


def test_a_setting_given_twice_must_agree():
    assert "set twice" in said(build_study(with_lines(("Backlog cost", 10.0))).warnings)
    with pytest.raises(InputError, match="different values"):
        build_study(with_lines(("Backlog cost", 11.0)))


def test_demand_is_sorted_and_summed_and_overrides_the_settings():
    later = date(2027, 7, 5)
    demand = [(later, 5), (DUE, 10), (later, 2), (date(2027, 8, 2), 0)]
    study = study_of(
        {"due_date": date(2027, 9, 1)},
        offers=OFFERS,
        demand=[{"due_date": day, "quantity": quantity} for day, quantity in demand],
    )
    assert (study.demand, study.quantity) == (((DUE, 10, 0), (later, 7, 0)), 17)
    assert places(study.warnings) == ["Demand!A4", "Settings!B4"]


@pytest.mark.parametrize(
    ("period", "limits"), [("day", [14, 11]), ("working day", [10, 7]), ("week", [2, 1])]
)
def test_the_earliest_release_date_limits_each_supplier_in_its_own_calendar(period, limits):
    earliest = date(2027, 5, 24)
    study = study_of(
        {"period": period, "earliest_release_date": earliest},
        offers=[offer(), offer(supplier="Best")],
        demand=[{"due_date": day, "quantity": 1} for day in (date(2027, 9, 6), DUE)],
        closures=[{"from": earliest, "to": date(2027, 5, 26), "supplier": "Best"}],
    )
    assert [each.max_planned_lead_time for each in study.problem.components[0].offers] == limits


def test_an_earliest_release_date_needs_a_later_due_date():
    settings = {"earliest_release_date": date(2027, 6, 8)}
    assert "without a due date" in said(study_of(settings, offers=OFFERS).warnings)
    assert "after the due date" in said(errors_of(settings | {"due_date": DUE}, offers=OFFERS))


def test_a_supplier_closed_until_the_due_date_is_not_chosen():
    settings = {"due_date": DUE, "earliest_release_date": date(2027, 6, 1)}
    closures = [{"from": date(2027, 5, 1), "to": DUE, "supplier": "Acme"}]
    study = study_of(settings, offers=[offer(), offer(supplier="Best")], closures=closures)
    assert [each.excluded for each in study.problem.components[0].offers] == [True, False]
    assert "is not chosen" in said(study.warnings)
    assert "Every supplier" in said(errors_of(settings, offers=OFFERS, closures=closures))


def test_a_closure_without_an_end_is_one_day_for_everyone():
    assert study_of(offers=OFFERS, closures=[{"from": DUE}]).calendar.closures == (
        Closure(DUE, DUE, ""),
    )


def test_bad_closures():
    ends = (date(2027, 6, 1), date(2072, 6, 8), date(2204, 6, 8))
    closures = [*({"from": DUE, "to": end} for end in ends), {"from": DUE, "supplier": "Acme Ltd"}]
    errors = errors_of(offers=OFFERS, closures=closures)
    assert places(errors) == ["Closures!B2", "Closures!B3", "Closures!B4", "Closures!C5"]
    assert errors[-1].remedy == "Did you mean “Acme”?"


def test_an_unreachable_target_gives_the_best_reachable_which_can_be_entered():
    sheets = {"offers": [bare_offer()], "lead_times": chances({1: 0.7, 2: 0.1, 9: 0.2})}
    settings = {"due_date": DUE, "earliest_release_date": date(2027, 6, 4)}
    (error,) = errors_of(settings | {"on_time_target": 0.9}, **sheets)
    assert error.cause.endswith("the best reachable is 80%.")
    assert error.cell == "B6"
    study = study_of(settings | {"on_time_target": 0.8}, **sheets)
    assert study.problem.on_time_target == pytest.approx(0.8)


@pytest.mark.parametrize(
    ("second", "quantity", "warned"),
    [(date(2027, 6, 14), 5, False), (date(2027, 6, 21), 5, True), (date(2027, 6, 14), 6, True)],
)
def test_pooling_needs_steady_demand(second, quantity, warned):
    demand = [{"due_date": DUE, "quantity": 5}, {"due_date": second, "quantity": quantity}]
    study = study_of({"period": "week", "orders": "pooled"}, offers=OFFERS, demand=demand)
    assert ("same quantity every week" in said(study.warnings)) is warned
