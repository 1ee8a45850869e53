"""A backlog cost from what a planner does know, and the promise that a given one implies."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from olas_core.analysis.backlog_cost import (
    holding_per_product,
    implied_backlog_cost,
    implied_promise,
)
from olas_planner.base.faults import Fault, Spot
from olas_planner.base.formatting import counted, money, percent
from olas_planner.study.study import Study
from olas_planner.workbook.sheets import SETTINGS

_BEYOND_HISTORY = 0.999
"""To show that a promise like this is kept would take thousands of builds."""
_HOPELESS = 0.1
_USUAL_GOALS = (0.95, 0.99)


class BacklogCost(NamedTuple):
    amount: float
    """Per product and period, to three digits; 0 if what was given implies none."""
    sentence: str


def from_goal(study: Study, goal: float) -> BacklogCost:
    """``goal`` is the share of builds to be on time, above 0 and below 1."""
    if not holding_per_product(study.problem):
        return BacklogCost(0.0, "Stock costs nothing here, so any backlog cost meets the goal.")
    amount = _rounded(implied_backlog_cost(study.problem, goal))
    holding = money(holding_per_product(study.problem), study.currency)
    return BacklogCost(
        amount,
        f"Holding the parts of one product costs {holding} per {study.calendar.unit(1)}, so a goal "
        f"of {percent(goal)} on time implies a backlog cost of {_per_period(study, amount)}.",
    )


def from_contract(
    study: Study | None,
    *,
    penalty: float = 0.0,
    margin: float = 0.0,
    share_lost: float = 0.0,
    idle_line: float = 0.0,
    products_held_up: float = 1.0,
) -> BacklogCost:
    """``penalty`` is per product and late period. ``margin`` is per product, and ``share_lost`` the
    share of sales lost with each late period. ``idle_line`` is what one period of standstill
    costs, which the ``products_held_up`` by it share."""
    amount = _rounded(penalty + margin * share_lost + idle_line / max(products_held_up, 1.0))
    if not amount:
        return BacklogCost(0.0, "Enter what one late period costs you.")
    if study is None:
        return BacklogCost(amount, f"That is a backlog cost of {money(amount)}.")
    promise = _odds(amount / (amount + holding_per_product(study.problem)))
    sentence = f"That is a backlog cost of {_per_period(study, amount)}, which plans for {promise}."
    return BacklogCost(amount, sentence)


def promise_sentence(study: Study) -> str:
    """What the study's own backlog cost asks for."""
    return f"The backlog cost plans for {_odds(implied_promise(study.problem))}."


def promise_warnings(study: Study, estimated: bool) -> Iterator[Fault]:
    """``estimated``: the plan rests on lead times whose far tail is assumed."""
    promise = implied_promise(study.problem)
    if not holding_per_product(study.problem):
        return
    if promise > _BEYOND_HISTORY and estimated:
        effect = "No history can vouch for that, and it makes the buffers long."
    elif promise < _HOPELESS and not study.problem.has_target:
        effect = "Lateness then costs less than stock, so orders go out too late on purpose."
    else:
        return
    usual = (f"{from_goal(study, goal).amount:g} for {goal:.0%}" for goal in _USUAL_GOALS)
    yield Fault(
        f"{promise_sentence(study)} {effect}",
        f"Check the Backlog cost, which is per product and {study.calendar.unit(1)}. "
        f"It would be {' and '.join(usual)} on time.",
        severity="warning",
        spot=Spot(SETTINGS.name),
    )


def _odds(promise: float) -> str:
    if promise <= _BEYOND_HISTORY:
        return f"being on time with a chance of at least {percent(promise).replace('<', 'under')}"
    if promise == 1:
        return "never being late"
    return f"being late only once in {counted(_rounded(1 / (1 - promise), 2), 'build')}"


def _per_period(study: Study, amount: float) -> str:
    return f"{money(amount, study.currency)} per product and {study.calendar.unit(1)}"


def _rounded(amount: float, digits: int = 3) -> float:
    return float(f"{amount:.{digits}g}")
