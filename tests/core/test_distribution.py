import itertools
import math

import numpy as np
import pytest

from olas_core import Distribution

SOME = Distribution({2: 0.7, 3: 0.1, 6: 0.2})


def test_figures_match_hand_sums():
    assert (SOME.shortest, SOME.longest) == (2, 6)
    assert SOME.mean == pytest.approx(2.9)
    assert SOME.standard_deviation == pytest.approx(math.sqrt(10.9 - 2.9**2))
    within = [SOME.probability_within(periods) for periods in (1, 2, 5, 6, 99)]
    assert within == pytest.approx([0, 0.7, 0.8, 1, 1])
    assert [SOME.quantile(share) for share in (0, 0.7, 0.8, 0.81, 1)] == [2, 2, 3, 6, 6]


def test_impossible_lead_times_at_the_ends_do_not_count():
    padded = Distribution.from_weights([0, 3, 1, 0], shortest=4)
    assert padded == Distribution({5: 0.75, 6: 0.25})
    assert hash(padded) == hash(Distribution({5: 0.75, 6: 0.25}))


@pytest.mark.parametrize(
    ("longest", "expected"),
    [(1, {1: 1}), (2, {2: 1}), (4, {2: 0.7, 3: 0.1, 4: 0.2}), (9, {2: 0.7, 3: 0.1, 6: 0.2})],
)
def test_a_guarantee_moves_the_tail_to_its_limit(longest, expected):
    assert dict(SOME.capped(longest).items()) == pytest.approx(expected)


@pytest.mark.parametrize("points", [(2, 4, 9), (2, 2, 5), (0, 3, 3), (1.5, 2.2, 4.1), (3, 3, 3.5)])
def test_three_points_are_a_triangle_rounded_up(points):
    drawn = np.ceil(np.random.default_rng(1).triangular(*points, 100_000)).astype(int)
    seen = dict(Distribution.from_weights(np.bincount(drawn)).items())
    assert dict(Distribution.three_point(*points).items()) == pytest.approx(seen, abs=0.006)


def test_outstanding_orders_match_a_count_of_the_orders_under_way():
    expected = np.zeros(7)
    for outcome in itertools.product(list(SOME.items()), repeat=6):
        under_way = sum(time > age for age, (time, _) in enumerate(outcome))
        expected[under_way] += math.prod(chance for _, chance in outcome)
    assert dict(SOME.outstanding_orders.items()) == pytest.approx(
        {count: chance for count, chance in enumerate(expected) if chance}
    )


@pytest.mark.parametrize(
    ("probabilities", "message"),
    [
        ({}, "at least one"),
        ({1: 0.5}, "add up to 0.5"),
        ({1: math.nan}, "add up to nan"),
        ({1: 1.5, 2: -0.5}, "not negative"),
        ({-1: 1}, "whole number"),
        ({1.5: 1}, "whole number"),
        ({10**9: 1}, "whole number"),
    ],
)
def test_what_is_no_distribution_is_refused(probabilities, message):
    with pytest.raises(ValueError, match=message):
        Distribution(probabilities)
