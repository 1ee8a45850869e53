"""An offer's way from its price to what a unit costs on the shelf."""

from __future__ import annotations

import math
from typing import NamedTuple


class Landing(NamedTuple):
    """landed = rate × ((price + freight) × (1 + duty) + order cost / units per order).

    All amounts but ``landed`` are in the offer's own currency.
    """

    price: float
    """Per unit."""
    price_unit: float = 1.0
    """How many units the figure in the Price cell is for."""
    currency: str = ""
    """Blank for the plan's."""
    rate: float = 1.0
    freight: float = 0.0
    duty: float = 0.0
    order_cost: float = 0.0
    units_per_order: float = 1.0

    @property
    def duty_paid(self) -> float:
        return (self.price + self.freight) * self.duty

    @property
    def order_cost_per_unit(self) -> float:
        return self.order_cost / self.units_per_order

    @property
    def landed(self) -> float:
        return self.rate * (self.price + self.freight + self.duty_paid + self.order_cost_per_unit)

    @property
    def is_plain(self) -> bool:
        """Whether the price is all that there is to it."""
        return not (self.currency or self.freight or self.duty or self.order_cost)

    def price_at(self, landed: float) -> float:
        """The price per unit that gives this landed cost; negative if even 0 is too much."""
        return (landed / self.rate - self.order_cost_per_unit) / (1 + self.duty) - self.freight


class LotSize(NamedTuple):
    minimum: float = 0.0
    multiple: float = 0.0

    def covering(self, units: float) -> float:
        """The smallest order that the supplier takes, of at least so many units."""
        units = max(units, self.minimum)
        if self.multiple:
            units = self.multiple * math.ceil(units / self.multiple - 1e-9)
        return round(units, 9)
