"""The products, their components and their offers. Every class checks itself."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

from olas_core.distribution import Distribution, check_periods


@dataclass(frozen=True)
class Offer:
    """One supplier under one price policy."""

    supplier: str
    """Under shared delays, offers of one name are late together. An empty name shares with none."""
    price: float
    """Per unit of the component."""
    lead_time: Distribution
    _: KW_ONLY
    policy: str = ""
    quoted_lead_time: int | None = None
    switching_cost: float = 0.0
    """Per finished product; added to the purchase cost whenever this offer is chosen. With several
    products it adds to their mean cost, and they bear it by the units that they use."""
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
    """Units per finished product. A problem with products sets it to their mean by volume."""
    pinned_lead_time: int | None = None
    """The only planned lead time allowed. Offers whose release limit forbids it drop out."""
    current_offer: int | None = None
    """Index into ``offers`` of the offer bought today."""
    current_lead_time: int | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "offers", tuple(self.offers))
        _check_amount(self.holding_cost, f"the holding cost of {self.name}")
        _check_positive(self.quantity, f"the quantity of {self.name}")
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
class Product:
    """One of several finished products that draw on a problem's components."""

    name: str
    quantities: Mapping[str, float] = field(hash=False)
    """Units in one product, by the component's name."""
    _: KW_ONLY
    backlog_cost: float | None = None
    """None: the problem's."""
    volume: float = 1.0
    """Its weight in the mean cost. Only the ratios between products count."""
    on_time_target: float | None = None
    """None: the problem's."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "quantities", dict(self.quantities))
        if not self.quantities:
            raise ValueError(f"{self.name} needs at least one component")
        for name, quantity in self.quantities.items():
            _check_positive(quantity, f"the quantity of {name} in {self.name}")
        _check_positive(self.volume, f"the volume of {self.name}")
        if self.backlog_cost is not None:
            _check_positive(self.backlog_cost, f"the backlog cost of {self.name}")
        _check_share(self.on_time_target, f"the on-time target of {self.name}")


class Assembly(NamedTuple):
    """A product as the formulas see it, with the problem's defaults filled in."""

    name: str
    share: float
    """Of the volume of all products."""
    backlog_cost: float
    on_time_target: float | None
    components: tuple[int, ...]
    """Indices into the problem's components, rising."""
    quantities: tuple[float, ...]
    """Units of each of those in one product."""

    def own(self, plan: Plan) -> Plan:
        """The choices for this product's components."""
        return tuple(plan[index] for index in self.components)


@dataclass(frozen=True)
class Problem:
    """Products assembled from components, none of which may be missing."""

    components: tuple[Component, ...]
    backlog_cost: float
    """Of one finished product that is late by one period, unless the product has its own."""
    _: KW_ONLY
    orders: Literal["dedicated", "pooled"] = "dedicated"
    """``dedicated``: each order serves its own due date. ``pooled``: the same quantity is ordered
    every period and any arrival can be used."""
    on_time_target: float | None = None
    """The least on-time probability of each product, unless it has its own."""
    products: tuple[Product, ...] = ()
    """Empty: one product, made of all the components."""
    shared_delays: float = 0.0
    """The chance that all of a supplier's parts fall at the same quantile of their lead times."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "components", tuple(self.components))
        object.__setattr__(self, "products", tuple(self.products))
        if not self.components:
            raise ValueError("a problem needs at least one component")
        _check_positive(self.backlog_cost, "the backlog cost")
        if self.orders not in ("dedicated", "pooled"):
            raise ValueError(f"orders must be 'dedicated' or 'pooled', not {self.orders!r}")
        _check_share(self.on_time_target, "the on-time target")
        _check_share(self.shared_delays, "shared delays")
        if self.shared_delays and self.orders == "pooled":
            # The numbers of orders under way do not share a quantile as the lead times do.
            raise ValueError("shared delays need dedicated orders, not pooled ones")
        if self.products:
            object.__setattr__(self, "components", tuple(self._with_mean_quantities()))

    def _with_mean_quantities(self) -> Iterator[Component]:
        means = [0.0] * len(self.components)
        for assembly in self.assemblies:
            for index, quantity in zip(assembly.components, assembly.quantities, strict=True):
                means[index] += assembly.share * quantity
        for part, mean in zip(self.components, means, strict=True):
            if not mean:
                raise ValueError(f"no product uses {part.name}")
            yield part if part.quantity == mean else replace(part, quantity=mean)

    @cached_property
    def assemblies(self) -> tuple[Assembly, ...]:
        """One for each product, or a nameless one if the problem lists no products."""
        parts, backlog_cost, target = self.components, self.backlog_cost, self.on_time_target
        if not self.products:
            quantities = tuple(part.quantity for part in parts)
            return (Assembly("", 1.0, backlog_cost, target, tuple(range(len(parts))), quantities),)
        indices = _indices([part.name for part in parts], "components")
        _indices([product.name for product in self.products], "products")
        volume = math.fsum(product.volume for product in self.products)
        assemblies = []
        for product in self.products:
            if unknown := product.quantities.keys() - indices.keys():
                raise ValueError(f"{product.name} uses {min(unknown)}, which is not a component")
            names = sorted(product.quantities, key=indices.__getitem__)
            assemblies.append(
                Assembly(
                    product.name,
                    product.volume / volume,
                    product.backlog_cost or backlog_cost,
                    target if product.on_time_target is None else product.on_time_target,
                    tuple(map(indices.__getitem__, names)),
                    tuple(map(product.quantities.__getitem__, names)),
                )
            )
        return tuple(assemblies)

    @property
    def has_target(self) -> bool:
        """Whether any product has an on-time target."""
        return any(assembly.on_time_target for assembly in self.assemblies)

    def alone(self, assembly: Assembly) -> Problem:
        """One product as a problem of its own, whose plans are ``assembly.own(plan)``."""
        if not self.products:
            return self
        parts = []
        for index, quantity in zip(assembly.components, assembly.quantities, strict=True):
            part = self.components[index]
            scale = quantity / part.quantity
            offers = tuple(
                replace(one, switching_cost=scale * one.switching_cost)
                if one.switching_cost
                else one
                for one in part.offers
            )
            parts.append(replace(part, offers=offers, quantity=quantity))
        return replace(
            self,
            components=tuple(parts),
            backlog_cost=assembly.backlog_cost,
            on_time_target=assembly.on_time_target,
            products=(),
        )

    def with_target(self, target: float | None) -> Problem:
        """The problem with this on-time target for every product, in place of their own."""
        products = tuple(replace(product, on_time_target=None) for product in self.products)
        return replace(self, on_time_target=target, products=products)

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


def _check_positive(amount: float, what: str) -> None:
    if not 0 < amount < math.inf:
        raise ValueError(f"{what} must be above zero")


def _check_share(share: float | None, what: str) -> None:
    if share is not None and not 0 <= share <= 1:
        raise ValueError(f"{what} must be from 0 to 1")


def _indices(names: list[str], what: str) -> dict[str, int]:
    indices = {name: index for index, name in enumerate(names)}
    if len(indices) < len(names):
        twice = next(name for index, name in enumerate(names) if indices[name] != index)
        raise ValueError(f"two {what} are called {twice}")
    return indices


def _check_optional_periods(periods: int | None, what: str) -> None:
    if periods is not None:
        check_periods(periods, what)


def _check_limit(periods: int | None) -> None:
    if periods is not None and (periods < 0 or periods != int(periods)):
        raise ValueError(f"a release limit must be a whole number from 0 up, not {periods}")
