import itertools
import math
from dataclasses import replace

import numpy as np
import pytest

from olas_core import Choice, Component, Distribution, Offer, Problem
from olas_core.analysis.blame import who_hurts
from olas_core.instances import market
from tests.core.analysis.cases import awkward_problems, families


def draws(problem, plan):
    """(chance, lead times) of every way in which the parts can arrive."""
    offers = [part.offers[c.offer] for part, c in zip(problem.components, plan, strict=True)]
    groups = []
    for supplier in {offer.supplier for offer in offers}:
        own = {
            at: problem.effective_lead_time(offer)
            for at, offer in enumerate(offers)
            if offer.supplier == supplier
        }
        ways = [
            (
                (1 - problem.shared_delays) * math.prod(p for _, p in draw),
                {at: took for at, (took, _) in zip(own, draw, strict=True)},
            )
            for draw in itertools.product(*(each.items() for each in own.values()))
        ]
        steps = {0, *(each.probability_within(t) for each in own.values() for t, _ in each.items())}
        for low, high in itertools.pairwise(sorted(steps)):
            took = {at: each.quantile((low + high) / 2) for at, each in own.items()}
            ways.append((problem.shared_delays * (high - low), took))
        groups.append([way for way in ways if way[0]])
    for ways in itertools.product(*groups):
        took = {at: periods for _, each in ways for at, periods in each.items()}
        yield math.prod(p for p, _ in ways), [took[at] for at in range(len(plan))]


def shares_by_enumeration(problem, plan):
    """Go through every combination of lead times, and every late period of every product."""
    parts = problem.components
    delay, cost = np.zeros(len(parts)), np.zeros(len(parts))
    for (chance, took), product in itertools.product(draws(problem, plan), problem.assemblies):
        chance *= product.share
        units = dict(zip(product.components, product.quantities, strict=True))
        rates = {at: quantity * parts[at].holding_cost for at, quantity in units.items()}
        late = {at: took[at] - plan[at].planned_lead_time for at in units}
        for at, periods in late.items():
            cost[at] += chance * rates[at] * max(0, -periods)
        for period in range(max(late.values())):
            missing = [at for at, periods in late.items() if periods > period]
            waiting = sum(rate for at, rate in rates.items() if at not in missing)
            delay[missing] += chance / len(missing)
            cost[missing] += chance * (product.backlog_cost + waiting) / len(missing)
    return delay, cost


def test_shares_match_enumeration_and_add_up():
    rng = np.random.default_rng(1)
    for problem in (*awkward_problems(60, seed=1), *families(90, seed=1, shared=True)):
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


@pytest.mark.parametrize("shared", [0, 0.8, 1])
@pytest.mark.parametrize("planned", [0, 25, 70])
def test_shares_add_up_with_many_parts_late_at_once(planned, shared):
    problem = market(600, seed=0, offers=1)
    parts = [
        replace(part, offers=[replace(part.offers[0], supplier=f"S{at % 3}")])
        for at, part in enumerate(problem.components)
    ]
    problem = replace(problem, components=parts, shared_delays=shared)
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
