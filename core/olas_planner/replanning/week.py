"""What replanning finds."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from itertools import accumulate
from typing import Literal, NamedTuple

from olas_core import Result
from olas_planner.base.faults import Fault
from olas_planner.replanning.netting import Lot
from olas_planner.replanning.open_orders import OpenOrder
from olas_planner.study.study import Study

DAYS_AHEAD = 7
"""An order is this week's if its release date comes before the next weekly run."""


class Action(NamedTuple):
    """What to do about one lot."""

    kind: Literal["stock", "wait", "back up", "order"]
    lot: Lot
    due: date
    quantity: float
    """The lot's units; of a new order, rounded up to what the supplier takes."""
    supplier: str = ""
    policy: str = ""
    offer: int | None = None
    """The part's offer to order; None if there is nothing to order."""
    release: date | None = None
    planned: int = 0
    chance: float = 1.0
    """Of being there when it is needed."""
    delay_cost: float = 0.0
    """Its share of what the whole build's lateness is expected to cost."""
    is_now: bool = False
    """It is to be released this week."""
    product: str = ""
    """Blank unless there are several."""


@dataclass(frozen=True)
class Build:
    """One product on one due date."""

    product: str
    item: str
    """Its key in the bill; blank without one."""
    due: date
    quantity: float
    result: Result
    """Per finished product. For a build that is overdue, as though it were due today."""
    overdue: int
    """Periods."""
    target: float | None
    actions: tuple[Action, ...]
    assemblies: Mapping[str, float]
    """Products and sub-assemblies that it takes from stock, by key."""

    @property
    def on_time_probability(self) -> float:
        return 0.0 if self.overdue else self.result.cost.on_time_probability

    @property
    def expected_delay(self) -> float:
        return self.overdue + self.result.cost.expected_delay

    def delay_within(self, probability: float) -> int:
        """The periods of delay that are kept with at least this chance."""
        chances = enumerate(accumulate(self.result.cost.delay_probabilities))
        return next(delay for delay, chance in chances if chance >= probability - 1e-9)

    @property
    def weakest(self) -> Action | None:
        """The lot that is most likely to be late, if any can be."""
        risky = (action for action in self.actions if action.chance < 1)
        return min(risky, key=lambda each: (each.chance, -each.delay_cost), default=None)


class Balance(NamedTuple):
    """Of one part, in units: needed = stock + on_order + new − surplus."""

    needed: float
    stock: float
    on_order: float
    new: float
    surplus: float


@dataclass(frozen=True)
class Week:
    study: Study
    builds: tuple[Build, ...]
    """Earliest first."""
    open_orders: tuple[OpenOrder, ...]
    balances: tuple[Balance, ...]
    """One for each part."""
    warnings: tuple[Fault, ...]

    @property
    def actions(self) -> Iterator[Action]:
        return (action for build in self.builds for action in build.actions)

    @property
    def to_release(self) -> list[Action]:
        """This week's orders, by supplier."""
        orders = (action for action in self.actions if action.is_now)
        return sorted(orders, key=lambda e: (e.supplier.casefold(), e.release, e.lot.part, e.due))
