import itertools
import math

import numpy as np
import pytest

from olas_core import Choice, Component, Distribution, Offer, Problem
from olas_core.analysis.blame import who_hurts
from olas_core.instances import market
from tests.core.analysis.cases import awkward_problems


def shares_by_enumeration(problem, plan):
    """Go through every combination of lead times, and every late period of it."""
    parts = problem.components
    rates = [part.quantity * part.holding_cost for part in parts]
    lead_times = [
        problem.effective_lead_time(part.offers[choice.offer]).items()
        for part, choice in zip(parts, plan, strict=True)
    ]
    delay, cost = np.zeros(len(parts)), np.zeros(len(parts))
    for draw in itertools.product(*lead_times):
        chance = math.prod(p for _, p in draw)
        late = [took - each.planned_lead_time for (took, _), each in zip(draw, plan, strict=True)]
        cost += chance * np.array(rates) * np.maximum(0, -np.array(late))
        for period in range(max(late)):
            missing = [i for i, periods in enumerate(late) if periods > period]
            waiting = sum(rate for i, rate in enumerate(rates) if i not in missing)
            delay[missing] += chance / len(missing)
            cost[missing] += chance * (problem.backlog_cost + waiting) / len(missing)
    return delay, cost


def test_shares_match_enumeration_and_add_up():
    rng = np.random.default_rng(1)
    for problem in awkward_problems(100, seed=1):
        plan = tuple(
            Choice(int(rng.integers(len(part.offers))), int(rng.integers(6)))
            for part in problem.components
        )
        blame = who_hurts(problem, plan)
        delay, cost = shares_by_enumeration(problem, plan)
        assert [share.delay for share in blame.components] == pytest.approx(delay)
        assert [share.cost for share in blame.components] == pytest.approx(cost)
        assert sum(s.delay for s in blame.suppliers) == pytest.approx(blame.cost.expected_delay)
        assert sum(s.cost for s in blame.suppliers) == pytest.approx(blame.cost_of_unreliability)


@pytest.mark.parametrize("planned", [0, 25, 70])
def test_shares_add_up_with_many_parts_late_at_once(planned):
    problem = market(600, seed=0, offers=1)
    blame = who_hurts(problem, (Choice(0, planned),) * 600)
    assert sum(s.delay for s in blame.components) == pytest.approx(blame.cost.expected_delay, 1e-9)
    assert sum(s.cost for s in blame.components) == pytest.approx(blame.cost_of_unreliability, 1e-9)


def test_a_punctual_supplier_gets_no_blame_for_waiting_on_another():
    punctual = Component("A", 5.0, (Offer("Punctual", 1.0, Distribution({3: 1.0})),))
    erratic = Component("B", 1.0, (Offer("Erratic", 1.0, Distribution({1: 0.5, 5: 0.5})),))
    blame = who_hurts(Problem((punctual, erratic), 10.0), (Choice(0, 3), Choice(0, 3)))
    assert [(s.supplier, s.delay, s.cost) for s in blame.suppliers] == [
        ("Erratic", pytest.approx(1.0), pytest.approx(1 + 15)),
        ("Punctual", 0.0, 0.0),
    ]
