"""What it is worth to buy from one supplier every part that it offers.

Under shared delays, parts from one source tend to be late together, which delays the product less
often than if each could be late on its own.
"""

from __future__ import annotations

from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, replace

from olas_core.analysis.resolving import Resolver, Solved
from olas_core.problem import Component, Plan, Problem
from olas_core.watch import UNWATCHED, Cancelled, Watch

_MOST_SUPPLIERS = 20


@dataclass(frozen=True)
class Consolidation:
    supplier: str
    kept: tuple[int, ...]
    """The components that the best plan buys from it already."""
    moved: tuple[int, ...]
    solved: Solved
    """The best plan that buys all of these from it."""


@dataclass(frozen=True)
class Consolidations:
    best: Solved
    options: tuple[Consolidation, ...]
    """Cheapest first, for the suppliers that could gain most parts."""
    complete: bool


def value_consolidations(
    problem: Problem, watch: Watch = UNWATCHED, *, start: Plan | None = None
) -> Consolidations:
    resolver = Resolver(watch)
    best = resolver.first(problem, start)
    kept, moved = defaultdict[str, list[int]](list), defaultdict[str, list[int]](list)
    for at, (part, choice) in enumerate(zip(problem.components, best.plan, strict=True)):
        for name in dict.fromkeys(offer.supplier for offer in part.offers if part.allows(offer)):
            (kept if name == part.offers[choice.offer].supplier else moved)[name].append(at)
    names = [name for name in moved if len(moved[name]) + len(kept[name]) > 1]
    names = sorted(names, key=lambda name: -len(moved[name]))[:_MOST_SUPPLIERS]
    resolver.steps += len(names)
    options, complete = [], False
    with suppress(Cancelled):
        for name in names:
            parts = list(problem.components)
            for at in (*kept[name], *moved[name]):
                parts[at] = _tied_to(parts[at], name)
            if solved := resolver.best_if_any(replace(problem, components=tuple(parts)), best.plan):
                options.append(Consolidation(name, tuple(kept[name]), tuple(moved[name]), solved))
        complete = True
    options.sort(key=lambda each: each.solved.total)
    return Consolidations(best, tuple(options), complete)


def _tied_to(part: Component, supplier: str) -> Component:
    offers = (
        one if one.supplier == supplier else replace(one, excluded=True) for one in part.offers
    )
    return replace(part, offers=tuple(offers))
