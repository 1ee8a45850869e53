"""A lot as a component of the cost formula, so that the solver needs no change."""

from __future__ import annotations

from dataclasses import replace
from datetime import date
from functools import cache
from typing import NamedTuple

from olas_core import Component, Distribution, Offer
from olas_core.distribution import LONGEST_LEAD_TIME
from olas_planner.replanning.netting import Lot
from olas_planner.replanning.open_orders import OpenOrder
from olas_planner.study.study import Study
from olas_planner.workbook.column import Name

_AT_HAND = (Offer("", 0.0, Distribution({0: 1.0})),)


class Terms(NamedTuple):
    component: Component
    offers: tuple[int | None, ...]
    """For each of its offers, the part's offer that would be ordered; None for waiting."""


class LotTerms:
    """Far builds share their components, which is what keeps a year of them quick."""

    def __init__(self, study: Study) -> None:
        self._study, self._calendar = study, study.calendar
        earliest = study.document.setting(Name.EARLIEST_RELEASE_DATE)
        self.start = max(study.today, earliest) if isinstance(earliest, date) else study.today
        """The first day on which an order can go out."""
        self.room, self._new = cache(self._room), cache(self._to_order)

    def _room(self, need: date, supplier: str) -> int:
        """The periods from the first possible release; negative if that is after the need."""
        first = self._calendar.first_open_day(self.start, supplier)
        room = self._calendar.periods_until(first, need, supplier)
        return min(room, LONGEST_LEAD_TIME if first <= need else -1)

    def at_hand(self, lots: list[Lot], products: float) -> Component:
        """All as one, since they only wait for the others."""
        parts = self._study.problem.components
        rate = sum(parts[lot.part].holding_cost * lot.units for lot in lots) / products
        return Component("", rate, _AT_HAND, pinned_lead_time=0)

    def of(self, lot: Lot, products: float) -> Terms:
        if lot.order:
            return self._on_order(lot, lot.order, products)
        offers = self._study.problem.components[lot.part].offers
        pin = self._study.problem.components[lot.part].pinned_lead_time or 0
        rooms = (
            min(self.room(lot.need, each.supplier), max(pin, each.lead_time.longest))
            for each in offers
        )
        return self._new(lot.part, lot.units / products, tuple(rooms))

    def as_placed(self, lot: Lot, chosen: Terms, index: int) -> Component:
        """What a new lot becomes once it is ordered today."""
        offer = replace(chosen.component.offers[index], max_planned_lead_time=None)
        until = max(0, self.room(lot.need, offer.supplier))
        return replace(chosen.component, offers=(offer,), pinned_lead_time=until)

    def _to_order(self, index: int, quantity: float, rooms: tuple[int, ...]) -> Terms:
        part, longest = (
            self._study.problem.components[index],
            self._study.parts[index].longest_planned,
        )
        offers, numbers = [], []
        for number, (offer, room) in enumerate(zip(part.offers, rooms, strict=True)):
            if not offer.excluded:
                numbers.append(number)
                offers.append(
                    Offer(
                        offer.supplier,
                        offer.price,
                        offer.lead_time.shifted(max(0, -room)),
                        switching_cost=offer.switching_cost * quantity / part.quantity,
                        max_planned_lead_time=max(
                            0, min(room, room if longest is None else longest)
                        ),
                    )
                )
        pin = part.pinned_lead_time
        if pin is not None:
            pin = min(pin, max(offer.max_planned_lead_time or 0 for offer in offers))
        component = Component(
            part.name, part.holding_cost, tuple(offers), quantity=quantity, pinned_lead_time=pin
        )
        return Terms(component, tuple(numbers))

    def _on_order(self, lot: Lot, order: OpenOrder, products: float) -> Terms:
        part, quantity = self._study.problem.components[lot.part], lot.units / products
        until = max(0, min(self._until(order, lot.need), LONGEST_LEAD_TIME))
        waiting = order.remaining.shifted(until - self._until(order, lot.need))
        if cover := lot.cover:
            waiting = waiting.earlier_of(
                cover.remaining.shifted(until - self._until(cover, lot.need))
            )
        # The earlier of two suppliers' orders shares its delay with neither.
        offers = [Offer("" if cover else order.supplier, 0.0, waiting)]
        numbers: list[int | None] = [None]
        is_settled = cover or order.ordered == self._study.today or waiting.longest <= until
        for number, offer in enumerate(() if is_settled else part.offers):
            second = offer.lead_time.shifted(until - self.room(lot.need, offer.supplier))
            can_help = offer.supplier != order.supplier and second.shortest < waiting.longest
            if can_help and not offer.excluded:
                switching = offer.switching_cost * quantity / part.quantity
                earlier = waiting.earlier_of(second)
                offers.append(Offer("", offer.price, earlier, switching_cost=switching))
                numbers.append(number)
        component = Component(
            part.name, part.holding_cost, tuple(offers), quantity=quantity, pinned_lead_time=until
        )
        return Terms(component, tuple(numbers))

    def _until(self, order: OpenOrder, need: date) -> int:
        """From the order's date, so that no week is lost to rounding twice."""
        return self._calendar.periods_until(order.ordered, need, order.supplier) - order.age
