from dataclasses import replace

import pytest

from olas_core import Choice, evaluate, solve
from olas_core.analysis.backlog_cost import (
    implied_backlog_cost,
    implied_promise,
    with_backlog_cost,
)
from olas_core.instances import market
from tests.core.analysis.cases import families


@pytest.mark.parametrize("goal", [0.5, 0.9, 0.99])
def test_the_backlog_cost_of_a_goal_gives_a_plan_that_just_meets_it(goal):
    problem = market(20, seed=3)
    problem = replace(problem, backlog_cost=implied_backlog_cost(problem, goal))
    assert implied_promise(problem) == pytest.approx(goal)
    late = 1 - solve(problem, method="exact").cost.on_time_probability
    assert 0.6 * (1 - goal) < late <= 1 - goal


def test_every_products_backlog_cost_moves_in_proportion():
    for problem in families(5, seed=0):
        plan = (Choice(0, 0),) * len(problem.components)
        dearer = with_backlog_cost(problem, 3 * problem.backlog_cost)
        assert evaluate(dearer, plan).backlog == pytest.approx(3 * evaluate(problem, plan).backlog)
