import itertools

import numpy as np
import pytest

from olas_core import Choice, evaluate
from olas_core.analysis.savings import savings_by_part
from olas_core.instances import market
from tests.core.analysis.cases import awkward_problems, families


def two_plans(rng, problem):
    parts = problem.components
    before, after = (
        [Choice(int(rng.integers(len(part.offers))), int(rng.integers(6))) for part in parts]
        for _ in range(2)
    )
    if rng.random() < 0.5:
        after[0] = before[0]
    return tuple(before), tuple(after)


def test_a_saving_is_the_mean_over_all_orders_of_changing_the_parts():
    rng = np.random.default_rng(0)
    for problem in (*awkward_problems(20, seed=4), *families(20, seed=4)):
        before, after = two_plans(rng, problem)
        orders, mean = list(itertools.permutations(range(len(before)))), np.zeros(len(before))
        for order in orders:
            plan = list(before)
            for at in order:
                mean[at] += evaluate(problem, plan).total / len(orders)
                plan[at] = after[at]
                mean[at] -= evaluate(problem, plan).total / len(orders)
        assert savings_by_part(problem, before, after) == pytest.approx(mean, abs=1e-9)


def test_savings_add_up_and_a_part_left_alone_has_none():
    rng = np.random.default_rng(1)
    for problem in (*families(40, seed=5, shared=True), market(400, seed=0)):
        before, after = two_plans(rng, problem)
        savings = savings_by_part(problem, before, after)
        whole = evaluate(problem, before).total - evaluate(problem, after).total
        assert sum(savings) == pytest.approx(whole, abs=1e-8)
        if before[0] == after[0]:
            assert savings[0] == pytest.approx(0, abs=1e-12)
