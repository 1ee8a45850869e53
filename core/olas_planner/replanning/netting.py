"""Which units serve which build: stock first, then open orders, and what is left is to order."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from typing import Literal, NamedTuple

from olas_planner.replanning.open_orders import OpenOrder
from olas_planner.study.names import name_key
from olas_planner.study.products.needs import Demand, need_date
from olas_planner.study.study import Study


class Lot(NamedTuple):
    """Units of one part for one build, all from one source."""

    part: int
    units: float
    need: date
    source: Literal["stock", "surplus", "open", "new"]
    order: OpenOrder | None = None
    cover: OpenOrder | None = None
    """A second open order for the same units."""


class Requirement(NamedTuple):
    demand: Demand
    lots: list[Lot]
    """One for each bought part, as though none were at hand."""
    assemblies: dict[str, float]
    """The products and sub-assemblies that it takes from stock, by key."""


class Ledger:
    """Builds must draw on it in the order of ``requirements``."""

    def __init__(self, study: Study, stock: Mapping[str, float], orders: Sequence[OpenOrder]):
        self._study, self._stock = study, defaultdict(float, stock)
        self._keys = [name_key(part.name) for part in study.problem.components]
        self._indices = {key: index for index, key in enumerate(self._keys)}
        self._left = {order: order.quantity for order in orders}
        self._surplus = [0.0] * len(self._keys)
        self._queues = defaultdict[int, list[OpenOrder]](list)
        # Today's orders come last, as they did when they were advised.
        for order in sorted(orders, key=lambda e: (e.ordered == study.today, e.remaining.mean)):
            self._queues[order.part].append(order)
        self.requirements = [self._exploded(demand) for demand in study.demand]
        self._to_come = [0.0] * len(self._keys)
        for lot in (lot for each in self.requirements for lot in each.lots):
            self._to_come[lot.part] += lot.units
        turns = {
            (each.due_date, name_key(product)): turn
            for turn, each in reversed(list(enumerate(study.demand)))
            for product in ("", study.made[each.product].item if study.made else study.product)
        }
        self._turns = {
            each: turns.get((each.peg.due, name_key(each.peg.product)), -1) if each.peg else -1
            for each in orders
        }

    def _exploded(self, demand: Demand) -> Requirement:
        study, (due, quantity, product), taken = self._study, demand, dict[str, float]()
        if study.bill is None:
            parts = enumerate(study.problem.components)
            lots = [Lot(at, round(quantity * part.quantity, 9), due, "new") for at, part in parts]
            return Requirement(demand, lots, {})

        def less_stock(item: str, units: float) -> float:
            if from_stock := min(units, self._stock[item]):
                self._stock[item], taken[item] = _less(self._stock[item], from_stock), from_stock
            return _less(units, from_stock)

        uses = study.bill.bought(study.made[product].item, due, quantity, less_stock)
        lots = [
            Lot(self._indices[key], round(units, 9), need_date(study.calendar, due, offset), "new")
            for key, (units, offset) in uses.items()
        ]
        return Requirement(demand, sorted(lots), taken)

    def draw(self, need: Lot, turn: int) -> Iterator[Lot]:
        """The lots that make up this need of the build with this index."""
        part, short, key = need.part, need.units, self._keys[need.part]
        self._to_come[part] -= short
        if units := min(short, self._stock[key]):
            self._stock[key], short = _less(self._stock[key], units), _less(short, units)
            yield need._replace(units=units, source="stock")
        queue = self._queues[part]
        own = [each for each in queue if self._turns[each] == turn]
        reserved = [each for each in own if each.peg and each.peg.backs_up]
        free = [each for each in queue if self._turns[each] < turn]
        for order in (*free, *(each for each in own if each not in reserved), *reserved):
            while units := min(short, self._left[order]):
                covers = (
                    each
                    for each in reserved
                    if each.peg and each.peg.backs_up == order.label and self._left[each]
                )
                cover = None if order in reserved else next(covers, None)
                units = min(units, self._left[cover]) if cover else units
                self._take(units, order, cover)
                short = _less(short, units)
                yield Lot(part, units, need.need, "open", order, cover)
        queue[:] = [each for each in queue if self._left[each]]
        if units := min(short, self._surplus[part]):
            self._surplus[part], short = _less(self._surplus[part], units), _less(short, units)
            yield need._replace(units=units, source="surplus")
        if short:
            yield need if short == need.units else need._replace(units=short)

    def covered(self, lot: Lot, supplier: str) -> Lot | None:
        """The lot, backed up by an order that this supplier has already, if one can be spared.

        That is one placed today, or one that the later builds can do without.
        """
        queue = self._queues[lot.part]
        spare = sum(self._left[each] for each in queue) - self._to_come[lot.part]
        for order in queue:
            is_new = order.ordered == self._study.today and not order.peg
            is_free = is_new or spare >= lot.units - 1e-9
            if order.supplier == supplier and is_free and self._left[order] >= lot.units:
                self._take(lot.units, order)
                return lot._replace(cover=order)
        return None

    def add_surplus(self, part: int, units: float) -> None:
        self._surplus[part] = round(self._surplus[part] + units, 9)

    def left_over(self, part: int) -> float:
        waiting = sum(self._left[each] for each in self._queues[part])
        return self._stock[self._keys[part]] + waiting + self._surplus[part]

    def _take(self, units: float, *orders: OpenOrder | None) -> None:
        for order in filter(None, orders):
            self._left[order] = _less(self._left[order], units)


def _less(units: float, taken: float) -> float:
    """Without the specks that fractions leave, which would become orders."""
    return max(0.0, round(units - taken, 9))
