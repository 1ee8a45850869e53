import math
from dataclasses import replace

import numpy as np
import pytest

from olas_core import Component, Distribution, Offer, Problem, evaluate, instances, solve
from olas_core.solver import pipeline, proof
from olas_core.solver.descent import Descent
from olas_core.solver.heuristics import safest_plan
from tests.core.enumeration import (
    best_by_enumeration,
    choices,
    small_family,
    small_problem,
    with_targets,
)


@pytest.fixture
def unaided(monkeypatch):
    """Take the descent away, so that a wrongly dropped optimum cannot hide behind it."""
    monkeypatch.setattr(Descent, "descend", lambda self, genes: genes)
    monkeypatch.setattr(
        pipeline,
        "find_good_plan",
        lambda run, descent, hint: run.consider(safest_plan(run.options)),
    )


def check(problem):
    optimum, _ = best_by_enumeration(problem)
    result = solve(problem, method="exact")
    assert result.optimal
    assert result.cost.total == pytest.approx(optimum, rel=2e-9, abs=1e-10)
    assert all(point.lower_bound <= optimum + 1e-13 for point in result.history)
    for assembly, cost in zip(problem.assemblies, result.cost.by_assembly, strict=True):
        assert cost.on_time_probability >= (assembly.on_time_target or 0) - 1e-11
    assert all(
        choice in choices(part)
        for choice, part in zip(result.plan, problem.components, strict=True)
    )
    return result


def awkward(rng):
    return small_problem(rng, parts=int(rng.integers(1, 5)), offers=3, longest=6)


def cheap_backlog(rng):
    return small_problem(rng, parts=4, longest=12, backlog=float(10 ** rng.uniform(-2, 0)))


def targeted(rng):
    problem = small_problem(rng, parts=4, offers=3, longest=6, backlog=rng.uniform(0.05, 3))
    return with_targets(rng, problem)


def products(rng):
    return small_family(rng, small_problem(rng, parts=4, offers=3, longest=6))


def targeted_products(rng):
    return with_targets(rng, small_family(rng, small_problem(rng, parts=4, offers=3, backlog=0.5)))


def targeted_twins(rng):
    pair = small_problem(rng, parts=2, longest=4, backlog=0.2)
    parts = [
        replace(pair.components[kind], holding_cost=rng.choice([1, 1, 1.1, 2]))
        for kind in rng.choice([0, 0, 0, 1], 5)
    ]
    return with_targets(rng, replace(pair, components=parts))


FAMILIES = [awkward, cheap_backlog, targeted, products, targeted_products, targeted_twins]


@pytest.mark.parametrize("family", FAMILIES)
def test_proof_matches_enumeration(family):
    rng = np.random.default_rng(1)
    for _ in range(150):
        check(family(rng))


@pytest.mark.usefixtures("unaided")
@pytest.mark.parametrize("family", FAMILIES)
def test_branching_alone_finds_the_optimum(family):
    rng = np.random.default_rng(2)
    results = [check(family(rng)) for _ in range(250)]
    assert sum(result.nodes > 1 for result in results) >= 10


@pytest.mark.usefixtures("unaided")
def test_depth_first_fallback_is_as_exact(monkeypatch):
    monkeypatch.setattr(proof, "_QUEUE_BYTES", 0)
    rng = np.random.default_rng(3)
    assert max(check(cheap_backlog(rng)).nodes for _ in range(60)) > 5


@pytest.mark.parametrize("scale", [1e-9, 1e9])
def test_the_unit_of_money_changes_nothing(scale):
    problem = instances.lumpy(8, seed=4, backlog_ratio=0.05)
    parts = [
        replace(
            part,
            holding_cost=part.holding_cost * scale,
            offers=[replace(offer, price=offer.price * scale) for offer in part.offers],
        )
        for part in problem.components
    ]
    scaled = solve(Problem(parts, problem.backlog_cost * scale), method="exact")
    assert scaled.optimal
    assert scaled.plan == solve(problem, method="exact").plan


def test_a_proof_cut_short_gives_a_true_gap():
    problem = instances.lumpy(30, seed=1, backlog_ratio=0.05)
    optimum = solve(problem, method="exact")
    cut = solve(problem, method="exact", node_limit=2)
    assert (cut.ending, cut.optimal, cut.nodes) == ("effort", False, 2)
    assert cut.lower_bound < optimum.cost.total <= cut.cost.total
    assert 0 < cut.gap <= 1
    bounds = [point.lower_bound for point in optimum.history]
    assert bounds == sorted(bounds)
    assert bounds[0] < bounds[-1] == optimum.lower_bound


def test_a_target_met_exactly_counts_as_met():
    offer = Offer("S", 0, Distribution({1: 0.7, 2: 0.1, 3: 0.2}))
    result = solve(Problem([Component("P", 10, [offer])], 1, on_time_target=0.8))
    assert result.plan[0].planned_lead_time == 2


def test_an_unreachable_target_names_the_best_reachable():
    offer = Offer("S", 0, Distribution({1: 0.75, 3: 0.25}), max_planned_lead_time=2)
    with pytest.raises(ValueError, match=r"best reachable is 0\.75"):
        solve(Problem([Component("P", 1, [offer])], 1, on_time_target=0.9))


def test_a_start_that_is_not_allowed_is_repaired():
    problem = instances.market(5, seed=1)
    best = solve(problem, method="exact")
    first = problem.components[0]
    offers = [replace(o, excluded=i == best.plan[0].offer) for i, o in enumerate(first.offers)]
    without = replace(problem, components=(replace(first, offers=offers), *problem.components[1:]))
    result = solve(without, method="exact", start=best.plan)
    assert result.plan == solve(without, method="exact").plan
    assert math.isclose(result.cost.total, evaluate(problem, result.plan).total)
    assert result.cost.total > best.cost.total
