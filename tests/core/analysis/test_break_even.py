import math
from dataclasses import replace

import pytest

from olas_core import Component, Distribution, Offer, Problem, solve
from olas_core.analysis import resolving
from olas_core.analysis.break_even import PricedHolding, rank_offers
from olas_core.instances import market
from tests.core.analysis.cases import StopAfter, awkward_problems, least, least_with


def test_at_the_break_even_price_the_best_plans_with_and_without_cost_the_same():
    obstacles, negative = set(), 0
    for problem in awkward_problems(200, seed=2):
        ranking = rank_offers(problem)
        assert ranking.complete
        for index, part in enumerate(problem.components):
            for number, offer in enumerate(part.offers):
                found = ranking.break_evens[index][number]
                without = least(problem, {index: part.offers[:number] + part.offers[number + 1 :]})
                with_it = least_with(problem, {index: offer})
                if math.inf in (without, with_it):
                    assert found.price is None
                    obstacles.add(found.obstacle)
                    continue
                assert found.exact
                if found.price < 0:
                    negative += 1
                    repriced = with_it + part.quantity * (found.price - offer.price)
                else:
                    repriced = least_with(problem, {index: replace(offer, price=found.price)})
                assert repriced == pytest.approx(without, abs=1e-7)
    assert obstacles == {"sole_source", "rivals_ruled_out", "needed", "misses_target", "pin"}
    assert negative


def test_a_holding_cost_that_follows_the_price_moves_the_break_even_price():
    moved = 0
    for number, problem in enumerate(awkward_problems(120, seed=12)):
        part = problem.components[0]
        basis = (0,) if number % 2 else range(len(part.offers))

        def repriced(offers, part=part, basis=basis, problem=problem):
            holding_cost = 0.1 * min(offers[each].price for each in basis)
            first = replace(part, holding_cost=holding_cost, offers=offers)
            return replace(problem, components=(first, *problem.components[1:]))

        problem = repriced(part.offers)
        rule = {0: PricedHolding(0.1, basis)}
        (found,) = rank_offers(problem, components=[0], priced_holding=rule).break_evens
        (fixed,) = rank_offers(problem, components=[0]).break_evens
        for at, (each, plain) in enumerate(zip(found, fixed, strict=True)):
            assert each.obstacle == plain.obstacle
            if each.price is not None:
                offers = list(part.offers)
                offers[at] = replace(offers[at], price=max(0.0, each.price))
                edited = repriced(offers)
                with_it = least_with(edited, {0: offers.pop(at)})
                with_it += part.quantity * min(0.0, each.price)
                assert each.exact
                assert with_it == pytest.approx(least(edited, {0: offers}), abs=1e-6)
                moved += abs(each.price - plain.price) > 1e-3
    assert moved > 20


def test_some_components_can_be_asked_about_alone():
    problem = market(6, seed=0)
    whole, some = rank_offers(problem), rank_offers(problem, components=[4, 1])
    assert some.complete
    assert some.break_evens == (whole.break_evens[4], whole.break_evens[1])
    for ours, theirs in zip(
        some.runners_up, (whole.runners_up[4], whole.runners_up[1]), strict=True
    ):
        assert (ours.offer, ours.outcome) == (theirs.offer, theirs.outcome)


def test_the_runner_up_is_the_best_plan_without_the_chosen_offer():
    for problem in awkward_problems(60, seed=3):
        ranking = rank_offers(problem)
        for index, part in enumerate(problem.components):
            chosen, second = ranking.best.plan[index].offer, ranking.runners_up[index]
            without = least(problem, {index: part.offers[:chosen] + part.offers[chosen + 1 :]})
            assert (second.outcome.total if second else math.inf) == pytest.approx(without)
            if second:
                alone = least_with(problem, {index: part.offers[second.offer]})
                assert alone == pytest.approx(without)


def test_a_sum_by_hand():
    """Two units. The erratic offer is planned at 3 and waits 1 on average: 2 per product."""
    erratic = Offer("Erratic", 10.0, Distribution({1: 0.5, 3: 0.5}))
    steady = Offer("Steady", 12.0, Distribution({2: 1.0}), switching_cost=1.0)
    problem = Problem((Component("A", 1.0, (erratic, steady), quantity=2.0),), 100.0)
    prices = [each.price for each in rank_offers(problem).break_evens[0]]
    assert prices == pytest.approx([11.5, 10.5])


def test_a_stop_keeps_only_finished_components():
    problem, watch = market(6, seed=0), StopAfter(3)
    stopped = rank_offers(problem, watch)
    assert not stopped.complete
    assert stopped.break_evens == rank_offers(problem).break_evens[:2]
    assert watch.seen[-1] == (3, 7)


def test_an_unproved_price_is_marked_and_its_doubt_covers_the_truth(monkeypatch):
    problem = replace(market(5, seed=1, spread=12, backlog_ratio=0.3), on_time_target=0.8)
    truth = rank_offers(problem)
    monkeypatch.setattr(resolving, "solve", lambda *a, **k: solve(*a, **k | {"node_limit": 1}))
    pairs = list(zip(*(sum(r.break_evens, ()) for r in (truth, rank_offers(problem))), strict=True))
    assert all(true.exact for true, _ in pairs)
    assert any(not rough.exact for _, rough in pairs)
    assert all(abs(rough.price - true.price) <= rough.doubt + 1e-6 for true, rough in pairs)
