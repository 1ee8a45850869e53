"""The product's parts and their candidate offers, while the sheets are being matched up."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal

from olas_desktop.faults import Fault
from olas_desktop.study.lead_times import Listing
from olas_desktop.study.names import NearNames, OfferName, name_key
from olas_desktop.study.records import Record
from olas_desktop.study.study import Order
from olas_desktop.workbook.document import InputTable

MAX_COMPONENTS = 50_000

_USUAL_POLICIES = ("standard", "normal", "regular", "default", "std")


@dataclass(eq=False)
class Candidate:
    """An offer with all that the sheets say of it."""

    name: OfferName
    table: InputTable
    row: int
    """Where its price stands, in Offers or in Deliveries."""
    price: float
    """Per unit."""
    currency: str = ""
    price_note: str = ""
    terms: Record | None = None
    """The row of Offers that applies."""
    quote: int | None = None
    rule: str = ""
    lapsed: str = ""
    """Why none of its prices applies to the order."""
    listing: Listing | None = None
    orders: list[Order] = field(default_factory=list)

    def fault(
        self, column: str, cause: str, remedy: str, severity: Literal["error", "warning"] = "error"
    ) -> Fault:
        return self.table.fault(self.row, column, cause, remedy, severity)


@dataclass(eq=False)
class Part:
    name: str
    record: Record | None = None
    """Its row of Components."""
    offers: list[Candidate] = field(default_factory=list)
    troubled: bool = False
    """An error about its offers is reported already, so that what follows from it need not be."""

    @property
    def quantity(self) -> float:
        return (self.record and self.record.number("Quantity per product")) or 1.0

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
            return ("Policy", near) if near else None
        near = NearNames(each.name.supplier for each in self.offers).near(supplier)
        return ("Supplier", near) if near else None


def usual_offer(offers: Sequence[Candidate]) -> Candidate:
    """The policy that an order was placed under, when it names none."""
    return min(offers, key=lambda o: (name_key(o.name.policy) not in _USUAL_POLICIES, o.price))


class Parts:
    """The parts by name, in the order of the sheets."""

    def __init__(self) -> None:
        self._by_key: dict[str, Part] = {}
        self._by_number: dict[str, list[Part]] = {}
        self._near: NearNames | None = None

    def all(self) -> list[Part]:
        return list(self._by_key.values())

    def add(self, part: Part) -> Part:
        """The part that holds this name: an earlier one, if there is one."""
        holder = self._by_key.setdefault(name_key(part.name), part)
        if holder is part and part.name.isdigit():
            self._by_number.setdefault(part.name.lstrip("0"), []).append(part)
        self._near = None
        return holder

    def remove(self, parts: Iterable[Part]) -> None:
        for part in parts:
            del self._by_key[name_key(part.name)]
            if part.name.isdigit():
                self._by_number[part.name.lstrip("0")].remove(part)
        self._near = None

    def find(self, name: str) -> Part | None:
        """417 and 00417 find each other, since a number cell drops the zeros."""
        if part := self._by_key.get(name_key(name)):
            return part
        alike = self._by_number.get(name.lstrip("0"), []) if name.isdigit() else []
        one_is_bare = len(alike) == 1 and name.lstrip("0") in (name, alike[0].name)
        return alike[0] if one_is_bare else None

    def near(self, name: str) -> Part | None:
        if self._near is None:
            self._near = NearNames(part.name for part in self._by_key.values())
        near = self._near.near(name)
        return self._by_key[name_key(near)] if near else None
