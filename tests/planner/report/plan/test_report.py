"""The report's figures against sums over every way that the deliveries can turn out."""

import itertools
import math
from dataclasses import replace
from datetime import date

import pytest

from olas_core import Choice, evaluate, solve
from olas_core.strategies import compare_strategies
from olas_planner.report.plan.report import plan_report
from tests.planner.study.documents import (
    TODAY,
    bare_offer,
    chances,
    delivery,
    offer,
    places,
    said,
    study_of,
)

DUE, LATER = date(2027, 6, 7), date(2027, 6, 21)
BACKLOG = 6
OFFERS = {
    # Units per product, holding cost, price, switching cost per product, quote, lead times.
    "far gear": (2, 0.5, 10, 0, 2, {1: 0.5, 2: 0.2, 5: 0.3}),
    "near gear": (2, 0.5, 10.25, 0.1, 1, {1: 0.9, 2: 0.1}),
    "shaft": (1, 2, 30, 0, 2, {2: 0.6, 3: 0.1, 6: 0.3}),
}
NAMES = {"far gear": ("Gear", "Far"), "near gear": ("Gear", "Near"), "shaft": ("Shaft", "Far")}


def by_hand(plan):
    """Total, on-time chance, purchase, holding, backlog and mean delay."""
    chosen = [(*OFFERS[name], planned) for name, planned in plan.items()]
    purchase = sum(units * price + switching for units, _, price, switching, *_ in chosen)
    holding = delay = on_time = 0
    for outcome in itertools.product(*(each[5].items() for each in chosen)):
        chance = math.prod(probability for _, probability in outcome)
        arrivals = [took - each[6] for (took, _), each in zip(outcome, chosen, strict=True)]
        late = max(0, *arrivals)
        waits = zip(chosen, arrivals, strict=True)
        holding += chance * sum(each[0] * each[1] * (late - arrival) for each, arrival in waits)
        delay += chance * late
        on_time += chance * (late == 0)
    backlog = BACKLOG * delay
    return purchase + holding + backlog, on_time, purchase, holding, backlog, delay


def best_with(*gears):
    plans = ({gear: x, "shaft": y} for gear in gears for x in range(6) for y in range(7))
    return min(plans, key=by_hand)


BEST = best_with("far gear", "near gear")
TODAYS = {"far gear": 3, "shaft": 4}


def pump(settings=None, today=True, **sheets):
    current = [{"current_supplier": "Far", "current_planned_lead_time": x} for x in TODAYS.values()]
    gear, shaft = current if today else ({}, {})
    defaults = {
        "components": [
            {"component": "Gear", "quantity_per_product": 2, "holding_cost": 0.5} | gear,
            {"component": "Shaft", "holding_cost": 2} | shaft,
        ],
        "offers": [
            bare_offer(*NAMES[name], price, quoted_lead_time=quote, switching_cost=switching * 100)
            for name, (_, _, price, switching, quote, _) in OFFERS.items()
        ],
        "lead_times": [row for name in OFFERS for row in chances(OFFERS[name][5], *NAMES[name])],
        "demand": [{"due_date": DUE, "quantity": 10}, {"due_date": LATER, "quantity": 5}],
    }
    common = {"backlog_cost": BACKLOG, "contract_volume": 100, "currency": "EUR"}
    return study_of(common | (settings or {}), **(defaults | sheets))


def report_of(study, today=TODAY, result=None):
    result = result or solve(study.problem, method="exact")
    return plan_report(study, result, compare_strategies(study.problem), today=today, run={})


def column(table, start):
    index = next(i for i, field in enumerate(table.fields) if field.header.startswith(start))
    return [row[index] for row in table.rows]


@pytest.fixture(scope="module")
def report():
    return report_of(pump())


