"""A cost axis on which both the last per cent of the gap and a mean far above it can be read."""

from __future__ import annotations

import math
from dataclasses import dataclass

_TICKS = 6


@dataclass(frozen=True)
class CostScale:
    """Close to linear for ``unit`` above ``floor``, and logarithmic beyond."""

    floor: float
    unit: float
    top: float

    @classmethod
    def spanning(cls, floor: float, best: float, top: float) -> CostScale:
        """Give the stretch from the first lower bound to the best plan a good part of the axis."""
        top = max(top, floor + max(abs(floor) * 1e-4, 1e-6))
        return cls(floor, max((best - floor) / 4, (top - floor) * 1e-4), top)

    def position(self, cost: float) -> float:
        return math.asinh((cost - self.floor) / self.unit)

    def ticks(self) -> list[tuple[float, str]]:
        """Round costs, about evenly spread, with their positions."""
        step = self.position(self.top) / _TICKS
        digits_by_cost = {}
        for index in range(_TICKS + 1):
            cost = self.floor + self.unit * math.sinh(index * step)
            room = self.unit * math.cosh(index * step) * step / 2
            digits = -math.floor(math.log10(room))
            digits_by_cost[round(cost, digits)] = max(0, digits)
        decimals = max(digits_by_cost.values())
        return [(self.position(cost), f"{cost:,.{decimals}f}") for cost in digits_by_cost]
