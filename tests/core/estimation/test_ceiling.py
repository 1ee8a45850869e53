from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from olas_core.estimation import Estimator
from olas_core.estimation.ceiling import NO_CEILING, Ceiling, _cap
from olas_core.history import History


def capped_file():
    """Quick offers with wild delays, and slow ones that have been ordered once."""
    rng = np.random.default_rng(1)
    file = []
    for at in range(150):
        level, spread, orders = (rng.uniform(90, 200), 0.1, 1) if at % 2 else (30, 0.8, 8)
        taken = np.minimum(level * rng.lognormal(0, spread, orders), 220)
        counts = tuple(Counter(taken.astype(int).tolist()).items())
        file.append(History(f"Part {at}", f"Firm {at}", counts=counts))
    return file


def with_and_without(file):
    estimator, wanted = Estimator(file), range(len(file))
    held = estimator.distributions(wanted)
    estimator._prior = replace(estimator._prior, ceiling=NO_CEILING)
    return held, estimator.distributions(wanted)


def test_tails_that_the_file_refutes_are_thinned_and_the_body_stays():
    held, free = with_and_without(capped_file())
    beyond = [sum(1 - each.probability_within(450) for each in found) for found in (held, free)]
    assert beyond[0] < 0.7 * beyond[1]
    assert [each.quantile(0.8) for each in held] == [each.quantile(0.8) for each in free]


def test_an_offer_known_to_be_slow_stays_slow():
    slow = History("Hull", "Yard", counts=((590, 1), (600, 1), (640, 1)))
    held, free = with_and_without([slow, *capped_file()])
    assert held[0].quantile(0.9) == free[0].quantile(0.9)
    assert held[0].quantile(0.99) > held[0].quantile(0.9) > 640


def test_a_small_file_is_left_alone():
    held, free = with_and_without(capped_file()[:40])
    assert held == free


def test_a_lowered_tail_still_falls_and_never_rises():
    beyond = 1 / (1 + (np.arange(500) / 30) ** 3)
    lowered = Ceiling(np.array([100.0, 300.0]), np.log([1e-2, 1e-6])).lowered(beyond, 120)
    assert (np.diff(lowered) <= 0).all()
    assert (lowered[:121] == beyond[:121]).all()
    assert (lowered[121:] < beyond[121:]).all()


@pytest.mark.parametrize("seed", range(5))
def test_the_cap_spends_exactly_what_is_allowed(seed):
    rng = np.random.default_rng(seed)
    chances, orders = rng.random(30) ** 4, rng.integers(1, 20, 30).astype(float)
    allowed = rng.random() * (chances @ orders)
    assert np.minimum(chances, _cap(chances, allowed, orders)) @ orders == pytest.approx(allowed)
    assert _cap(chances, chances @ orders + 1, orders) == 1
