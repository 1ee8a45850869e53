from dataclasses import replace

import numpy as np
import pytest

from olas_core import (
    Choice,
    Component,
    Distribution,
    Offer,
    Problem,
    evaluate,
    instances,
    simulate,
    solve,
)
from tests.core.enumeration import best_by_enumeration, small_family, small_problem, with_targets


def shared_problem(seed, parts=4):
    rng = np.random.default_rng(seed)
    problem = replace(small_problem(rng, parts=parts), orders="dedicated")
    problem = replace(problem, shared_delays=float(rng.choice([0.3, 0.8, 1.0])))
    problem = small_family(rng, problem) if seed % 3 == 1 else problem
    return with_targets(rng, problem) if seed % 4 == 2 else problem


@pytest.mark.parametrize(
    ("share", "cost", "chance"), [(0, 11.18, 0.49), (0.5, 9.29, 0.595), (1, 7.4, 0.7)]
)
def test_the_known_answer(share, cost, chance):
    parts = [
        Component("X", 1, [Offer("S", 0, Distribution({1: 0.5, 2: 0.2, 5: 0.3}))]),
        Component("Y", 2, [Offer("S", 0, Distribution({2: 0.6, 3: 0.1, 6: 0.3}))]),
    ]
    found = evaluate(Problem(parts, 6, shared_delays=share), (Choice(0, 3), Choice(0, 4)))
    assert (found.total, found.on_time_probability) == pytest.approx((cost, chance))


@pytest.mark.parametrize("method", ["exact", "auto"])
def test_small_cases_reach_the_optimum_of_enumeration(method):
    for seed in range(150):
        problem = shared_problem(seed)
        optimum, result = best_by_enumeration(problem)[0], solve(problem, method=method)
        assert result.cost.total == pytest.approx(optimum, abs=1e-8), seed
        assert result.lower_bound <= optimum + 1e-9, seed


def test_the_bound_holds_and_the_search_is_good_without_the_enumeration():
    missed = 0
    for seed in range(300):
        problem = shared_problem(seed)
        optimum, result = best_by_enumeration(problem)[0], solve(problem, node_limit=0)
        assert result.lower_bound <= optimum + 1e-9 <= result.cost.total + 2e-9, seed
        assert not result.optimal or result.cost.total < optimum + 1e-7, seed
        missed += result.cost.total > optimum + 1e-7
    assert missed <= 3


def test_a_large_case_states_its_gap_and_beats_the_independent_plan():
    problem = instances.with_suppliers(instances.market(40, 1), 5, 1, 0.8)
    apart, result = solve(replace(problem, shared_delays=0)), solve(problem)
    assert (result.optimal, result.ending) == (False, "effort")
    assert 0 < result.gap < 0.5
    assert result.cost.total < evaluate(problem, apart.plan).total
    assert [point.phase for point in result.history].count("search") > 10


@pytest.mark.parametrize("seed", [0, 1, 3, 4, 7])
def test_the_simulation_agrees_with_the_formula(seed):
    problem = shared_problem(seed)
    plan = tuple(Choice(0, 1 + at % 3) for at in range(len(problem.components)))
    exact, played = evaluate(problem, plan), simulate(problem, plan, seed=seed)
    assert abs(played.mean_cost - exact.total) < 5 * played.standard_error + 1e-9
    assert played.on_time_share == pytest.approx(exact.on_time_probability, abs=0.015)
