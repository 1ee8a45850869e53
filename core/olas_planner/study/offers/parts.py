"""The product's parts and their candidate offers, while the sheets are being matched up."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date

from olas_planner.base.faults import Fault
from olas_planner.study.deliveries.past_order import Order
from olas_planner.study.findings import Severity
from olas_planner.study.landing import Landing, LotSize
from olas_planner.study.names import NearNames, OfferName, name_key
from olas_planner.study.offers.lead_times import Listing
from olas_planner.study.products.needs import OrderSizes
from olas_planner.study.records import Record, whole_periods
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import InputTable

_UNPRICED = Landing(0.0)
_USUAL_POLICIES = ("standard", "normal", "regular", "default", "std")


@dataclass(eq=False)
class Candidate:
    """An offer with all that the sheets say of it."""

    name: OfferName
    table: InputTable
    row: int
    """Where its price stands, in Offers or in Deliveries."""
    price: float
    """Per unit, in its own currency."""
    currency: str = ""
    price_note: str = ""
    price_unit: float = 1.0
    paid_on: date | None = None
    """The day of the order that its price is taken from."""
    dormant: bool = False
    landing: Landing = _UNPRICED
    rows: Sequence[Record] = ()
    """Its rows of Offers. Once its price is chosen, the one that applies comes first."""
    lapsed: str = ""
    """Why none of its prices applies to the order."""
    listing: Listing | None = None
    orders: list[Order] = field(default_factory=list)

    def row_with(self, *columns: str) -> Record | None:
        """A price list often gives an offer's other terms on only one of its rows."""
        for row in self.rows:
            for column in columns:
                if row.has(column):
                    return row
        return None

    def number(self, column: str) -> float | None:
        row = self.row_with(column)
        return row.number(column) if row else None

    @property
    def transit(self) -> int:
        return whole_periods(self.number(Name.TRANSIT_TIME) or 0)

    @property
    def lot_size(self) -> LotSize:
        """At the price that applies."""
        least = self.rows[0].number(Name.MINIMUM_QUANTITY) if self.rows else None
        return LotSize(least or 0.0, self.number(Name.ORDER_MULTIPLE) or 0.0)

    @property
    def quote(self) -> int | None:
        row = self.row_with(Name.QUOTED_LEAD_TIME)
        return row.periods(Name.QUOTED_LEAD_TIME) if row else None

    @property
    def rule(self) -> str:
        row = self.row_with(Name.RULE)
        return row.text(Name.RULE) if row else ""

    def fault(self, column: str, cause: str, remedy: str, severity: Severity = "error") -> Fault:
        return self.table.fault(self.row, column, cause, remedy, severity)


@dataclass(eq=False)
class Part:
    name: str
    record: Record | None = None
    """Its row of Components."""
    in_bill: Record | None = None
    """Its first row in the bill of materials."""
    offers: list[Candidate] = field(default_factory=list)
    troubled: bool = False
    """An error about its offers is reported already, so that what follows from it need not be."""
    orders: OrderSizes = field(default_factory=OrderSizes)

    @property
    def origin(self) -> Record | None:
        """The row that asks for it, unless it is planned only because it is on offer."""
        return self.in_bill or self.record

    @property
    def handling(self) -> int:
        return (self.record and self.record.periods(Name.HANDLING_TIME)) or 0

    @property
    def quantity(self) -> float:
        return (self.record and self.record.number(Name.QUANTITY_PER_PRODUCT)) or 1.0

    def offers_from(self, supplier: str) -> list[Candidate]:
        key = name_key(supplier)
        return [offer for offer in self.offers if name_key(offer.name.supplier) == key]

    def find_offer(self, supplier: str, policy: str) -> Candidate | None:
        """A blank policy, here or in Offers, matches where the supplier has only one offer."""
        offers = self.offers_from(supplier)
        for offer in offers:
            if name_key(offer.name.policy) == name_key(policy):
                return offer
        return offers[0] if len(offers) == 1 and not (policy and offers[0].name.policy) else None

    def near_offer(self, supplier: str, policy: str) -> tuple[str, str] | None:
        """The column that looks misspelt, and the name that was probably meant."""
        if offers := self.offers_from(supplier):
            near = NearNames(each.name.policy for each in offers if each.name.policy).near(policy)
            return (Name.POLICY, near) if near else None
        near = NearNames(each.name.supplier for each in self.offers).near(supplier)
        return (Name.SUPPLIER, near) if near else None


def usual_offer(offers: Sequence[Candidate]) -> Candidate:
    """The policy that an order was placed under, when it names none."""
    return min(offers, key=lambda o: (name_key(o.name.policy) not in _USUAL_POLICIES, o.price))


class Parts:
    """The parts by name, in the order of the sheets."""

    def __init__(self) -> None:
        self._by_key: dict[str, Part] = {}
        self._near: NearNames | None = None

    def all(self) -> list[Part]:
        return list(self._by_key.values())

    def add(self, part: Part) -> Part:
        """The part that holds this name: an earlier one, if there is one."""
        self._near = None
        return self._by_key.setdefault(name_key(part.name), part)

    def remove(self, parts: Iterable[Part]) -> None:
        self._near = None
        for part in parts:
            del self._by_key[name_key(part.name)]

    def find(self, name: str) -> Part | None:
        return self._by_key.get(name_key(name))

    def near(self, name: str) -> Part | None:
        if self._near is None:
            self._near = NearNames(part.name for part in self._by_key.values())
        return self.find(self._near.near(name) or "")

    def supplier_spellings(self) -> dict[str, str]:
        """By key."""
        suppliers = {offer.name.supplier for part in self.all() for offer in part.offers}
        return {name_key(supplier): supplier for supplier in suppliers}
