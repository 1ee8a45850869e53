"""A checked document: the problem to solve, and all that reports need around it."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass
from datetime import date
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

from olas_core import Problem
from olas_core.history import History
from olas_planner.base.faults import Fault
from olas_planner.study.calendar.periods import Calendar
from olas_planner.study.deliveries.open_lines import OpenLine
from olas_planner.study.deliveries.past_order import DeliveryRows, Order
from olas_planner.study.deliveries.sharing import sharing_in
from olas_planner.study.landing import Landing, LotSize
from olas_planner.study.names import name_key
from olas_planner.study.products.bill import Bill
from olas_planner.study.products.needs import Demand, Need
from olas_planner.study.products.range import Made
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import Document

_CLEAR_SHARING = 0.25

Basis: TypeAlias = Literal["stated", "deliveries", "counts", "three-point", "quote"]


@dataclass(frozen=True)
class OfferFacts:
    """Where an offer's figures came from."""

    source: Basis
    history: int | None
    """Index into ``Study.histories``."""
    row: int | None
    """The row of Offers that applies; None for an offer known from Deliveries alone."""
    price_note: str = ""
    """Which of several prices applies, where there was a choice."""
    _: KW_ONLY
    landing: Landing
    lot_size: LotSize
    quote: int | None
    """As the supplier gives it. The offer's ``quoted_lead_time`` has transit and handling too."""
    transit: int
    paid_on: date | None
    """The day of the order that its price is taken from."""
    delivery_row: int | None
    """That order's row of Deliveries."""
    last_order: date | None
    dormant: bool
    lapsed: bool
    """None of its prices holds for the order's date and size."""


class PartFacts(NamedTuple):
    needs: tuple[Need, ...]
    """Earliest first; empty without a due date."""
    handling: int
    longest_planned: int | None


@dataclass(frozen=True)
class Study:
    document: Document
    problem: Problem
    calendar: Calendar
    product: str
    currency: str
    estimation: Literal["predictive", "histogram"]
    demand: tuple[Demand, ...]
    """Earliest first; empty without a due date."""
    quantity: float | None
    """Products in all."""
    bill: Bill | None
    made: tuple[Made, ...]
    """One for each of the problem's ``products``."""
    today: date
    descriptions: tuple[str, ...]
    """Per component."""
    parts: tuple[PartFacts, ...]
    facts: tuple[tuple[OfferFacts, ...], ...]
    """Per component and offer."""
    holding_rate: float
    """The share of a price that one period in stock costs."""
    holding_bases: tuple[tuple[int, ...], ...]
    """Per component, the offers whose least price sets its holding cost; none if it is stated."""
    histories: tuple[History, ...]
    """All that the estimator was given, also of parts that are not in the product."""
    orders: tuple[Order, ...]
    """Every usable past order, also those outside the history window."""
    left_out: tuple[Fault, ...]
    """One per row of Deliveries that was not used."""
    warnings: tuple[Fault, ...]
    delivery_rows: DeliveryRows
    history_start: date
    """The first order date inside the history window; ``date.min`` without one."""
    history_as_of: date | None
    """The day up to which open orders are aged."""
    open_lines: tuple[OpenLine, ...]
    """The lines of Deliveries without a receipt, those set aside as forgotten too."""

    @cached_property
    def part_indices(self) -> dict[str, int]:
        """By the key of each component's name."""
        return {name_key(part.name): at for at, part in enumerate(self.problem.components)}

    @cached_property
    def beyond_format_1(self) -> bool:
        """Whether it states a later format, or uses a sheet or column of one."""
        if self.document.setting(Name.FORMAT_VERSION) is not None:
            return self.document.format_version > 1
        return any(table.needs_format_2 for table in self.document.tables.values())

    @property
    def thin_tails(self) -> bool:
        """Format 1 keeps the estimates, and so the costs, that it always had."""
        return self.document.format_version > 1

    def suggested_share(self) -> float | None:
        """The learnt share, where history shows clear sharing and the setting is blank."""
        is_open = (
            self.document.setting(Name.SHARED_DELAYS) is None and self.problem.orders != "pooled"
        )
        if not is_open or len(self.problem.components) < 2:
            return None
        found = sharing_in(self.orders, self.history_start)
        return (
            found.share if found.share and found.share - 2 * found.error >= _CLEAR_SHARING else None
        )
