"""Whom to replace first, starting from today's suppliers.

Every saving is measured from today's suppliers with their lead times already at their best, so
that what re-timing alone would bring is never credited to a new supplier.
"""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import dataclass

from olas_core.analysis.resolving import (
    Resolver,
    Solved,
    affordable,
    can_meet_target,
    is_cheaper,
)
from olas_core.analysis.variations import (
    changed_offers,
    only,
    with_component,
    with_offers_of,
    without,
)
from olas_core.cost import Evaluation, evaluate
from olas_core.problem import Component, Plan, Problem
from olas_core.watch import UNWATCHED, Cancelled, Watch

MOST_TURNS = 25
"""Each turn solves once per component left, and nobody changes more suppliers at a time."""
_TURN_EFFORT, _LEAST_TRIED = 10_000, 20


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
    shortlist: int | None
    """In a large product, each turn after the first tries only this many components: those that
    saved most when last tried. The savings are exact all the same."""
    target_ignored: bool
    """Today's suppliers cannot meet the on-time target, so none of these plans has to."""
    complete: bool


def rank_replacements(
    problem: Problem,
    today: Plan,
    watch: Watch = UNWATCHED,
    *,
    most_turns: int = MOST_TURNS,
) -> Replacements:
    kept = with_offers_of(problem, today)
    target_ignored = not can_meet_target(kept)
    if target_ignored:
        problem, kept = problem.with_target(None), kept.with_target(None)
    rivals = {
        index: others
        for index, component in enumerate(problem.components)
        if (others := without(component, today[index].offer))
    }
    # The first turn tries every offer. Later ones need only each component's best.
    trials = [
        (index, tied)
        for index, others in rivals.items()
        for number, offer in enumerate(others.offers)
        if not offer.excluded and (tied := only(others, number))
    ]
    width = affordable(problem, _TURN_EFFORT, _LEAST_TRIED)
    shortlist = width if len(rivals) - 1 > width else None
    resolver = Resolver(watch, 2 + len(trials) + min(width, len(rivals)) * most_turns)
    retimed = resolver.first(kept, today)
    best = resolver.first(problem, retimed.plan)
    expected_turns = min(most_turns, len(changed_offers(today, best.plan)) + 1)

    singles: list[Replacement] = []
    turns: list[Replacement] = []
    promise = dict.fromkeys(rivals, -math.inf)
    complete, reached = False, retimed
    with suppress(Cancelled):
        while trials and len(turns) < most_turns:
            later = range(1, expected_turns - len(turns))
            resolver.steps = resolver.done + len(trials)
            resolver.steps += sum(min(width, len(rivals) - turn) for turn in later)
            tried = [] if turns else singles
            winner = _try_each(resolver, kept, reached, trials, tried)
            if winner is None or not is_cheaper(winner[1].total, reached.total):
                break
            turn, reached = winner
            turns.append(turn)
            kept = with_offers_of(kept, reached.plan)
            del rivals[turn.component]
            promise |= {each.component: each.saving for each in sorted(tried, key=_saving)}
            trials = sorted(rivals.items(), key=lambda pair: -promise[pair[0]])[:width]
        complete = True
    singles.sort(key=_saving, reverse=True)
    return Replacements(
        evaluate(problem, today),
        retimed,
        best,
        tuple(singles),
        tuple(turns),
        shortlist,
        target_ignored,
        complete,
    )


def _saving(replacement: Replacement) -> float:
    return replacement.saving


def _try_each(
    resolver: Resolver,
    kept: Problem,
    reached: Solved,
    trials: list[tuple[int, Component]],
    tried: list[Replacement],
) -> tuple[Replacement, Solved] | None:
    """The best trial. Each goes into ``tried`` once solved, so that a stop loses none."""
    winner: tuple[Replacement, Solved] | None = None
    for index, component in trials:
        solved = resolver.best_if_any(with_component(kept, index, component), reached.plan)
        if solved is None:
            continue
        offer, exact = solved.plan[index].offer, solved.proved and reached.proved
        tried.append(Replacement(index, offer, reached.total - solved.total, solved.cost, exact))
        if winner is None or solved.total < winner[1].total:
            winner = tried[-1], solved
    return winner