def test_the_recommended_policies(report):
    assert BEST == {"near gear": 1, "shaft": 6}
    assert [row[:5] for row in report.policies.rows] == [
        ("Gear", "Near", 10.25, 1, date(2027, 6, 6)),
        ("Shaft", "Far", 30, 6, date(2027, 6, 1)),
    ]
    assert column(report.policies, "Change") == [
        "Replaces Far; order 2 days later",
        "Order 2 days earlier",
    ]
    assert set(report.policies.marks) == {(0, 1, "changed"), (0, 3, "changed"), (1, 3, "changed")}


def test_the_comparison(report):
    expected = {
        "Recommended": BEST,
        "Today's plan": TODAYS,
        "Cheapest, as quoted": {"far gear": 2, "shaft": 2},
        # The least lead times that are kept with a chance of 6/7 and 6/8.
        "Cheapest, each buffered": {"far gear": 5, "shaft": 6},
        "No price premium": best_with("far gear"),
        "Most reliable": best_with("near gear"),
    }
    *plans, bound = report.comparison.rows
    least = by_hand(BEST)[0]
    for row, (name, plan) in zip(plans, expected.items(), strict=True):
        total, *rest = by_hand(plan)
        assert row[0] == name
        assert row[1:-1] == pytest.approx((total, total - least, *rest))
    assert bound[0] == "Decomposition bound"
    assert 50 < bound[1] < least


def test_the_cost_split(report):
    total, _, _, holding, backlog, _ = by_hand(BEST)
    before, _, purchase, held, late, _ = by_hand(TODAYS)
    expected = {
        "Purchase": (50.5, purchase),
        "Switching": (0.1, 0),
        "Holding": (holding, held),
        "Backlog": (backlog, late),
        "Total": (total, before),
    }
    assert column(report.cost_split, "Cost") == list(expected)
    for row, (now, today) in zip(report.cost_split.rows, expected.values(), strict=True):
        assert row[1:] == pytest.approx((now, now / total, 15 * now, today, today - now))


def test_the_order_schedule(report):
    assert report.schedule.rows == (
        (date(2027, 6, 1), "Shaft", "Far", 10, 30, 300, date(2027, 6, 3), DUE),
        (date(2027, 6, 6), "Gear", "Near", 20, 10.25, 205, DUE, DUE),
        (date(2027, 6, 15), "Shaft", "Far", 5, 30, 150, date(2027, 6, 17), LATER),
        (date(2027, 6, 20), "Gear", "Near", 10, 10.25, 102.5, LATER, LATER),
    )


def test_the_mrp_parameters_split_the_planned_lead_time(report):
    assert report.mrp.rows == (("Gear", "Near", 1, 0, 1), ("Shaft", "Far", 2, 4, 6))


def test_the_headline_and_key_figures(report):
    # Today: 50 for prices and 11.18 for the rest. Now: 50.60 − 0.1 × 1 + 2.7 × 2 + 9 × 0.1.
    assert report.headline == (
        "This plan saves 4.38 EUR per product (7.2%) against today's and is on time with a chance "
        "of 90.0% (today 49.0%). It is proved optimal: no cheaper plan exists for these lead-time "
        "distributions."
    )
    figures = {figure.label: figure.value for figure in report.key_figures}
    assert figures.pop("First release") == date(2027, 6, 1)
    assert figures == pytest.approx(
        {"Expected cost": 56.8, "Saving against today": 4.38, "On time": 0.9, "Supplier changes": 1}
    )
    assert report.warnings == ()


def unproved(study):
    """As if the search had been stopped at today's plan."""
    plan = (Choice(0, 3), Choice(0, 4))
    result = solve(study.problem, method="exact")
    cost = evaluate(study.problem, plan)
    return replace(result, plan=plan, cost=cost, lower_bound=55, gap=6.18 / 11.18, ending="stopped")


