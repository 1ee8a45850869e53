"""An answer, and the columns and phrases that all answers share."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from olas_core import Component, Plan
from olas_core.analysis.resolving import rounding
from olas_core.analysis.variations import OfferKey, changed_offers
from olas_planner.base.formatting import listed, money
from olas_planner.base.table import Field, Style, Table
from olas_planner.study.study import Study
from olas_planner.workbook.column import Name

_Found_co = TypeVar("_Found_co", covariant=True)

COMPONENT = Field(Name.COMPONENT)
DESCRIPTION = Field(Name.DESCRIPTION)
SUPPLIER = Field(Name.SUPPLIER)
POLICY = Field(Name.POLICY)
OFFER_FIELDS = (COMPONENT, DESCRIPTION, SUPPLIER, POLICY)
PRICE = Field(Name.PRICE, Style.MONEY, "Per unit.")
CURRENCY = Field(Name.CURRENCY, help="Blank for the plan's.")
TOTAL = Field("Cost per product", Style.MONEY, "Expected purchase, holding and backlog cost.")
ON_TIME = Field("Chance on time", Style.PERCENT, "That every part is there on the due date.")
PROOF = Field("Proof", help="Blank where the figure is exact.")

_STOPPED = "Stopped before the end, so this is only part of the answer."
_UNPROVED = "Some figures rest on plans that are not proved best, so they are approximate."


@dataclass(frozen=True)
class Answer(Generic[_Found_co]):
    found: _Found_co
    """What the core found, for charts and actions."""
    headline: str
    tables: tuple[Table, ...]
    complete: bool = True
    exact: bool = True

    @property
    def caveat(self) -> str:
        return " ".join([_STOPPED] * (not self.complete) + [_UNPROVED] * (not self.exact))

    @property
    def sheets(self) -> tuple[Table, ...]:
        """The tables for an export, where each has to carry the caveat itself."""
        return tuple(
            replace(table, note=f"{self.caveat} {table.note}".strip(), confidential=True)
            for table in self.tables
            if table.rows
        )


def offer_cells(study: Study, component: int, offer: int) -> tuple[str, str, str, str]:
    """Under ``OFFER_FIELDS``."""
    part = study.problem.components[component]
    chosen = part.offers[offer]
    return part.name, study.descriptions[component], chosen.supplier, chosen.policy


def offer_label(component: Component, number: int) -> str:
    """The supplier, with the policy only where it has several for this part."""
    offer = component.offers[number]
    several = sum(each.supplier == offer.supplier for each in component.offers) > 1
    return f"{offer.supplier} ({offer.policy})" if several and offer.policy else offer.supplier


def part_label(study: Study, component: int) -> str:
    name, description = study.problem.components[component].name, study.descriptions[component]
    return f"{name} ({description})" if description else name


def own_amount(study: Study, key: OfferKey, landed: float) -> float:
    """What a change in the landed cost per unit comes to in the offer's own price."""
    landing = study.facts[key[0]][key[1]].landing
    return landed / (landing.rate * (1 + landing.duty))


def own_currency(study: Study, key: OfferKey) -> str:
    return study.facts[key[0]][key[1]].landing.currency or study.currency


def foreign_currency(study: Study, key: OfferKey) -> str:
    """For a column that stays blank, and so unseen, where all prices are in one currency."""
    return study.facts[key[0]][key[1]].landing.currency


def proof_cell(exact: bool) -> str:
    return "" if exact else "not proved"


def per_product(study: Study, amount: float) -> str:
    return f"{money(amount, study.currency)} per product"


def periods(study: Study, count: int) -> str:
    return f"{count:,} {study.calendar.unit(count)}"


def moves(study: Study, before: Plan, after: Plan) -> str:
    """``A to Acme and B to Bolt Ltd``: the parts that ``after`` buys elsewhere."""
    parts = study.problem.components
    return listed(
        [
            f"{parts[index].name} to {offer_label(parts[index], after[index].offer)}"
            for index in changed_offers(before, after)
        ],
        most=2,
    )


def settled(amount: float, scale: float) -> float:
    """Zero where a difference between totals of this size is only rounding."""
    return 0.0 if abs(amount) <= rounding(scale) else amount
