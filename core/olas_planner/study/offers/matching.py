"""Gives each offer its rows of Lead times and its past orders."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence

from olas_core.watch import Watch, watched
from olas_planner.base.formatting import counted, listed
from olas_planner.study.deliveries.orders import Deliveries, Past
from olas_planner.study.deliveries.past_order import Order
from olas_planner.study.findings import Findings
from olas_planner.study.names import OfferName, name_key
from olas_planner.study.offers.lead_times import Listing, read_lead_times
from olas_planner.study.offers.parts import Candidate, Part, Parts, usual_offer
from olas_planner.study.records import text_of
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import Document, InputTable
from olas_planner.workbook.sheets import LEAD_TIMES, OFFERS


def attach_listings(document: Document, parts: Parts, findings: Findings, watch: Watch) -> None:
    table = document.table(LEAD_TIMES)
    offered = {
        name_key(text_of(cell)) for cell in set(document.table(OFFERS).column(Name.COMPONENT))
    }
    strangers: dict[str, int] = {}
    for listing in watched(read_lead_times(table, watch), "Matching lead times", watch):
        name, part = listing.name, parts.find(listing.name.component)
        if name.component and part is None:
            if name_key(name.component) not in offered:
                strangers.setdefault(name.component, listing.first_row)
            continue
        findings.extend(listing.faults)
        if part is not None:
            _attach_listing(listing, part, table, findings)
    for component, row in strangers.items():
        cause = f"“{component}” has lead times but is not a component."
        if near := parts.near(component):
            near.troubled = True
            findings.add(table.fault(row, Name.COMPONENT, cause, f"Did you mean “{near.name}”?"))
        else:
            remedy = "Check the name; as it stands, these rows are not used."
            findings.add(table.fault(row, Name.COMPONENT, cause, remedy, "warning"))


def _attach_listing(listing: Listing, part: Part, table: InputTable, findings: Findings) -> None:
    name = listing.name
    offer = part.find_offer(name.supplier, name.policy)
    if offer is not None and offer.listing is None:
        offer.listing = listing
        part.troubled |= not listing.weights
        return
    already_reported = not name.supplier or not part.offers
    part.troubled = True
    if already_reported:
        return
    if offer is not None:
        column, cause = Name.POLICY, f"{offer.name} has lead times under two spellings."
        remedy = "Give all its rows the same Component and Policy as in Offers."
    else:
        column, remedy = no_such_offer(part, name.supplier, name.policy)
        cause = f"These lead times match no offer: {name}."
    findings.add(table.fault(listing.first_row, column, cause, remedy))


def no_such_offer(part: Part, supplier: str, policy: str) -> tuple[str, str]:
    """The column at fault, Supplier or Policy, and the remedy."""
    if near := part.near_offer(supplier, policy):
        return near[0], f"Did you mean “{near[1]}”?"
    if offers := part.offers_from(supplier):
        policies = ", ".join(offer.name.policy or "blank" for offer in offers)
        return Name.POLICY, f"Enter one of this supplier's policies in Offers: {policies}."
    suppliers = listed(list(dict.fromkeys(offer.name.supplier for offer in part.offers)), 6)
    return Name.SUPPLIER, f"Correct the name, or add the offer to Offers, which has {suppliers}."


def attach_orders(
    deliveries: Deliveries, parts: Parts, findings: Findings
) -> dict[OfferName, list[Order]]:
    """Returns the orders that belong to no offer; they still tell of their suppliers."""
    pasts = [past for past in deliveries.pasts if past.orders]
    policies = Counter(past.name.key[:2] for past in pasts if past.name.policy)
    spellings = parts.supplier_spellings()
    others: defaultdict[OfferName, list[Order]] = defaultdict(list)
    for past in pasts:
        part = parts.find(past.name.component)
        sole_policy = policies[past.name.key[:2]] <= 1
        offer = part and _offer_of(past, part, sole_policy, deliveries.table, findings)
        if offer:
            offer.orders += _renamed(past.orders, offer.name)
            continue
        if part is None and (near := parts.near(past.name.component)):
            _warn_unmatched(past, Name.COMPONENT, near.name, deliveries.table, findings)
        supplier = spellings.setdefault(past.name.key.supplier, past.name.supplier)
        name = OfferName(part.name if part else past.name.component, supplier, past.name.policy)
        others[name] += _renamed(past.orders, name)
    return others


def _offer_of(
    past: Past, part: Part, sole_policy: bool, table: InputTable, findings: Findings
) -> Candidate | None:
    _, supplier, policy = past.name
    offer = part.find_offer(supplier, policy)
    if offer is not None and (offer.name.policy or not policy or sole_policy):
        return offer
    offers = part.offers_from(supplier)
    if offers and not policy:
        offer = usual_offer(offers)
        cause = f"Orders of {past.name} that name no policy count towards “{offer.name.policy}”."
        remedy = "Fill in Policy where an order was placed under another."
        findings.add(table.fault(past.first_row, Name.POLICY, cause, remedy, "warning"))
        return offer
    if near := part.near_offer(supplier, policy):
        _warn_unmatched(past, *near, table, findings)
    elif offers:
        cause = f"No offer has the policy of {counted(len(past.orders), 'order')} of {past.name}."
        remedy = "Use the same Policy here and in Offers if these orders should count."
        findings.add(table.fault(past.first_row, Name.POLICY, cause, remedy, "warning"))
    return None


def _warn_unmatched(
    past: Past, column: str, meant: str, table: InputTable, findings: Findings
) -> None:
    written = past.name[(Name.COMPONENT, Name.SUPPLIER, Name.POLICY).index(column)]
    cause = (
        f"“{written}” nearly matches “{meant}”, whose history goes without "
        f"{counted(len(past.orders), 'order')} of {past.name}."
    )
    remedy = "If they are the same, spell both alike."
    findings.add(table.fault(past.first_row, column, cause, remedy, "warning"))


def _renamed(orders: Sequence[Order], name: OfferName) -> Sequence[Order]:
    return orders if orders[0][:3] == name else [Order._make((*name, *o[3:])) for o in orders]
