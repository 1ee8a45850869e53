from itertools import combinations

import numpy as np
import pytest

from olas_core import Distribution
from olas_core.estimation.sharing import _distances, learn_sharing
from tests.core.delivery_families import FAMILIES


def history(share, seed, *, weeks=30, suppliers=4, parts=5, ordered=0.6):
    """Offers, batches and lead times: about 360 orders."""
    rng, rows = np.random.default_rng(seed), []
    for supplier in range(suppliers):
        lead_times = [
            Distribution.from_weights(FAMILIES[-1](rng, rng.uniform(3, 15)), 5)
            for _ in range(parts)
        ]
        for week in range(weeks):
            luck = np.full(parts, rng.random()) if rng.random() < share else rng.random(parts)
            rows += [
                (supplier * parts + part, supplier * weeks + week, each.quantile(luck[part]))
                for part, each in enumerate(lead_times)
                if rng.random() < ordered
            ]
    return zip(*rows, strict=True)


@pytest.mark.parametrize("share", [0, 0.3, 0.6, 0.9, 1])
@pytest.mark.parametrize(
    "shape", [{}, {"weeks": 8, "suppliers": 15}, {"parts": 2, "ordered": 1, "weeks": 50}], ids=str
)
def test_the_share_is_found_from_a_few_hundred_orders(share, shape):
    errors = [learn_sharing(*history(share, seed, **shape)).share - share for seed in range(10)]
    # The share of weeks that really were shared is itself off by 0.05, as a standard deviation.
    assert sum(abs(error) < 0.15 for error in errors) >= 8
    assert abs(np.mean(errors)) < 0.075


def test_too_little_to_tell():
    assert learn_sharing([], [], []).share is None
    assert learn_sharing(*history(1, 0, weeks=2)).share is None
    assert learn_sharing(*history(1, 0, parts=1)).batches == 0
    assert learn_sharing([0, 1] * 50, np.arange(100) // 2, [7, 9] * 50).share is None


def test_repeating_the_lines_of_an_order_adds_nothing():
    columns = list(history(0.5, 0))
    assert learn_sharing(*(each * 3 for each in columns)) == learn_sharing(*columns)


def test_distances_match_a_naive_sum():
    rng = np.random.default_rng(0)
    batch, ranks = rng.integers(0, 6, 40), rng.random(40)
    naive = [
        np.mean([abs(a - b) for a, b in combinations(own, 2)]) * len(own) ** 0.5
        for own in (ranks[batch == each] for each in range(6))
    ]
    assert _distances(batch, ranks) == pytest.approx(naive)
