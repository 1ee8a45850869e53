from itertools import islice

import numpy as np
import pytest

from olas_core import Component, Offer, Problem, solve
from olas_core.estimation import Estimator
from olas_core.estimation.resampling import reruns, resampled
from olas_core.history import History

STEADY = History("Gear", "Steady", counts=((10, 6),))
SLIPPING = History("Gear", "Slipping", counts=((10, 5), (20, 1)), open_ages=(4,))


def rerun(count, target=None, limit=None, **options):
    """Slipping is the cheaper by 1, and costs more only if a redraw holds its late delivery."""
    estimator = Estimator([STEADY, SLIPPING], "histogram")
    steady, slipping = estimator.distributions([0, 1])
    offers = (
        Offer("Steady", 11, steady, excluded=limit is not None),
        Offer("Slipping", 10, slipping, max_planned_lead_time=limit),
    )
    problem = Problem((Component("Gear", 1, offers),), 50, on_time_target=target)
    plan = solve(problem, method="exact").plan
    return list(islice(reruns(problem, plan, estimator, {(0, 0): 0, (0, 1): 1}, **options), count))


def test_a_redraw_keeps_the_size_and_on_average_the_shares():
    rng = np.random.default_rng(0)
    drawn = [resampled(SLIPPING, rng) for _ in range(2000)]
    assert {(each.deliveries, each.open_ages) for each in drawn} == {(6, (4,))}
    assert np.mean([dict(each.counts).get(20, 0) for each in drawn]) == pytest.approx(1, abs=0.07)


@pytest.mark.parametrize("count", [0.25, 1e15])
def test_any_count_can_be_redrawn(count):
    seen = History("Gear", "Acme", counts=((1, count), (2, count)))
    assert resampled(seen, np.random.default_rng(0)).deliveries == pytest.approx(2 * count)


def test_the_choice_flips_as_often_as_the_late_delivery_is_not_drawn():
    runs = rerun(300)
    flips = [run.plan[0].offer for run in runs]
    assert np.mean(flips) == pytest.approx((5 / 6) ** 6, abs=0.07)
    assert [run.saving for run in runs] == pytest.approx(flips)


def test_the_seed_decides_the_reruns():
    assert rerun(20, seed=1) == rerun(20, seed=1) != rerun(20, seed=2)


def test_a_target_that_a_redraw_puts_out_of_reach_is_no_error():
    assert len(rerun(20, target=0.8, limit=15)) == 20


def test_a_stop_ends_the_reruns():
    assert rerun(5, stop=lambda: True) == []
