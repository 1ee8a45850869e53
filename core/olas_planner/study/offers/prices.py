"""Which of an offer's prices applies to the order, and whether prices are comparable."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from statistics import median_high

from olas_core.watch import Watch, watched
from olas_planner.base.formatting import money, number
from olas_planner.study.calendar.periods import Calendar
from olas_planner.study.findings import Findings
from olas_planner.study.names import OfferName
from olas_planner.study.offers.parts import Candidate, Part
from olas_planner.study.records import Record
from olas_planner.workbook.column import Name


@dataclass(frozen=True)
class Ordering:
    """When orders go out, as far as that is known before there is a plan."""

    calendar: Calendar
    today: date
    earliest_release: date | None

    def order_date(self, part: Part, lead_time: int, supplier: str) -> date:
        if part.orders.first_need is None:
            return self.today
        release = self.calendar.release_date(part.orders.first_need, lead_time, supplier)
        return max(release, self.earliest_release or release)


def listed_offer(name: OfferName, rows: Sequence[Record]) -> Candidate:
    """The offer of these rows of Offers, at the first row's price until one is chosen."""
    _check_rows(rows)
    offer = Candidate(name, rows[0].table, rows[0].index, 0.0, rows=rows)
    _take_first_price(offer)
    return offer


def _take_first_price(offer: Candidate) -> None:
    row = offer.rows[0]
    offer.row, offer.currency = row.index, row.text(Name.CURRENCY)
    offer.price, offer.price_unit = _unit_price(row), row.number(Name.PRICE_UNIT) or 1.0


def choose_prices(
    parts: Sequence[Part], ordering: Ordering, findings: Findings, watch: Watch
) -> None:
    for part in watched(parts, "Choosing prices", watch):
        for offer in part.offers:
            if offer.row_with(Name.MINIMUM_QUANTITY, Name.VALID_FROM, Name.VALID_TO):
                day = ordering.order_date(part, _usual_lead_time(offer), offer.name.supplier)
                # The smallest order, so that a price break holds for every due date.
                units, in_multiples = part.orders.smallest, offer.lot_size._replace(minimum=0)
                _choose_price(offer, day, units and in_multiples.covering(units))
                if len(offer.rows) > 1 and not offer.lapsed:
                    cause = f"{offer.name}: {offer.price_note}."
                    remedy = "The break goes by the smallest order, the date by the first due date."
                    findings.add(offer.fault(Name.PRICE, cause, remedy, "warning"))


def check_zero_prices(parts: Sequence[Part], findings: Findings) -> None:
    """ERP systems write 0 for a price that nobody has entered, and such an offer would win."""
    for part in parts:
        priced = {offer.name.supplier for offer in part.offers if offer.price}
        for offer in part.offers if priced else ():
            unreadable = any(Name.PRICE in row.faulty for row in offer.rows)
            if offer.name.supplier not in priced and offer.rule != "excluded" and not unreadable:
                cause = f"The price of {offer.name} is 0, while other suppliers charge for it."
                remedy = "Enter the price, or set the offer's Rule to excluded."
                findings.add(offer.fault(Name.PRICE, cause, remedy, "warning"))


def _choose_price(offer: Candidate, day: date, units: float | None) -> None:
    """Take the row that is valid on the order date, with the highest break reached.

    Of overlapping prices the newest counts. If none applies the nearest is taken, as lapsed.
    """
    offer.rows = sorted(offer.rows, key=lambda row: _distance(row, day, units))
    chosen = offer.rows[0]
    _take_first_price(offer)
    offer.lapsed = _why_lapsed(chosen, day, units)
    offer.price_note = _describe(chosen, offer.rows, day, units)


def _usual_lead_time(offer: Candidate) -> int:
    """The quote, else the middle of what else is known. It dates the order before any plan."""
    if (quote := offer.quote) is not None:
        return quote + offer.transit
    if offer.listing and offer.listing.weights:
        return offer.listing.distribution.quantile(0.5)
    if taken := [order.periods for order in offer.orders if order.received]:
        return median_high(taken)
    row = offer.row_with(Name.MOST_LIKELY)
    return (row and row.periods(Name.MOST_LIKELY)) or 0


def _unit_price(row: Record) -> float:
    return (row.number(Name.PRICE) or 0.0) / (row.number(Name.PRICE_UNIT) or 1.0)


def _conditions(row: Record) -> tuple[float, date, date]:
    least = row.number(Name.MINIMUM_QUANTITY) or 0.0
    return least, row.day(Name.VALID_FROM) or date.min, row.day(Name.VALID_TO) or date.max


def _check_rows(rows: Sequence[Record]) -> None:
    seen: dict[tuple[float, date, date], Record] = {}
    rule = ""
    for row in rows:
        _, start, end = conditions = _conditions(row)
        if end < start:
            row.error(
                Name.VALID_TO, f"The price ends on {end}, before it starts.", "Correct a date."
            )
        if not row.faulty and (first := seen.setdefault(conditions, row)) is not row:
            row.error(
                Name.SUPPLIER,
                f"The offer of {row.offer_name} is a duplicate of row {first.line}.",
                "Delete one, or tell them apart by Policy, Minimum quantity or Valid from.",
            )
        rule = rule or row.text(Name.RULE)
        if row.text(Name.RULE) not in ("", rule):
            cause = f"{row.offer_name} is both required and excluded."
            row.error(Name.RULE, cause, "Clear one of the two rules.")


def _distance(row: Record, day: date, units: float | None) -> tuple[float, ...]:
    least, start, end = _conditions(row)
    days_off = max(0, (start - day).days, (day - end).days)
    units_short = max(0.0, least - (units or 0.0) * (1 + 1e-12))
    return days_off, units_short, -least, -start.toordinal(), end.toordinal()


def _why_lapsed(row: Record, day: date, units: float | None) -> str:
    days_off, units_short, *_ = _distance(row, day, units)
    if days_off:
        return f"has no price that is valid on {day}, about when it would be ordered"
    if units is not None and units_short:
        least = number(_conditions(row)[0])
        return f"needs an order of at least {least}, and the order is for {number(units)}"
    return ""


def _describe(chosen: Record, rows: Sequence[Record], day: date, units: float | None) -> str:
    least, start, end = _conditions(chosen)
    breaks = any(_conditions(row)[0] > 1 for row in rows)
    dated = any(_conditions(row)[1:] != (date.min, date.max) for row in rows)
    terms = [
        f"from {number(least)} units" if breaks else "",
        f"valid from {start}" if start != date.min else "",
        f"until {end}" if end.year < 9000 else "",
    ]
    order = [
        "" if not breaks else "of unknown size" if units is None else f"of {number(units)}",
        f"around {day}" if dated else "",
    ]
    if not (breaks or dated or len(rows) > 1):
        return ""
    return (
        f"Price {money(_unit_price(chosen))} of row {chosen.line}"
        + (f" ({', '.join(filter(None, terms))})" if any(terms) else "")
        + (f", for an order {' '.join(filter(None, order))}" if any(order) else "")
    )
