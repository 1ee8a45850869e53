"""Plans and a bound that come from looking at each component alone."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from olas_core.compiling import Floats, Indices, kernel
from olas_core.solver.options import Options, least_per_component, nearest_genes, sum_over_users
from olas_core.solver.packing import Packed

_MOST_SHARED_CHOICES = 100


def decomposition(packed: Packed) -> tuple[float, Indices]:
    """The paper's lower bound, corrected, and the plan of its sub-problems.

    Each component is a product of its own that bears b/n of the backlog cost. The delay is at
    least each part's lateness, so these n costs add up to no more than the true one.
    """
    values = _with_lateness(packed.options, _own_delay_costs(packed))
    genes = least_per_component(packed.options, values)
    return float(values[genes].sum()), genes


def safest_plan(options: Options) -> Indices:
    """Each component's option with the highest on-time probability."""
    return least_per_component(options, options.risk)


def cautious_plan(options: Options) -> Indices:
    """Each component as if it alone could delay its products."""
    delay_costs = sum_over_users(options, options.delay_cost)
    return least_per_component(options, _with_lateness(options, delay_costs))


def clone_plans(packed: Packed) -> Iterator[Indices]:
    """The paper's starting plans, from assemblies of n clones of one component.

    Clones share one optimal choice, so listing the options solves that case exactly. The first
    plan gives each component its own choice; the others give one component's choice to all.
    """
    options = packed.options
    counts = sum_over_users(options, np.diff(options.lists).astype(float)) / np.diff(options.uses)
    values = np.empty(len(options.cost))
    _cost_clones(options, counts, _own_delay_costs(packed), values)
    own = least_per_component(options, values)
    yield own
    offers, starts = options.offer[own], options.offers[:-1]
    ranks, planned = offers - starts, own - options.origin[offers]
    choices = dict.fromkeys(zip(ranks.tolist(), planned.tolist(), strict=True))
    for rank, periods in list(choices)[:_MOST_SHARED_CHOICES]:
        yield nearest_genes(options, np.minimum(starts + rank, options.offers[1:] - 1), periods)


def _own_delay_costs(packed: Packed) -> Floats:
    """h + b/n for each component."""
    options = packed.options
    return options.holding + sum_over_users(options, packed.backlog / np.diff(options.lists))


def _with_lateness(options: Options, delay_costs: Floats) -> Floats:
    """Each option's cost if its component's lateness costs this much per period."""
    sizes = np.diff(options.first[options.offers[:-1]], append=len(options.cost))
    return options.cost + np.repeat(delay_costs, sizes) * options.lateness


@kernel
def _cost_clones(options: Options, counts: Floats, delay_costs: Floats, values: Floats) -> None:
    delay = 0.0
    for at in range(len(values) - 1, -1, -1):
        component = options.component[options.offer[at]]
        late = -np.expm1(-counts[component] * options.risk[at])
        delay = delay + late if options.reach[at] else 0.0
        values[at] = options.cost[at] + delay_costs[component] * delay
