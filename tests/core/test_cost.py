import itertools
import math
from dataclasses import replace

import numpy as np
import pytest

from olas_core import Choice, Component, Distribution, Offer, Problem, evaluate, solve
from olas_core.cost import best_on_time_probability, unavoidable_cost
from olas_core.solver.options import expected_delay
from tests.core.enumeration import all_plans, small_problem


def assembly(backlog_cost, *parts):
    """Each part is (holding cost, lead-time probabilities), from one free supplier."""
    components = [
        Component(f"P{index}", holding, [Offer("S", 0, Distribution(probabilities))])
        for index, (holding, probabilities) in enumerate(parts)
    ]
    return Problem(components, backlog_cost)


POISSON = {k: math.exp(-6) * 6**k / math.factorial(k) for k in range(60)}
EIGHT = dict(zip(range(1, 9), (0.25, 0.05, 0.1, 0.2, 0.15, 0.1, 0.1, 0.05), strict=True))


@pytest.mark.parametrize(
    ("problem", "lead_times", "total"),
    [
        # The first two are examples in Snyder and Shen, Fundamentals of Supply Chain Theory.
        (assembly(4, (1, POISSON)), [8], 3.570106945770946),
        (assembly(1_000_000, (500_000, EIGHT)), [5], 1_225_000),
        (assembly(1, (1, {1: 0.8, 2: 0.2}), (1, {1: 0.8, 2: 0.2})), [1, 1], 0.68),
    ],
)
@pytest.mark.parametrize("method", ["auto", "ga", "exact"])
def test_known_optima(problem, lead_times, total, method):
    result = solve(problem, method=method)
    assert [choice.planned_lead_time for choice in result.plan] == lead_times
    assert result.cost.total == pytest.approx(total, rel=1e-12)


@pytest.mark.parametrize(("orders", "total"), [("dedicated", 11.18), ("pooled", 4.1220947)])
def test_known_cost_in_both_order_modes(orders, total):
    problem = assembly(6, (1, {1: 0.5, 2: 0.2, 5: 0.3}), (2, {2: 0.6, 3: 0.1, 6: 0.3}))
    cost = evaluate(replace(problem, orders=orders), (Choice(0, 3), Choice(0, 4)))
    assert cost.total == pytest.approx(total, abs=5e-8)


def by_outcomes(problem, plan):
    """(purchase, holding, backlog, delay probabilities), over every combination of lead times."""
    parts = problem.components
    offers = [part.offers[choice.offer] for part, choice in zip(parts, plan, strict=True)]
    purchase = sum(
        p.quantity * o.price + o.switching_cost for p, o in zip(parts, offers, strict=True)
    )
    holding, backlog, delays = 0.0, 0.0, np.zeros(20)
    for outcome in itertools.product(*(problem.effective_lead_time(o).items() for o in offers)):
        chance = math.prod(probability for _, probability in outcome)
        late = [time - c.planned_lead_time for (time, _), c in zip(outcome, plan, strict=True)]
        delay = max(0, *late)
        waits = zip(parts, late, strict=True)
        holding += chance * sum(p.quantity * p.holding_cost * (delay - own) for p, own in waits)
        backlog += chance * problem.backlog_cost * delay
        delays[delay] += chance
    return purchase, holding, backlog, delays


def test_the_split_and_the_delay_match_a_sum_over_outcomes():
    rng = np.random.default_rng(1)
    for _ in range(200):
        problem = small_problem(rng)
        plan = [
            Choice(int(rng.integers(len(part.offers))), int(rng.integers(8)))
            for part in problem.components
        ]
        purchase, holding, backlog, delays = by_outcomes(problem, plan)
        cost = evaluate(problem, plan)
        assert (cost.purchase, cost.holding, cost.backlog, cost.total) == pytest.approx(
            (purchase, holding, backlog, purchase + holding + backlog)
        )
        assert cost.on_time_probability == pytest.approx(delays[0])
        assert cost.expected_delay == pytest.approx(delays @ np.arange(20))
        assert cost.delay_probabilities == pytest.approx(delays[: len(cost.delay_probabilities)])
        assert sum(cost.delay_probabilities) == pytest.approx(1)


def test_the_best_on_time_probability_is_that_of_some_plan():
    rng = np.random.default_rng(2)
    for _ in range(40):
        problem = small_problem(rng, parts=2)
        best = max(evaluate(problem, plan).on_time_probability for plan in all_plans(problem))
        assert best_on_time_probability(problem) == pytest.approx(best)


def test_unavoidable_cost_is_the_cheapest_price_times_the_quantity():
    offers = [Offer(name, price, Distribution({1: 1})) for name, price in (("A", 7), ("B", 5))]
    assert unavoidable_cost(Problem([Component("P", 1, offers, quantity=3)], 1)) == 15


@pytest.mark.parametrize(
    ("plan", "message"),
    [
        ((), "0 choices for 1 parts"),
        ((Choice(1, 1),), "no offer 1"),
        ((Choice(-1, 1),), "no offer -1"),
        ((Choice(0, -1),), "whole number"),
        ((Choice(0, 1.5),), "whole number"),
    ],
)
def test_a_plan_that_does_not_fit_is_refused(plan, message):
    with pytest.raises(ValueError, match=message):
        evaluate(assembly(1, (1, {1: 1})), plan)


def test_the_series_for_small_risks_are_exact_to_rounding():
    for risk in np.geomspace(1e-18, 50, 400):
        exact = -math.expm1(-risk)
        assert expected_delay(np.array([risk])) == pytest.approx(exact, rel=5e-16, abs=0)
