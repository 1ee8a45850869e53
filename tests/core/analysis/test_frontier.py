from dataclasses import replace

import pytest

from olas_core import solve
from olas_core.analysis import resolving
from olas_core.analysis.frontier import service_frontier
from olas_core.instances import market
from tests.core.analysis.cases import StopAfter, awkward_problems, every_cost, least


def test_every_point_is_the_cheapest_plan_that_meets_its_target():
    for problem in awkward_problems(45, seed=6, offers=2):
        frontier = service_frontier(problem)
        costs = every_cost(replace(problem, on_time_target=None))
        reachable = max(cost.on_time_probability for _, cost in costs)
        assert frontier.complete
        assert frontier.best_reachable == pytest.approx(reachable)
        assert frontier.points[-1].solved.cost.on_time_probability == pytest.approx(reachable)
        for point in frontier.points:
            assert point.solved.proved
            assert point.solved.cost.on_time_probability >= (point.target or 0) - 1e-9
            expected = least(replace(problem, on_time_target=point.target))
            assert point.solved.total == pytest.approx(expected)


def test_unproved_points_carry_a_true_bound(monkeypatch):
    problem = market(4, seed=1, offers=2, spread=6, backlog_ratio=0.3)
    monkeypatch.setattr(resolving, "solve", lambda *a, **k: solve(*a, **k | {"node_limit": 1}))
    points = service_frontier(problem).points
    assert any(not point.solved.proved for point in points)
    for point in points:
        truth = least(replace(problem, on_time_target=point.target))
        assert point.solved.lower_bound - 1e-6 <= truth <= point.solved.total + 1e-9


def test_a_stop_keeps_the_points_so_far():
    watch = StopAfter(3)
    frontier = service_frontier(market(4, seed=0), watch)
    assert (frontier.complete, len(frontier.points)) == (False, 3)
