"""Whom to replace first, starting from today's suppliers.

Every saving is measured from today's suppliers with their lead times already at their best, so
that what re-timing alone would bring is never credited to a new supplier.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace

from olas_core.analysis.resolving import Resolver, Solved, Stopped, can_meet_target, is_cheaper
from olas_core.analysis.variations import changed_offers, only, with_component, with_offers_of
from olas_core.cost import Evaluation, evaluate
from olas_core.problem import Component, Plan, Problem
from olas_core.stopping import StepObserver, StoppingRule, never

MOST_TURNS = 25
"""Each turn solves once per offer left, and nobody changes more suppliers than this at a time."""


@dataclass(frozen=True)
class Replacement:
    component: int
    offer: int
    saving: float
    """Per product, after the switching cost: of this replacement alone, or of this turn."""
    cost: Evaluation
    exact: bool


@dataclass(frozen=True)
class Replacements:
    today: Evaluation
    retimed: Solved
    """Today's offers, even excluded ones, at their best lead times."""
    best: Solved
    """With any number of replacements."""
    singles: tuple[Replacement, ...]
    """Each allowed replacement on its own, greatest saving first."""
    turns: tuple[Replacement, ...]
    """The best replacement, then the best of the rest, and so on while one still saves."""
    target_ignored: bool
    """Today's suppliers cannot meet the on-time target, so none of these plans has to."""
    complete: bool


def rank_replacements(
    problem: Problem,
    today: Plan,
    stop: StoppingRule = never,
    on_step: StepObserver | None = None,
    *,
    most_turns: int = MOST_TURNS,
) -> Replacements:
    kept = with_offers_of(problem, today)
    target_ignored = not can_meet_target(kept)
    if target_ignored:
        problem, kept = (replace(each, on_time_target=None) for each in (problem, kept))
    candidates = {
        (index, offer): tied
        for index, component in enumerate(problem.components)
        for offer, each in enumerate(component.offers)
        if offer != today[index].offer and not each.excluded and (tied := only(component, offer))
    }
    resolver = Resolver(stop, on_step, 2 + len(candidates) * most_turns)
    retimed = resolver.first(kept, today)
    best = resolver.first(problem, retimed.plan)
    expected_turns = min(most_turns, len(changed_offers(today, best.plan)) + 1)

    singles: list[Replacement] = []
    turns: list[Replacement] = []
    complete, reached = False, retimed
    with suppress(Stopped):
        while candidates and len(turns) < most_turns:
            resolver.steps = resolver.done + len(candidates) * max(1, expected_turns - len(turns))
            tried = [] if turns else singles
            winner = _try_each(resolver, kept, reached, candidates, tried)
            if winner is None or not is_cheaper(winner[1].total, reached.total):
                break
            turn, reached = winner
            turns.append(turn)
            kept = with_component(kept, turn.component, candidates[turn.component, turn.offer])
            candidates = {key: tied for key, tied in candidates.items() if key[0] != turn.component}
        complete = True
    singles.sort(key=lambda single: -single.saving)
    return Replacements(
        evaluate(problem, today),
        retimed,
        best,
        tuple(singles),
        tuple(turns),
        target_ignored,
        complete,
    )


def _try_each(
    resolver: Resolver,
    kept: Problem,
    reached: Solved,
    candidates: dict[tuple[int, int], Component],
    tried: list[Replacement],
) -> tuple[Replacement, Solved] | None:
    """The best candidate. Each goes into ``tried`` once solved, so that a stop loses none."""
    winner: tuple[Replacement, Solved] | None = None
    for (index, offer), tied in candidates.items():
        solved = resolver.best_if_any(with_component(kept, index, tied), reached.plan)
        if solved is None:
            continue
        exact = solved.proved and reached.proved
        tried.append(Replacement(index, offer, reached.total - solved.total, solved.cost, exact))
        if winner is None or solved.total < winner[1].total:
            winner = tried[-1], solved
    return winner
