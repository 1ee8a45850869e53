import math

import pytest

from olas_core import Component, Distribution, Offer, Problem
from olas_core.analysis.consolidation import value_consolidations
from tests.core.analysis.cases import families, least


def test_each_option_is_the_best_plan_with_all_that_the_supplier_offers():
    seen = 0
    for problem in families(30, seed=6, shared=True):
        for option in value_consolidations(problem).options:
            theirs = {
                at: [
                    one for one in problem.components[at].offers if one.supplier == option.supplier
                ]
                for at in (*option.kept, *option.moved)
            }
            truth = least(problem, theirs)
            assert option.solved.lower_bound - 1e-9 <= truth <= option.solved.total + 1e-9
            assert math.isclose(option.solved.total, truth, rel_tol=1e-3) or problem.has_target
            seen += 1
    assert seen > 10


def test_a_sum_by_hand():
    """Ordered at 1, each part is one day late half of the time: 75% apart and 50% together."""
    coin = Distribution({1: 0.5, 2: 0.5})
    parts = (
        Component("A", 0.0, (Offer("One", 0.0, coin),), pinned_lead_time=1),
        Component("B", 0.0, (Offer("One", 3.0, coin), Offer("Two", 0.0, coin)), pinned_lead_time=1),
    )
    found = value_consolidations(Problem(parts, 8.0, shared_delays=1.0))
    (option,) = found.options
    assert (option.supplier, option.kept, option.moved) == ("One", (0,), (1,))
    assert (found.best.total, option.solved.total) == pytest.approx((6, 3 + 4))