def test_an_unproved_plan_gives_its_gap_and_owns_up_to_a_cheaper_one():
    study = pump()
    report = report_of(study, result=unproved(study))
    assert report.headline.endswith(
        "It is not proved optimal: another plan could save at most 6.18 EUR per product, 55.3% of "
        "the avoidable cost."
    )
    assert dict(report.run_details.rows)["Outcome"] == "Stopped early; not proved optimal"
    assert "“Most reliable” costs 4.38 EUR per product less" in said(report.warnings)
    assert report.comparison.marks == ()


def test_the_delay_table():
    study = pump()
    rows = report_of(study, result=unproved(study)).delay.rows
    assert [pytest.approx(row) for row in rows] == [(0, 0.49, 0.49), (1, 0, 0.49), (2, 0.51, 1)]


def test_a_cheaper_plan_that_breaks_a_rule_is_explained():
    report = report_of(pump({"backlog_cost": 0.01, "on_time_target": 1}))
    assert "more than today's, which misses the on-time target," in report.headline
    assert "“No price premium” costs less, but misses the on-time target." in report.caveat
    assert report.warnings == ()


def test_without_a_current_plan_or_a_due_date():
    report = report_of(pump(today=False, demand=[]))
    assert report.headline.startswith("This plan costs 56.70 EUR per product and")
    assert "Today's plan" not in column(report.comparison, "Plan")
    assert (report.schedule.rows, report.lines[0].releases) == ((), ())


def test_a_suppliers_closure_moves_only_its_own_release():
    closures = [{"from": date(2027, 5, 30), "to": date(2027, 6, 6), "supplier": "Far"}]
    releases = column(report_of(pump(closures=closures)).policies, "First release")
    assert releases == [date(2027, 6, 6), date(2027, 5, 24)]


def test_dates_in_the_past_are_flagged():
    assert report_of(pump(), today=date(2027, 6, 1)).warnings == ()
    report = report_of(pump(), today=date(2027, 6, 2))
    assert "release date of 1 part is in the past: Shaft" in said(report.warnings)
    assert column(report.policies, "Caution") == ["", "Release date has passed"]
    assert report.schedule.marks == ((0, 0, "warning"),)
    assert places(report_of(pump(), today=LATER).warnings) == ["Demand!A2"]
    by_setting = study_of({"due_date": DUE}, offers=[offer()])
    assert places(report_of(by_setting, today=LATER).warnings) == ["Settings!B4"]


def test_an_order_after_its_price_has_ended_is_flagged():
    demand = [{"due_date": day, "quantity": 1} for day in (DUE, LATER)]
    study = study_of(offers=[offer(valid_to=DUE)], demand=demand)
    assert "outside the validity of its price" in said(report_of(study).warnings)


def test_a_buffer_far_beyond_every_past_order_is_pointed_out():
    history = [delivery(took, after) for after, took in enumerate((10, 12, 14, 20))]
    careful = report_of(study_of({"backlog_cost": 1000}, deliveries=history))
    assert careful.lines[0].planned > 30
    assert "1 part is far beyond the slowest order" in said(careful.warnings)
    beyond = f"{careful.lines[0].planned - 20} days beyond its slowest order"
    assert beyond in column(careful.policies, "Caution")[0]
    assert careful.within_history.plan == ((0, 20),)
    assert "Within history" in column(careful.comparison, "Plan")
    relaxed = report_of(study_of({"backlog_cost": 0.05}, deliveries=history))
    assert relaxed.lines[0].planned <= 30
    assert relaxed.warnings == ()


def test_neither_a_quote_nor_a_record_is_called_certain():
    settings = {"estimation": "histogram"}
    quoted = report_of(study_of(settings, offers=[bare_offer(quoted_lead_time=3)]))
    assert "is on time only if 1 untested quote holds" in quoted.headline
    assert column(quoted.policies, "Chance") == ["unknown"]
    delivered = report_of(study_of(settings, deliveries=[delivery(3), delivery(-1)]))
    assert "over 99.9%" in delivered.headline
    assert "flatters" in delivered.caveat
    assert column(delivered.left_out, "Cell") == ["E3"]
