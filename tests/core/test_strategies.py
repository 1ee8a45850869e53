from dataclasses import replace

import numpy as np
import pytest

from olas_core import Choice, Component, Distribution, Offer, Problem, evaluate
from olas_core.strategies import (
    compare_strategies,
    current_plan,
    decomposition_bound,
    risk_avoiding,
    risk_taking,
)
from tests.core.enumeration import all_plans, best_by_enumeration, small_problem

FAR = Offer("Far", 10, Distribution({4: 0.6, 6: 0.3, 9: 0.1}), quoted_lead_time=4)
NEAR = Offer("Near", 12, Distribution({2: 1}))


def plans(problem):
    return {strategy.kind: strategy.plan for strategy in compare_strategies(problem)}


def test_each_strategy_by_hand():
    part = Component("P", 1, [NEAR, FAR], current_offer=1, current_lead_time=7)
    assert plans(Problem([part], 4)) == {
        "current": (Choice(1, 7),),
        "quoted": (Choice(1, 4),),
        "buffered": (Choice(1, 6),),  # The first lead time kept with a chance of 4/5.
        "risk_taking": (Choice(1, 6),),
        "risk_avoiding": (Choice(0, 2),),
    }


def test_habits_keep_to_exclusions_pins_and_release_limits():
    parts = [
        Component("excluded", 1, [NEAR, replace(FAR, excluded=True)]),
        Component("pinned", 1, [FAR], pinned_lead_time=8),
        Component("limited", 1, [replace(FAR, max_planned_lead_time=4)]),
    ]
    found = plans(Problem(parts, 40))
    assert set(found.values()) == {(Choice(0, 2), Choice(0, 8), Choice(0, 4))}
    assert "current" not in found


def test_a_part_that_says_nothing_of_today_counts_with_its_cheapest_quote():
    parts = [Component("P", 1, [FAR, NEAR], current_offer=1), Component("Q", 1, [NEAR, FAR])]
    assert current_plan(Problem(parts, 1)) == (Choice(1, 2), Choice(1, 4))


@pytest.mark.parametrize(
    ("strategy", "measure"),
    [(risk_taking, lambda o: o.price), (risk_avoiding, lambda o: o.lead_time.standard_deviation)],
)
def test_the_papers_strategies_match_enumeration(strategy, measure):
    def qualifies(part, choice):
        least = min(measure(offer) for offer in part.offers if part.allows(offer))
        return measure(part.offers[choice.offer]) == least

    rng = np.random.default_rng(1)
    for _ in range(30):
        problem = small_problem(rng, offers=3, longest=4)
        best = min(
            evaluate(problem, plan).total
            for plan in all_plans(problem)
            if all(map(qualifies, problem.components, plan))
        )
        assert strategy(problem).cost.total == pytest.approx(best)


def test_the_decomposition_bound_is_never_above_the_optimum():
    rng = np.random.default_rng(2)
    for _ in range(300):
        problem = small_problem(rng, parts=int(rng.integers(1, 4)))
        optimum, bound = best_by_enumeration(problem)[0], decomposition_bound(problem)
        assert bound <= optimum + 1e-12
        assert len(problem.components) > 1 or bound == pytest.approx(optimum)


def test_the_bound_holds_on_the_case_that_refutes_the_printed_one():
    part = Component("P", 1, [Offer("S", 0, Distribution({1: 0.8, 2: 0.2}))])
    assert decomposition_bound(Problem([part, part], 1)) == pytest.approx(0.2)
