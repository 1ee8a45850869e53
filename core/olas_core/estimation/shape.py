"""The form of a lead-time curve, as a mixture of bells whose weights are learnt from the file."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from olas_core.compiling import Floats

STEP = 0.01
_FIRST, _LAST = -8.0, 24.0
_POINTS = np.arange(_FIRST, _LAST + STEP / 2, STEP)
LAST_CELL = len(_POINTS) - 1


def cell_of(deviations: NDArray[np.floating]) -> NDArray[np.intp]:
    """The nearest tabulated point to each deviation from the centre, given in spreads."""
    cells = deviations * (1 / STEP)
    cells += 0.5 - _FIRST / STEP
    return cells.clip(0, LAST_CELL, out=cells).astype(np.intp)


class Stretches:
    """Ranges of deviations, such as those that round to one observed lead time."""

    def __init__(self, lower: NDArray[np.floating], upper: NDArray[np.floating]) -> None:
        self.lower = np.minimum(cell_of(lower), LAST_CELL - 1)
        self.upper = np.maximum(cell_of(upper), self.lower + 1)
        # A range narrower than the table's step takes its share of that step.
        share = (upper - lower) / ((self.upper - self.lower) * STEP)
        self.share = np.where(share < 2, share, 1).astype(np.float32)


@dataclass(frozen=True, eq=False)
class Shape:
    bells: Floats
    """(bell, point): the chance of lying beyond the point."""
    usual: Floats
    """The weights that hold until a file says otherwise, as imagined deliveries."""
    weights: Floats

    @classmethod
    def of(cls, *bells: tuple[float, float, float], firmness: float) -> Shape:
        """From each bell's centre, width and usual weight, together worth ``firmness`` orders."""
        beyond = [
            [math.erfc(each) / 2 for each in ((_POINTS - centre) / (width * 2**0.5)).tolist()]
            for centre, width, _ in bells
        ]
        weights = np.array([weight for _, _, weight in bells], dtype=float)
        weights /= weights.sum()
        table = np.array(beyond)
        table[:, 0], table[:, -1] = 1.0, 0.0
        return cls(table, firmness * weights, weights)

    @cached_property
    def _table(self) -> NDArray[np.float32]:
        return np.asarray(self.weights @ self.bells, np.float32)

    def beyond(self, cells: NDArray[np.intp]) -> NDArray[np.float32]:
        return self._table.take(cells, mode="clip")

    def chance(self, stretches: Stretches) -> NDArray[np.float32]:
        return (self.beyond(stretches.lower) - self.beyond(stretches.upper)) * stretches.share

    def refitted(self, stretches: Stretches, pull: NDArray[np.floating]) -> Shape:
        """One EM step. ``pull`` is the log-likelihood's slope in each stretch's chance."""
        flat = (pull * stretches.share).ravel().astype(np.float64)
        net = np.bincount(stretches.lower.ravel(), flat, len(_POINTS))
        net -= np.bincount(stretches.upper.ravel(), flat, len(_POINTS))
        counts = self.usual + self.weights * np.maximum(self.bells @ net, 0)
        return replace(self, weights=counts / counts.sum())


ORDINARY = Shape.of(
    (-2.2, 0.6, 1.5),
    (-1.4, 0.35, 7),
    (-0.9, 0.25, 14),
    (-0.5, 0.22, 16),
    (-0.1, 0.22, 17),
    (0.35, 0.28, 16),
    (0.9, 0.35, 13),
    (1.6, 0.45, 9),
    (2.5, 0.65, 4.2),
    (3.8, 0.95, 1.5),
    (5.8, 1.5, 0.35),
    (9.0, 2.5, 0.04),
    firmness=20,
)
"""Ordinary deliveries, in the offer's own spreads. Usually late by more than they are early."""

SETBACK = Shape.of(
    (-3.0, 1.0, 3),
    (-1.3, 0.45, 7),
    (1.0, 0.35, 22),
    (1.7, 0.55, 26),
    (2.8, 0.8, 22),
    (4.3, 1.1, 13),
    (6.5, 1.6, 5),
    (10.0, 2.5, 1),
    firmness=3,
)
"""Strikes, rejected lots and the like, in the file's typical spreads: however steady an offer has
been, its setbacks are no smaller than anyone's."""
