"""Components and Offers: what the product is made of, and on what terms."""

from datetime import date

import pytest

from olas_core import Distribution
from tests.planner.study.documents import (
    bare_offer,
    chances,
    delivery,
    errors_of,
    offer,
    places,
    said,
    study_of,
)

TWO = [offer(price=12), offer(supplier="Best", price=10)]


def gear(settings=None, offers=TWO, **cells):
    study = study_of(settings, components=[{"component": "Gear"} | cells], offers=offers)
    return study.problem.components[0]


def test_every_column_of_components():
    cells = {
        "component": "gear",
        "description": "Spur gear",
        "quantity_per_product": 3,
        "holding_cost": 0.5,
        "current_supplier": "ACME",
        "current_policy": "Express",
        "current_planned_lead_time": 6.2,
        "pinned_lead_time": 5,
    }
    study = study_of(components=[cells], offers=[offer(), offer(policy="express")])
    (part,) = study.problem.components
    assert (part.name, study.descriptions) == ("gear", ("Spur gear",))
    assert (part.quantity, part.holding_cost, part.pinned_lead_time) == (3, 0.5, 5)
    assert (part.current_offer, part.current_lead_time) == (1, 7)


@pytest.mark.parametrize(("period", "year"), [("day", 365), ("working day", 260), ("week", 52)])
def test_a_blank_holding_cost_is_the_rate_on_todays_price_else_the_cheapest(period, year):
    settings = {"period": period, "annual_holding_rate": 0.25}
    assert gear(settings).holding_cost == pytest.approx(0.25 * 10 / year)
    assert gear(settings, current_supplier="Acme").holding_cost == pytest.approx(0.25 * 12 / year)
    assert gear(settings, holding_cost=0).holding_cost == 0


def test_the_study_says_which_prices_set_the_holding_cost():
    rows = [{"holding_cost": 1}, {"current_supplier": "Best"}, {}]
    studies = [study_of(components=[{"component": "Gear"} | row], offers=TWO) for row in rows]
    assert [study.holding_bases for study in studies] == [((),), ((1,),), ((0, 1),)]
    assert studies[0].holding_rate == pytest.approx(0.001)


def test_without_a_rate_the_blank_holding_cost_is_at_fault():
    errors = errors_of(
        {"annual_holding_rate": None},
        components=[{"component": "Gear", "holding_cost": 1}, {"component": "Shaft"}],
        offers=[offer(), offer("Shaft")],
    )
    assert places(errors) == ["Components!D3"]


def test_components_says_what_is_in_the_product():
    study = study_of(components=[{"component": "Shaft"}], offers=[offer(), offer("Shaft")])
    assert [part.name for part in study.problem.components] == ["Shaft"]
    assert "does not list are not used: Gear" in said(study.warnings)


@pytest.mark.parametrize("shaft", [[], [delivery(5, component="Shaft", price=0)]])
def test_a_listed_part_is_never_left_out(shaft):
    components = [{"component": "Gear"}, {"component": "Shaft"}]
    (error,) = errors_of(components=components, deliveries=[delivery(5), *shaft])
    assert places([error]) == ["Components!A3"]
    assert error.cause.startswith("Shaft has no offer")


def test_the_distribution_is_the_first_of_stated_observed_three_points_and_quote():
    suppliers = ("Stated", "Delivered", "Counted", "Guessed")
    study = study_of(
        {"estimation": "histogram"},
        offers=[
            *(offer(supplier=name, quoted_lead_time=9) for name in suppliers),
            bare_offer(supplier="Quoted", quoted_lead_time=8.1),
        ],
        lead_times=[
            *chances({0: 0.25, 1.2: 0.5, 2: 0.25}, supplier="Stated"),
            *chances({3: 3, 6: 1}, supplier="Counted", column="count"),
        ],
        deliveries=[delivery(20, supplier="Stated"), delivery(5, supplier="Delivered")],
    )
    sources = [facts.source for facts in study.facts[0]]
    assert sources == ["stated", "deliveries", "counts", "three-point", "quote"]
    assert [each.lead_time for each in study.problem.components[0].offers] == [
        Distribution({0: 0.25, 2: 0.75}),
        Distribution({5: 1}),
        Distribution({3: 0.75, 6: 0.25}),
        Distribution.three_point(2, 4, 8),
        Distribution({9: 1}),
    ]
    assert "reliability is therefore unknown: Gear from Quoted" in said(study.warnings)


