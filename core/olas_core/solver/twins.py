"""Components that differ at most in their holding cost, and so can trade their options.

Some optimal plan gives the twin that is dearer to hold no more slack, x − E[L]. Searching only such
plans spares the proof every other way of dealing the same options out among them.
"""

from __future__ import annotations

from collections import defaultdict

import numpy as np
from numpy.typing import NDArray

from olas_core.compiling import Floats, Indices
from olas_core.solver.options import owners
from olas_core.solver.packing import Packed


class Twins:
    def __init__(self, packed: Packed) -> None:
        options = packed.options
        self._options, self._terms = options, packed.terms
        self._starts = np.append(options.first[options.offers[:-1]], len(options.cost))
        families = defaultdict(list)
        for component in np.argsort(-options.holding, kind="stable").tolist():
            families[self._likeness(component)].append(component)
        self._family, self._place = np.empty((2, len(options.holding)), np.int32)
        for number, members in enumerate(families.values()):
            self._family[members], self._place[members] = number, range(len(members))

    def split(
        self, live: Indices, one: Indices, other: Indices, component: int
    ) -> tuple[Indices, Indices]:
        """Two lists of live options that part two plans, which differ in this component.

        Among twins that the plans part alike the middle one is split, which halves the counts.
        """
        ranks, owner = self._ranks(component), owners(self._options, live)
        family = np.flatnonzero(self._family == self._family[component])
        pairs = ranks[np.array([one[family], other[family]]) - self._starts[family]]
        cut = pairs[:, family == component].sum() / 2
        parted = (pairs.min(axis=0) <= cut) & (cut < pairs.max(axis=0))
        middle = np.sort(self._place[family[parted]])[parted.sum() // 2]
        twin = self._family[owner] == self._family[component]
        roomy: NDArray[np.bool_] = np.zeros(len(live), bool)
        roomy[twin] = ranks[live[twin] - self._starts[owner[twin]]] > cut
        place = self._place[owner]
        return live[~(roomy & (place <= middle))], live[~(twin & ~roomy & (place >= middle))]

    def _ranks(self, component: int) -> NDArray[np.intp]:
        """Of the component's positions, by slack."""
        positions = np.arange(self._starts[component], self._starts[component + 1])
        offers = self._options.offer[positions]
        slack: Floats = positions - self._options.origin[offers] - self._terms.mean[offers]
        return np.argsort(np.argsort(slack, kind="stable"))

    def _likeness(self, component: int) -> tuple[bytes, ...]:
        options = self._options
        offers = slice(options.offers[component], options.offers[component + 1])
        first = options.first[offers]
        return (
            options.users[options.uses[component] : options.uses[component + 1]].tobytes(),
            options.risk[self._starts[component] : self._starts[component + 1]].tobytes(),
            self._terms.premium[offers].tobytes(),
            (options.last[offers] - first).tobytes(),
            (first - options.origin[offers] - self._terms.mean[offers]).round(10).tobytes(),
        )
