"""The backlog cost and the promise that goes with it.

Ordering everything one period earlier costs Σh, and saves b + Σh whenever the product is late. So
the best plan is on time with a chance of at least b / (b + Σh), unless limits or pins forbid it.
With several products this holds on average, each weighed by its volume and its b + Σh.
"""

from __future__ import annotations

from dataclasses import replace

from olas_core.problem import Problem


def holding_per_product(problem: Problem) -> float:
    """Σh: what it costs to keep all parts of one product in stock for one period."""
    return sum(part.quantity * part.holding_cost for part in problem.components)


def implied_promise(problem: Problem) -> float:
    """The chance of being on time that the problem's backlog costs ask for."""
    backlog_cost = sum(each.share * each.backlog_cost for each in problem.assemblies)
    return backlog_cost / (backlog_cost + holding_per_product(problem))


def implied_backlog_cost(problem: Problem, goal: float) -> float:
    """The backlog cost that asks for this chance of being on time."""
    if not 0 < goal < 1:
        raise ValueError("an on-time goal must be above 0 and below 1")
    return holding_per_product(problem) * goal / (1 - goal)


def with_backlog_cost(problem: Problem, backlog_cost: float) -> Problem:
    """The products' own backlog costs move in proportion."""
    factor = backlog_cost / problem.backlog_cost
    products = tuple(
        replace(each, backlog_cost=factor * each.backlog_cost) if each.backlog_cost else each
        for each in problem.products
    )
    return replace(problem, backlog_cost=backlog_cost, products=products)
