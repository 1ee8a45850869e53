"""Which parts make up the product, and which offers each has."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from datetime import date

from olas_core.watch import Watch, watched
from olas_planner.base.formatting import counted, listed
from olas_planner.study.deliveries.orders import Deliveries
from olas_planner.study.findings import Findings, Severity
from olas_planner.study.names import NearNames, OfferName, name_key
from olas_planner.study.offers.parts import Part, Parts
from olas_planner.study.offers.past_prices import offers_from_deliveries
from olas_planner.study.offers.prices import listed_offer
from olas_planner.study.products.bill import Bill
from olas_planner.study.products.range import Made, Range
from olas_planner.study.records import Record, filled_rows, text_of
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import Document, InputTable
from olas_planner.workbook.sheets import (
    BILL_OF_MATERIALS,
    COMPONENTS,
    DELIVERIES,
    LEAD_TIMES,
    OFFERS,
)

MAX_COMPONENTS = 50_000


def read_product(
    document: Document,
    made: Range,
    deliveries: Deliveries,
    history_start: date,
    findings: Findings,
    watch: Watch,
) -> Parts:
    """The parts are those of the bill, else of Components, else of Offers, else of Deliveries."""
    components, offers = document.table(COMPONENTS), document.table(OFFERS)
    parts = _listed_parts(components, findings, watch)
    defining = components
    has_offers = any(filled_rows(offers, watch))
    if made.bill:
        parts = _parts_of_the_bill(made.bill, made.made, parts)
    elif not parts.all():
        defining = offers if has_offers else deliveries.table
        for name in filter(None, map(text_of, dict.fromkeys(defining.column(Name.COMPONENT)))):
            parts.add(Part(name))
    _check_size(parts, defining, findings)
    if not has_offers and not deliveries.rows.total:
        remedy = "List each part's suppliers and prices in Offers, or past orders in Deliveries."
        findings.about_sheet(OFFERS, "There are no offers to choose from.", remedy)
        findings.stop_on_errors()

    _add_listed_offers(document, parts, made.bill, findings, watch)
    unlisted = [part for part in parts.all() if not part.offers and not part.troubled]
    unusable = offers_from_deliveries(deliveries, parts, unlisted, history_start, findings)
    if has_offers:
        _note_past_prices([part for part in unlisted if part.offers], findings)
    else:
        _drop([part for part in unusable if not part.origin], parts, findings)
    tried = set(unusable)
    for part in parts.all():
        if not part.offers and not part.troubled and part.origin:
            cause = f"{part.name} has no offer"
            cause += " and no usable delivery at a price above zero." if part in tried else "."
            remedy = "Add its suppliers and prices to Offers, or delete this row."
            part.origin.error(Name.COMPONENT, cause, remedy)
    if not parts.all():
        findings.extend(deliveries.left_out[:5])
        cause = "No part has both a usable delivery and a price above zero."
        remedy = "Check the columns of order date, receipt date and price, or add a price list."
        findings.about_sheet(OFFERS if has_offers else DELIVERIES, cause, remedy)
    _warn_of_near_names(parts.all(), findings, watch)
    return parts


def _listed_parts(table: InputTable, findings: Findings, watch: Watch) -> Parts:
    parts = Parts()
    for index, _ in filled_rows(table, watch):
        record = Record(table, index, findings.add)
        if name := record.text(Name.COMPONENT):
            first = parts.add(Part(name, record)).record
            if first is not None and first is not record:
                record.error(
                    Name.COMPONENT,
                    f"{name} is a duplicate of row {first.line}.",
                    "Keep one row for the part, with its whole Quantity per product.",
                )
    return parts


def _parts_of_the_bill(bill: Bill, made: Sequence[Made], listed_parts: Parts) -> Parts:
    """Components then only adds to what is known of each."""
    used, parts = {key for product in made for key in product.uses}, Parts()
    for link in bill.links:
        if link.child in used and not parts.find(link.child):
            part = parts.add(listed_parts.find(link.child) or Part(bill.names[link.child]))
            part.in_bill = link.record
    unlisted = NearNames(part.name for part in parts.all() if not part.record)
    unused = []
    for part in listed_parts.all():
        assert part.record
        if part.in_bill and part.quantity != 1:
            cause = "Quantity per product has no effect beside a bill of materials."
            part.record.warn(Name.QUANTITY_PER_PRODUCT, cause, "Clear it, and check the bill.")
        elif name_key(part.name) in bill.names:
            continue
        elif near := unlisted.near(part.name):
            cause = f"“{part.name}” is not in the bill of materials, but nearly matches “{near}”."
            part.record.error(Name.COMPONENT, cause, "Spell both alike, or delete this row.")
        else:
            unused.append(part.record)
    if unused:
        names = listed([record.text(Name.COMPONENT) for record in unused])
        cause = f"Not planned, since no product uses it: {names}."
        unused[0].warn(Name.COMPONENT, cause, "Add it to the bill of materials if one does.")
    return parts


def _check_size(parts: Parts, table: InputTable, findings: Findings) -> None:
    if (count := len(parts.all())) > MAX_COMPONENTS:
        cause = f"The product has {count:,} components; the limit is {MAX_COMPONENTS:,}."
        findings.about_sheet(table.sheet, cause, "List only this product's parts in Components.")
        findings.stop_on_errors()


def _add_listed_offers(
    document: Document, parts: Parts, bill: Bill | None, findings: Findings, watch: Watch
) -> None:
    table = document.table(OFFERS)
    rows: defaultdict[tuple[Part, str, str], list[Record]] = defaultdict(list)
    strangers: dict[str, int] = {}
    for index, row in filled_rows(table, watch):
        component = text_of(row.values[0])
        part = parts.find(component)
        if component and part is None:
            strangers.setdefault(component, index)
            continue
        record = Record(table, index, findings.add)
        if part is not None:
            part.troubled |= bool(record.faulty)
            if Name.SUPPLIER not in record.faulty:
                rows[part, *record.offer_name.key[1:]].append(record)
    spellings: dict[str, str] = {}
    for (part, supplier, _), records in watched(rows.items(), "Listing offers", watch):
        written = records[0].offer_name
        supplier = spellings.setdefault(supplier, written.supplier)
        part.offers.append(listed_offer(OfferName(part.name, supplier, written.policy), records))
    if made_here := [name for name in strangers if bill and name_key(name) in bill.parents]:
        cause = f"The offers for {listed(made_here)} are not used: the bill has it made here."
        remedy = "To buy a sub-assembly, delete the rows that list its parts."
        findings.add(table.fault(strangers[made_here[0]], Name.COMPONENT, cause, remedy, "warning"))
    if bill:
        strangers = {
            name: row for name, row in strangers.items() if name_key(name) not in bill.names
        }
    if strangers:
        defining = BILL_OF_MATERIALS if bill else COMPONENTS
        _report_strangers(document, strangers, parts, defining.name, findings)


def _report_strangers(
    document: Document, strangers: dict[str, int], parts: Parts, sheet: str, findings: Findings
) -> None:
    """Offers for other parts are normal in a price list, but a misspelt one would be lost."""
    table = document.table(OFFERS)
    elsewhere = {
        name_key(text_of(cell))
        for sheet in (LEAD_TIMES, DELIVERIES)
        for cell in set(document.table(sheet).column(Name.COMPONENT))
    }
    nearest = {name: parts.near(name) for name in strangers}
    others = [name for name, near in nearest.items() if near is None]
    for name, near in nearest.items():
        if near is not None:
            # In a catalogue, or with lead times of its own, it may well be another part.
            misspelt = not near.offers or not (others or name_key(name) in elsewhere)
            near.troubled |= misspelt
            cause = f"“{name}” is not in {sheet}, but nearly matches “{near.name}”."
            remedy = "Spell both alike, or delete the row if it is another part."
            severity: Severity = "error" if misspelt else "warning"
            findings.add(table.fault(strangers[name], Name.COMPONENT, cause, remedy, severity))
    if others:
        cause = (
            f"Offers for {counted(len(others), 'part')} that {sheet} does not list are not "
            f"used: {listed(others)}."
        )
        remedy = f"Add a part to {sheet} if it belongs to the product."
        findings.add(table.fault(strangers[others[0]], Name.COMPONENT, cause, remedy, "warning"))


def _note_past_prices(parts: Sequence[Part], findings: Findings) -> None:
    if parts:
        names = listed([part.name for part in parts])
        cause = f"Past suppliers and latest prices are used for what is not in Offers: {names}."
        remedy = "Add a part to Offers to plan with today's prices."
        findings.add(parts[0].offers[0].fault(Name.PRICE, cause, remedy, "warning"))


def _drop(unusable: list[Part], parts: Parts, findings: Findings) -> None:
    parts.remove(unusable)
    if unusable:
        names = listed([f"“{part.name}”" for part in unusable])
        cause = (
            f"The plan leaves out {counted(len(unusable), 'part')} with no usable delivery at a "
            f"price above zero: {names}."
        )
        remedy = "To plan such a part, correct its rows, or list the product's offers in Offers."
        findings.about_sheet(DELIVERIES, cause, remedy, "warning")


def _warn_of_near_names(parts: list[Part], findings: Findings, watch: Watch) -> None:
    """Two spellings of one name make two parts to buy, or split one supplier's record."""
    offers = [offer for part in parts for offer in part.offers]
    components = {part.name: part.offers[0] for part in parts if part.offers and not part.origin}
    suppliers = {offer.name.supplier: offer for offer in reversed(offers)}
    for column, named in ((Name.COMPONENT, components), (Name.SUPPLIER, suppliers)):
        seen = NearNames()
        in_order = sorted(named.items(), key=lambda each: each[1].row)
        for name, offer in watched(in_order, "Comparing names", watch):
            if near := seen.near(name):
                cause = f"“{name}” nearly matches “{near}”; they count as two {column.lower()}s."
                remedy = "If they are the same, spell both alike."
                findings.add(offer.fault(column, cause, remedy, "warning"))
            seen.add(name)
