"""The assembly, its components and their offers. Every class checks itself."""

from __future__ import annotations

import math
from dataclasses import KW_ONLY, dataclass
from typing import Literal, NamedTuple, TypeAlias

from olas_core.distribution import Distribution, check_periods


@dataclass(frozen=True)
class Offer:
    """One supplier under one price policy."""

    supplier: str
    price: float
    """Per unit of the component."""
    lead_time: Distribution
    _: KW_ONLY
    policy: str = ""
    quoted_lead_time: int | None = None
    switching_cost: float = 0.0
    """Per finished product; added to the purchase cost whenever this offer is chosen."""
    max_planned_lead_time: int | None = None
    """Periods from the earliest release date to the due date, in this supplier's calendar."""
    excluded: bool = False
    """No solver picks it. To require an offer, exclude the component's others."""

    def __post_init__(self) -> None:
        _check_amount(self.price, f"the price of {self.supplier}")
        _check_amount(self.switching_cost, f"the switching cost of {self.supplier}")
        _check_optional_periods(self.quoted_lead_time, "a quoted lead time")
        _check_limit(self.max_planned_lead_time)


@dataclass(frozen=True)
class Component:
    """A bought part. Exactly one of its offers is chosen."""

    name: str
    holding_cost: float
    """Per unit and period."""
    offers: tuple[Offer, ...]
    _: KW_ONLY
    quantity: float = 1.0
    """Units per finished product."""
    pinned_lead_time: int | None = None
    """The only planned lead time allowed. Offers whose release limit forbids it drop out."""
    current_offer: int | None = None
    """Index into ``offers`` of the offer bought today."""
    current_lead_time: int | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "offers", tuple(self.offers))
        _check_amount(self.holding_cost, f"the holding cost of {self.name}")
        if not 0 < self.quantity < math.inf:
            raise ValueError(f"the quantity of {self.name} must be above zero")
        _check_optional_periods(self.pinned_lead_time, "a pinned lead time")
        _check_optional_periods(self.current_lead_time, "a current planned lead time")
        if self.current_offer is not None and not 0 <= self.current_offer < len(self.offers):
            raise ValueError(f"the current offer of {self.name} is not one of its offers")
        if not any(self.allows(offer) for offer in self.offers):
            raise ValueError(f"{self.name} has no offer that may be chosen")

    def allows(self, offer: Offer) -> bool:
        """Whether a solver may pick this offer."""
        limit = offer.max_planned_lead_time
        return not offer.excluded and (limit is None or (self.pinned_lead_time or 0) <= limit)

    def purchase_cost(self, offer: Offer) -> float:
        """Per finished product, the switching cost included."""
        return self.quantity * offer.price + offer.switching_cost

    def planned_lead_times(self, offer: Offer) -> range:
        """The planned lead times that a solver may pick with this offer; empty if it is out."""
        if not self.allows(offer):
            return range(0)
        if self.pinned_lead_time is not None:
            return range(self.pinned_lead_time, self.pinned_lead_time + 1)
        longest, limit = offer.lead_time.longest, offer.max_planned_lead_time
        return range((longest if limit is None else min(longest, limit)) + 1)


@dataclass(frozen=True)
class Problem:
    """One product assembled from components, none of which may be missing."""

    components: tuple[Component, ...]
    backlog_cost: float
    """Of one finished product that is late by one period."""
    _: KW_ONLY
    orders: Literal["dedicated", "pooled"] = "dedicated"
    """``dedicated``: each order serves its own due date. ``pooled``: the same quantity is ordered
    every period and any arrival can be used."""
    on_time_target: float | None = None
    """The least on-time probability that a plan must have."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "components", tuple(self.components))
        if not self.components:
            raise ValueError("a problem needs at least one component")
        if not 0 < self.backlog_cost < math.inf:
            raise ValueError("the backlog cost must be above zero")
        if self.orders not in ("dedicated", "pooled"):
            raise ValueError(f"orders must be 'dedicated' or 'pooled', not {self.orders!r}")
        if self.on_time_target is not None and not 0 <= self.on_time_target <= 1:
            raise ValueError("the on-time target must be from 0 to 1")

    def effective_lead_time(self, offer: Offer) -> Distribution:
        """The distribution that stands for L in the cost formula, under this order mode."""
        return offer.lead_time.outstanding_orders if self.orders == "pooled" else offer.lead_time


class Choice(NamedTuple):
    """What a plan decides for one component."""

    offer: int
    """Index into the component's offers."""
    planned_lead_time: int


Plan: TypeAlias = tuple[Choice, ...]
"""One choice per component, in the problem's order."""


def _check_amount(amount: float, what: str) -> None:
    if not 0 <= amount < math.inf:
        raise ValueError(f"{what} must be a finite number that is not negative, not {amount}")


def _check_optional_periods(periods: int | None, what: str) -> None:
    if periods is not None:
        check_periods(periods, what)


def _check_limit(periods: int | None) -> None:
    if periods is not None and (periods < 0 or periods != int(periods)):
        raise ValueError(f"a release limit must be a whole number from 0 up, not {periods}")
