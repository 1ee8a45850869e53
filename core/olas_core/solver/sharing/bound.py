"""A problem of independent parts that costs no more than the one with shared delays.

With risks a_i, u = Σ a_i and m = Σ w_i a_i for weights that add up to at most 1 for each supplier,

    −ln G ≥ m + φ(u − m),    φ(d) = −ln(ρ + (1 − ρ) exp(−d)).

φ is concave, and in an optimal plan no more than the product's S_0 can be. So it is at least κ d,
its chord, and scaling each offer's risks by w + κ (1 − w) can only lower that plan's cost.
"""

from __future__ import annotations

import math

import numpy as np

from olas_core.compiling import Floats, Indices, kernel
from olas_core.solver.descent import Descent
from olas_core.solver.options import Options, cost_of
from olas_core.stopping import StoppingRule

_ROUNDS = 8


def lighter_options(
    options: Options, live: Indices, genes: Indices, high: Floats, stop: StoppingRule
) -> Options:
    """Any weights give a bound. These are moved towards the offers that the lighter plan picks.

    ``genes`` is a good plan, and ``high`` the most that S can be in an optimal one.
    """
    chord = _chord(options.shared, float(high[:, 0].max()))
    sizes = options.holding[options.component] + 1e-9 * float(options.holding.max()) + 1e-300
    weights, best, best_cost = _shares(options, sizes), options, -math.inf
    unlimited = np.full_like(options.risk_limit, math.inf)
    for done in range(_ROUNDS):
        lighter = _scaled(options, weights + chord * (1 - weights))
        free = lighter._replace(risk_limit=unlimited, has_target=False)
        genes = Descent(free, live, stop).descend(genes)
        if (cost := cost_of(free, genes)) > best_cost:
            best, best_cost = lighter, cost
        if stop():
            break
        picked = np.bincount(options.offer[genes], minlength=len(sizes)) + 1e-6
        weights += (_shares(options, sizes * picked) - weights) / (done + 2)
    return best


def _chord(shared: float, most: float) -> float:
    rest = (math.exp(-most) - shared) / (1 - shared) if shared < 1 else 0.0
    return most / -math.log(rest) if 0 < rest < 1 else 0.0


def _shares(options: Options, sizes: Floats) -> Floats:
    """The sizes, scaled to add up to at most 1 for a supplier within any one product.

    A part takes one offer, so only the largest of a supplier's for it counts.
    """
    supplier, count = options.supplier[:-1], options.supplier[-1] + 1
    pairs, pair = np.unique(
        options.component.astype(np.int64) * count + supplier, return_inverse=True
    )
    largest = np.zeros(len(pairs))
    np.maximum.at(largest, pair, sizes)
    part, owner = np.divmod(pairs, count)
    heaviest, used = np.zeros(count), np.zeros(len(options.holding), bool)
    for begin, end in zip(options.lists[:-1], options.lists[1:], strict=True):
        used[:] = False
        used[options.parts[begin:end]] = True
        heaviest = np.maximum(heaviest, np.bincount(owner, largest * used[part], count))
    shares: Floats = largest[pair] / heaviest[supplier]
    return shares


def _scaled(options: Options, factors: Floats) -> Options:
    risk = options.risk * factors[options.offer]
    lighter = options._replace(
        risk=risk, within=np.exp(-risk), lateness=np.empty(len(risk)), shared=0.0
    )
    _fill_lateness(lighter)
    return lighter


@kernel
def _fill_lateness(options: Options) -> None:
    late = 0.0
    for at in range(len(options.risk) - 1, -1, -1):
        late = late - math.expm1(-options.risk[at]) if options.reach[at] else 0.0
        options.lateness[at] = late
