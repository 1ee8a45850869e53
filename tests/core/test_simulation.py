import math

import numpy as np
import pytest

from olas_core import Choice, Component, Distribution, Offer, Problem, evaluate
from olas_core.simulation import simulate

MODES = ["dedicated", "pooled"]


def two_parts(orders):
    lead_times = {1: 0.5, 2: 0.2, 5: 0.3}, {2: 0.6, 3: 0.1, 6: 0.3}
    parts = [
        Component(f"Part {rate}", rate, (Offer("Acme", 0, Distribution(each)),))
        for rate, each in enumerate(lead_times, 1)
    ]
    return Problem(tuple(parts), 6, orders=orders), (Choice(0, 3), Choice(0, 4))


def random_case(seed, orders):
    """Planned lead times run from 0 to beyond the longest."""
    rng = np.random.default_rng(seed)
    parts, plan = [], []
    for at in range(rng.integers(1, 5)):
        offers = tuple(
            Offer(
                name,
                rng.uniform(1, 9),
                Distribution.from_weights(rng.random(rng.integers(2, 9)) ** 3, rng.integers(4)),
                switching_cost=rng.random(),
            )
            for name in "AB"
        )
        parts.append(Component(str(at), rng.uniform(0, 2), offers, quantity=rng.uniform(0.5, 3)))
        chosen = int(rng.integers(2))
        plan.append(Choice(chosen, int(rng.integers(offers[chosen].lead_time.longest + 3))))
    return Problem(tuple(parts), rng.uniform(1, 20), orders=orders), tuple(plan)


@pytest.mark.parametrize(("orders", "cost"), [("dedicated", 11.18), ("pooled", 4.1220947)])
def test_the_known_answers(orders, cost):
    run = simulate(*two_parts(orders), products=40_000)
    assert run.standard_error < 0.01 * cost
    assert run.mean_cost == pytest.approx(cost, abs=4 * run.standard_error)


@pytest.mark.parametrize("orders", MODES)
@pytest.mark.parametrize("seed", range(12))
def test_it_confirms_the_cost_formula(seed, orders):
    problem, plan = random_case(seed, orders)
    exact, run = evaluate(problem, plan), simulate(problem, plan, products=10_000, seed=seed)
    assert run.standard_error < 0.01 * exact.total
    assert run.mean_cost == pytest.approx(exact.total, abs=4 * run.standard_error + 1e-9)
    assert run.on_time_share == pytest.approx(exact.on_time_probability, abs=0.025)
    shares = np.bincount(run.delays, minlength=len(exact.delay_probabilities)) / len(run.delays)
    assert shares == pytest.approx(exact.delay_probabilities, abs=0.025)


@pytest.mark.parametrize("orders", MODES)
def test_certain_lead_times_cost_what_a_hand_sum_gives(orders):
    early = Component("Early", 2, (Offer("Acme", 10, Distribution({3: 1.0})),))
    late = Component("Late", 5, (Offer("Acme", 20, Distribution({6: 1.0})),))
    run = simulate(
        Problem((early, late), 7, orders=orders), (Choice(0, 4), Choice(0, 4)), products=40
    )
    assert set(run.delays) == {2}
    assert set(run.costs) == {30 + 2 * 3 + 7 * 2}


@pytest.mark.parametrize("orders", MODES)
def test_the_standard_error_matches_the_scatter_between_seeds(orders):
    runs = [simulate(*two_parts(orders), products=400, seed=seed) for seed in range(40)]
    stated = math.sqrt(np.mean([run.standard_error**2 for run in runs]))
    assert np.std([run.mean_cost for run in runs], ddof=1) == pytest.approx(stated, rel=0.3)


def test_the_seed_decides_the_run():
    one, again, other = (simulate(*two_parts("pooled"), products=99, seed=s) for s in (1, 1, 2))
    assert one == again != other


def test_it_needs_a_product():
    with pytest.raises(ValueError, match="at least one product"):
        simulate(*two_parts("dedicated"), products=0)