def test_counts_are_estimated_and_probabilities_taken_as_given():
    def longest(column, weight):
        rows = chances({5: weight, 6: weight}, column=column)
        study = study_of(offers=[bare_offer()], lead_times=rows)
        return study.problem.components[0].offers[0].lead_time.longest

    assert longest("probability", 0.5) == 6 < longest("count", 2)


def test_a_formulas_speck_does_not_round_up():
    assert gear(pinned_lead_time=0.1 * 3 * 10).pinned_lead_time == 3


def test_an_offer_of_unknown_lead_time_blocks_the_plan_unless_deliveries_tell_of_others():
    offers = [offer(), bare_offer(supplier="Best")]
    assert places(errors_of(offers=offers)) == ["Offers!E3"]
    study = study_of(offers=offers, deliveries=[delivery(4)])
    assert [each.supplier for each in study.problem.components[0].offers] == ["Acme"]
    assert "this offer is left out" in said(study.warnings)


def test_a_switching_cost_is_spread_and_charged_only_for_leaving():
    offers = [
        offer(policy="standard"),
        offer(policy="express", switching_cost=900),
        offer(supplier="Best", switching_cost=500),
    ]
    today = {"current_supplier": "Acme", "current_policy": "standard"}
    part = gear({"contract_volume": 200}, offers, quantity_per_product=4, **today)
    assert [each.switching_cost for each in part.offers] == [0, 0, 2.5]
    assert part.purchase_cost(part.offers[2]) == 42.5
    errors = errors_of(components=[{"component": "Gear"} | today], offers=offers)
    assert "Contract volume is missing" in said(errors)


def test_a_switching_cost_without_a_current_supplier_is_pointed_out():
    study = study_of(offers=[offer(switching_cost=500)])
    assert study.problem.components[0].offers[0].switching_cost == 0
    assert places(study.warnings) == ["Offers!I2"]


@pytest.mark.parametrize(
    ("rules", "excluded"),
    [
        ((None, "excluded", None), [False, True, False]),
        ((None, None, "required"), [True, True, False]),
        (("required", "required", None), [False, False, True]),
    ],
)
def test_rules(rules, excluded):
    names = ({"policy": "slow"}, {"policy": "fast"}, {"supplier": "Best"})
    offers = [offer(rule=rule, **name) for rule, name in zip(rules, names, strict=True)]
    assert [each.excluded for each in gear(offers=offers).offers] == excluded


@pytest.mark.parametrize(("rule", "cause"), [("required", "both"), ("excluded", "Every offer")])
def test_rules_that_leave_no_plan(rule, cause):
    (error,) = errors_of(offers=[each | {"rule": rule} for each in TWO])
    assert cause in error.cause
    assert error.cell.startswith("J")


def test_a_pin_must_fit_the_earliest_release_date():
    settings = {"due_date": date(2027, 6, 7), "earliest_release_date": date(2027, 6, 1)}
    assert gear(settings, pinned_lead_time=6).pinned_lead_time == 6
    components = [{"component": "Gear", "pinned_lead_time": 7}]
    (error,) = errors_of(settings, components=components, offers=TWO)
    assert (error.cell, error.remedy) == ("H2", "Pin at most 6, or move the dates.")


def test_a_sole_supplier_is_todays():
    assert gear(offers=[offer()], current_planned_lead_time=5).current_offer == 0


def test_todays_policy_is_needed_where_the_supplier_has_several():
    (error,) = errors_of(
        components=[{"component": "Gear", "current_supplier": "Acme"}],
        offers=[offer(policy="slow"), offer(policy="fast")],
    )
    assert error.cell == "F2"
    assert error.remedy.endswith("slow, fast.")
