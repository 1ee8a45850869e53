import pytest

from olas_core.watch import Watch
from olas_planner.edits.decisions import (
    supplier_offers,
    with_guarantee,
    with_pin,
    with_rule,
    without_rules,
)
from olas_planner.report.negotiation.questions import Negotiation
from tests.planner.edits.studies import allowed, best, delivered, listed, offers_of, rebuilt
from tests.planner.study.documents import bare_offer, chances, offer, study_of


def ruled(study, supplier, rule):
    return with_rule(study, supplier_offers(study, supplier), rule, supplier)


def test_a_supplier_is_excluded_wherever_there_is_another():
    edit = ruled(listed(), "acme", "excluded")
    assert allowed(rebuilt(edit)) == [[False, True, True], [False, True], [True]]
    assert "Seal" in edit.note


def test_requiring_a_supplier_replaces_an_earlier_requirement_and_keeps_an_exclusion():
    study = rebuilt(ruled(listed(), "Acme", "required"))
    study = rebuilt(with_rule(study, [(0, 2)], "excluded", "Bolt (express)"))
    study = rebuilt(ruled(study, "Bolt", "required"))
    assert allowed(study) == [[False, True, False], [False, True], [True]]


def test_a_rule_reaches_every_row_of_an_offer_with_price_breaks():
    rows = [offer(), offer(price=9, minimum_quantity=100), offer(supplier="Bolt", price=20)]
    study = study_of({"quantity": 500}, offers=rows)
    assert allowed(rebuilt(ruled(study, "Acme", "excluded"))) == [[False, True]]


@pytest.mark.parametrize("make", [listed, delivered])
def test_rules_and_pins_change_nothing_else_and_can_be_lifted(make):
    study = make()
    steered = rebuilt(with_pin(rebuilt(with_rule(study, [(0, 0)], "excluded", "Acme")), 1, 3))
    assert offers_of(steered) == offers_of(study)
    assert best(steered).plan[0].offer != 0
    assert best(steered).plan[1].planned_lead_time == 3
    assert best(rebuilt(without_rules(steered))).cost == best(study).cost


def test_an_edit_that_changes_nothing_keeps_the_document():
    study = listed()
    for edit in (without_rules(study), with_pin(study, 0, None), ruled(study, "Acme", None)):
        assert edit.document is study.document


def with_today():
    offers = [offer(price=1000, price_unit=100), offer(supplier="Bolt", switching_cost=40)]
    parts = [{"component": "Gear", "quantity_per_product": 4, "current_supplier": "Acme"}]
    return study_of({"contract_volume": 1000, "orders": "pooled"}, offers=offers, components=parts)


def with_blank_policies():
    """The lead times and today's supplier name no policy, which a second one would confuse."""
    return study_of(
        offers=[bare_offer(policy="standard")],
        lead_times=chances({2: 0.5, 9: 0.5}),
        components=[{"component": "Gear", "current_supplier": "Acme"}],
    )


@pytest.mark.parametrize("make", [listed, delivered, with_today, with_blank_policies])
def test_a_guarantee_added_at_its_highest_premium_ties_with_the_best_plan(make):
    study, checked = make(), 0
    for number, each in enumerate(study.problem.components[0].offers):
        (curve,) = Negotiation(study).guarantee_curve(Watch(), (0, number)).found.curves
        point = curve.points[1]
        if point.premium < 0:
            continue
        after = rebuilt(with_guarantee(study, (0, number), point.within, point.premium))
        assert offers_of(study).items() <= offers_of(after).items()
        added = after.problem.components[0].offers[-1]
        assert (added.supplier, added.lead_time.longest) == (each.supplier, point.within)
        forced = with_rule(after, [(0, len(after.facts[0]) - 1)], "required", "it")
        assert best(rebuilt(forced)).cost.total == pytest.approx(best(study).cost.total, abs=1e-8)
        checked += 1
    assert checked


def test_the_same_guarantee_twice_gets_two_names():
    study = rebuilt(with_guarantee(listed(), (0, 0), 6, 0.5))
    study = rebuilt(with_guarantee(study, (0, 0), 6, 0.25))
    policies = [each.policy for each in study.problem.components[0].offers[-2:]]
    assert policies == ["within 6 days", "within 6 days (2)"]


def test_a_guarantee_that_a_rule_keeps_out_says_so():
    study = rebuilt(ruled(listed(), "Bolt", "required"))
    assert "another offer is required" in with_guarantee(study, (0, 0), 6, 0).note
    assert allowed(rebuilt(with_guarantee(study, (0, 1), 6, 0)))[0][-1]
