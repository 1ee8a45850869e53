"""Plans and a bound that come from looking at each component alone."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from olas_core.compiling import Floats, Indices, kernel
from olas_core.solver.options import Options, least_per_component, nearest_genes

_MOST_SHARED_CHOICES = 100


def decomposition(options: Options) -> tuple[float, Indices]:
    """The paper's lower bound, corrected, and the plan of its sub-problems.

    Each component is a product of its own that bears b/n of the backlog cost. The delay is at
    least each part's lateness, so these n costs add up to no more than the true one.
    """
    share = options.holding + options.backlog / len(options.holding)
    values = options.cost + share[options.component][options.offer] * options.lateness
    genes = least_per_component(options, values)
    return float(values[genes].sum()), genes


def safest_plan(options: Options) -> Indices:
    """A plan with the highest on-time probability."""
    return least_per_component(options, options.risk)


def cautious_plan(options: Options) -> Indices:
    """Each component as if it alone could delay the product."""
    return least_per_component(options, options.cost + options.delay_cost * options.lateness)


def clone_plans(options: Options) -> Iterator[Indices]:
    """The paper's starting plans, from assemblies of n clones of one component.

    Clones share one optimal choice, so listing the options solves that case exactly. The first
    plan gives each component its own choice; the others give one component's choice to all.
    """
    values = np.empty(len(options.cost))
    _cost_clones(options, values)
    own = least_per_component(options, values)
    yield own
    offers, starts = options.offer[own], options.offers[:-1]
    ranks, planned = offers - starts, own - options.origin[offers]
    choices = dict.fromkeys(zip(ranks.tolist(), planned.tolist(), strict=True))
    for rank, periods in list(choices)[:_MOST_SHARED_CHOICES]:
        yield nearest_genes(options, np.minimum(starts + rank, options.offers[1:] - 1), periods)


@kernel
def _cost_clones(options: Options, values: Floats) -> None:
    count, delay = len(options.holding), 0.0
    for at in range(len(values) - 1, -1, -1):
        delay = delay - np.expm1(-count * options.risk[at]) if options.reach[at] else 0.0
        holding = options.holding[options.component[options.offer[at]]]
        values[at] = options.cost[at] + (holding + options.backlog / count) * delay
