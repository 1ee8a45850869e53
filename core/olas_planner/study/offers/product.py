"""Which parts make up the product, and which offers each has."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from datetime import date

from olas_core.watch import Watch, watched
from olas_planner.base.formatting import counted, listed
from olas_planner.study.deliveries.orders import Deliveries
from olas_planner.study.findings import Findings, Severity
from olas_planner.study.names import NearNames, OfferName, name_key
from olas_planner.study.offers.parts import Part, Parts
from olas_planner.study.offers.past_prices import offers_from_deliveries
from olas_planner.study.offers.prices import listed_offer
from olas_planner.study.records import Record, filled_rows, text_of
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import Document, InputTable
from olas_planner.workbook.sheets import COMPONENTS, DELIVERIES, LEAD_TIMES, OFFERS

MAX_COMPONENTS = 50_000


def read_product(
    document: Document,
    deliveries: Deliveries,
    history_start: date,
    findings: Findings,
    watch: Watch,
) -> Parts:
    """The parts are those of Components, else of Offers, else of Deliveries."""
    components, offers = document.table(COMPONENTS), document.table(OFFERS)
    parts = _listed_parts(components, findings, watch)
    defining = components
    has_offers = any(filled_rows(offers, watch))
    if not parts.all():
        defining = offers if has_offers else deliveries.table
        for name in filter(None, map(text_of, dict.fromkeys(defining.column(Name.COMPONENT)))):
            parts.add(Part(name))
    _check_size(parts, defining, findings)
    if not has_offers and not deliveries.rows.total:
        remedy = "List each part's suppliers and prices in Offers, or past orders in Deliveries."
        findings.about_sheet(OFFERS, "There are no offers to choose from.", remedy)
        findings.stop_on_errors()

    _add_listed_offers(document, parts, findings, watch)
    unlisted = [part for part in parts.all() if not part.offers and not part.troubled]
    unusable = offers_from_deliveries(deliveries, parts, unlisted, history_start, findings)
    if has_offers:
        _note_past_prices([part for part in unlisted if part.offers], findings)
    else:
        _drop([part for part in unusable if not part.record], parts, findings)
    tried = set(unusable)
    for part in parts.all():
        if not part.offers and not part.troubled and part.record:
            cause = f"{part.name} has no offer"
            cause += " and no usable delivery at a price above zero." if part in tried else "."
            remedy = "Add its suppliers and prices to Offers, or delete this row."
            part.record.error(Name.COMPONENT, cause, remedy)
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


def _check_size(parts: Parts, table: InputTable, findings: Findings) -> None:
    if (count := len(parts.all())) > MAX_COMPONENTS:
        cause = f"The product has {count:,} components; the limit is {MAX_COMPONENTS:,}."
        findings.about_sheet(table.sheet, cause, "List only this product's parts in Components.")
        findings.stop_on_errors()


def _add_listed_offers(document: Document, parts: Parts, findings: Findings, watch: Watch) -> None:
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
    if strangers:
        _report_strangers(document, strangers, parts, findings)


def _report_strangers(
    document: Document, strangers: dict[str, int], parts: Parts, findings: Findings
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
            cause = f"“{name}” is not in Components, but nearly matches “{near.name}”."
            remedy = "Spell both alike, or delete the row if it is another part."
            severity: Severity = "error" if misspelt else "warning"
            findings.add(table.fault(strangers[name], Name.COMPONENT, cause, remedy, severity))
    if others:
        cause = (
            f"Offers for {counted(len(others), 'part')} that Components does not list are not "
            f"used: {listed(others)}."
        )
        remedy = "Add a part to Components if it belongs to the product."
        findings.add(table.fault(strangers[others[0]], Name.COMPONENT, cause, remedy, "warning"))


def _note_past_prices(parts: Iterable[Part], findings: Findings) -> None:
    for part in parts:
        cause = f"{part.name} is not in Offers, so its past suppliers and latest prices are used."
        remedy = "Add it to Offers to plan with today's prices."
        findings.add(part.offers[0].fault(Name.PRICE, cause, remedy, "warning"))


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
    components = {part.name: part.offers[0] for part in parts if part.offers and not part.record}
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
