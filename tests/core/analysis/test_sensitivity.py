from dataclasses import replace

import numpy as np
import pytest

from olas_core import Component, Distribution, Offer, Problem
from olas_core.analysis.sensitivity import SEARCH_FACTOR, backlog_sensitivity
from olas_core.instances import market
from tests.core.analysis.cases import StopAfter, awkward_problems, every_cost


def offers_of(plan):
    return [choice.offer for choice in plan]


def regret_by_enumeration(problem, chosen):
    """A function of backlog costs: what keeping the chosen offers costs above the best plan."""
    costs = every_cost(problem)
    fixed = np.array([cost.purchase + cost.holding for _, cost in costs])
    delay = np.array([cost.expected_delay for _, cost in costs])
    kept = np.array([offers_of(plan) == offers_of(chosen) for plan, _ in costs])

    def regret(backlog_costs):
        totals = fixed + np.outer(backlog_costs, delay)
        return totals[:, kept].min(axis=1) - totals.min(axis=1)

    return regret


def test_the_offers_are_best_all_through_the_range_and_not_just_beyond_it():
    ends_found = 0
    for problem in awkward_problems(90, seed=7):
        found = backlog_sensitivity(problem)
        regret = regret_by_enumeration(problem, found.best.plan)
        assert found.complete
        assert found.exact
        assert (
            regret(np.geomspace(found.low.backlog_cost, found.high.backlog_cost, 200)).max() < 1e-6
        )
        for limit, outwards in ((found.low, 1 / 1.001), (found.high, 1.001)):
            if limit.beyond is None:
                factor = SEARCH_FACTOR if outwards > 1 else 1 / SEARCH_FACTOR
                assert limit.backlog_cost == pytest.approx(problem.backlog_cost * factor)
            else:
                ends_found += 1
                assert regret([limit.backlog_cost * outwards])[0] > 1e-12
                assert offers_of(limit.beyond) != offers_of(found.best.plan)
        losses = [guess.retimed.total - guess.best.total for guess in found.guesses]
        assert losses == pytest.approx(regret([g.backlog_cost for g in found.guesses]), abs=1e-6)
    assert ends_found > 20


def test_a_rival_that_wins_only_in_a_narrow_band_ends_the_range():
    """A costs min(b/2, 1/2) and B 0.24 + min(b/4, 3/4), so B wins for b from 0.96 to 1.04."""
    first = Offer("A", 0.0, Distribution({0: 0.5, 1: 0.5}))
    second = Offer("B", 0.24, Distribution({0: 0.75, 1: 0.25}))
    problem = Problem((Component("P", 1.0, (first, second)),), 0.3)
    found = backlog_sensitivity(problem)
    assert found.high.backlog_cost == pytest.approx(0.96)
    assert offers_of(found.high.beyond) == [1]
    again = backlog_sensitivity(replace(problem, backlog_cost=2.0))
    assert offers_of(again.best.plan) == offers_of(found.best.plan) == [0]
    assert again.low.backlog_cost == pytest.approx(1.04)


def test_a_stopped_search_claims_only_what_it_has_checked():
    problem, watch = market(6, seed=3), StopAfter(25)
    stopped, whole = (
        backlog_sensitivity(problem, watch),
        backlog_sensitivity(problem),
    )
    assert not stopped.complete
    assert stopped.low.beyond is None
    assert whole.low.backlog_cost <= stopped.low.backlog_cost
    assert stopped.high.backlog_cost <= whole.high.backlog_cost
