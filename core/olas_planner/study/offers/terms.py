"""What the planner's entries make of a part: today's offer, rules, limits and holding cost."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from olas_core import Component, Distribution, Offer
from olas_core.distribution import LONGEST_LEAD_TIME
from olas_planner.base.formatting import listed
from olas_planner.study.findings import Findings
from olas_planner.study.offers.matching import no_such_offer
from olas_planner.study.offers.parts import Candidate, Part
from olas_planner.study.offers.prices import Ordering
from olas_planner.study.settings import Settings
from olas_planner.workbook.column import Name


@dataclass(frozen=True)
class Terms:
    """All of a component but its lead-time distributions."""

    part: Part
    holding_basis: tuple[int, ...]
    """The offers whose least price sets the holding cost; none if the part states it."""
    current: Candidate | None
    allowed: Sequence[Candidate]
    limits: Mapping[Candidate, int | None]
    """The longest planned lead time that the earliest release date and the planner allow."""
    switching: Mapping[Candidate, float]

    def component(self, lead_times: Sequence[Distribution], holding_rate: float) -> Component:
        """``holding_rate`` is the share of a price that one period in stock costs."""
        part, record, allowed = self.part, self.part.record, set(self.allowed)
        offers = tuple(
            Offer(
                each.name.supplier,
                each.landing.landed,
                lead_time,
                policy=each.name.policy,
                quoted_lead_time=_door_to_shelf(each, part),
                switching_cost=self.switching.get(each, 0.0),
                max_planned_lead_time=self.limits.get(each),
                excluded=each not in allowed,
            )
            for each, lead_time in zip(part.offers, lead_times, strict=True)
        )
        today = record.periods(Name.CURRENT_PLANNED_LEAD_TIME) if record and self.current else None
        stated = record.number(Name.HOLDING_COST) if record else None
        price = min((offers[index].price for index in self.holding_basis), default=0.0)
        return Component(
            part.name,
            holding_rate * price if stated is None else stated,
            offers,
            quantity=part.quantity,
            pinned_lead_time=record.periods(Name.PINNED_LEAD_TIME) if record else None,
            current_offer=part.offers.index(self.current) if self.current else None,
            current_lead_time=today,
        )


def settle_terms(part: Part, settings: Settings, ordering: Ordering, findings: Findings) -> Terms:
    current = _current_offer(part)
    allowed = [offer for offer in _within_rules(part, findings) if not offer.dormant]
    allowed = _with_valid_price(allowed, findings)
    limits = _release_limits(part, ordering)
    allowed = _releasable(part, allowed, limits, settings, findings)
    if (longest := longest_planned(part, settings)) is not None:
        limits = {o: min(longest, limits.get(o, longest) or 0) for o in part.offers}
    switching = _switching_costs(part, current, settings)
    return Terms(part, _holding_basis(part, current), current, allowed, limits, switching)


def longest_planned(part: Part, settings: Settings) -> int | None:
    """The part's own limit, else the setting. A pin beyond it is an error."""
    name, record = Name.LONGEST_PLANNED_LEAD_TIME, part.record
    longest = record.periods(name) if record and record.has(name) else settings.periods(name)
    pinned = record.periods(Name.PINNED_LEAD_TIME) if record else None
    if record and pinned is not None and longest is not None and pinned > longest:
        cause = f"{part.name} is pinned at {pinned}, beyond its {name} of {longest}."
        record.error(Name.PINNED_LEAD_TIME, cause, "Change or clear one of the two.")
    return longest


def _door_to_shelf(offer: Candidate, part: Part) -> int | None:
    quote = offer.quote
    return None if quote is None else min(quote + offer.transit + part.handling, LONGEST_LEAD_TIME)


def check_current_plan(all_terms: Sequence[Terms]) -> None:
    """The saving against today needs today's supplier of every part that has a choice."""
    unknown = [t.part for t in all_terms if t.current is None and len(t.part.offers) > 1]
    record = next((part.record for part in unknown if part.record), None)
    if record and any(terms.current for terms in all_terms):
        cause = f"Today's supplier is not given for {listed([part.name for part in unknown])}."
        remedy = "Fill in Current supplier to see the saving against today."
        record.warn(Name.CURRENT_SUPPLIER, cause, remedy)


def check_holding_costs(parts: Sequence[Part], settings: Settings) -> None:
    """Where only some are blank, those cells are at fault; where all are, the setting is."""
    lacking = [part for part in parts if not _has_holding_cost(part)]
    rate = Name.ANNUAL_HOLDING_RATE
    if not lacking or settings.number(rate) is not None or rate in settings.faulty:
        return
    if len(lacking) == len(parts):
        settings.require(rate, "It gives the holding cost of parts that state none, such as 25%.")
        return
    for part in lacking:
        if not part.record:
            settings.require(rate, f"It gives the holding cost of {part.name}, which states none.")
        else:
            remedy = f"Enter it, or set the {rate} in Settings."
            part.record.error(Name.HOLDING_COST, f"{part.name} has no holding cost.", remedy)


def _has_holding_cost(part: Part) -> bool:
    return part.record is not None and part.record.has(Name.HOLDING_COST)


def _current_offer(part: Part) -> Candidate | None:
    record = part.record
    if record is None or {Name.CURRENT_SUPPLIER, Name.CURRENT_POLICY} & set(record.faulty):
        return None
    supplier, policy = record.text(Name.CURRENT_SUPPLIER), record.text(Name.CURRENT_POLICY)
    if not supplier:
        if not policy and record.number(Name.CURRENT_PLANNED_LEAD_TIME) is None:
            return None
        if len({offer.name.supplier for offer in part.offers}) > 1:
            cause = (
                f"Today's policy or lead time of {part.name} means nothing without its supplier."
            )
            record.warn(Name.CURRENT_SUPPLIER, cause, "Fill in Current supplier.")
            return None
        supplier = part.offers[0].name.supplier
    offer = part.find_offer(supplier, policy)
    if offer is None and not part.troubled:
        column, remedy = no_such_offer(part, supplier, policy)
        named = f"“{supplier}”" + (policy and f" with policy “{policy}”")
        cause = f"Today's supplier of {part.name}, {named}, matches no single offer."
        record.error(f"Current {column.lower()}", cause, remedy)
    return offer


def _within_rules(part: Part, findings: Findings) -> list[Candidate]:
    """Several required policies of one supplier require the supplier."""
    required = [offer for offer in part.offers if offer.rule == "required"]
    for offer in required:
        if offer.name.supplier != required[0].name.supplier:
            cause = (
                f"{part.name} is required from both {required[0].name.supplier} and "
                f"{offer.name.supplier}, but a part has one supplier."
            )
            findings.add(offer.fault(Name.RULE, cause, "Clear one of the two rules."))
    allowed = required or [offer for offer in part.offers if offer.rule != "excluded"]
    if not allowed:
        cause = f"Every offer for {part.name} is excluded."
        findings.add(part.offers[0].fault(Name.RULE, cause, "Clear a rule, or add an offer."))
    return allowed


def _with_valid_price(offers: list[Candidate], findings: Findings) -> list[Candidate]:
    valid = [offer for offer in offers if not offer.lapsed]
    for offer in offers:
        if offer.lapsed:
            effect = "It is not chosen." if valid else "For want of another, this price is used."
            cause = f"{offer.name} {offer.lapsed}. {effect}"
            remedy = "Ask the supplier for a price that applies, and add it as a row."
            findings.add(offer.fault(Name.PRICE, cause, remedy, "warning"))
    return valid or offers


def _release_limits(part: Part, ordering: Ordering) -> dict[Candidate, int | None]:
    """Later due dates leave more time, so the first binds. None: closed until after it."""
    earliest, due = ordering.earliest_release, part.orders.first_need
    if earliest is None or due is None:
        return {}
    return {
        offer: ordering.calendar.longest_lead_time(earliest, due, offer.name.supplier)
        for offer in part.offers
    }


def _releasable(
    part: Part,
    offers: list[Candidate],
    limits: Mapping[Candidate, int | None],
    settings: Settings,
    findings: Findings,
) -> list[Candidate]:
    if not limits or not offers:
        return offers
    room = {offer: limit for offer in offers if (limit := limits[offer]) is not None}
    pinned = part.record.periods(Name.PINNED_LEAD_TIME) if part.record else None
    closed = "closed on every day from the earliest release date to the first due date."
    remedy = "Move either date, or check Closures."
    needed, earliest = part.orders.first_need, settings.day(Name.EARLIEST_RELEASE_DATE)
    if needed and earliest and needed < earliest:
        cause = f"With its Offset, {part.name} is needed on {needed}, before this date."
        settings.report(Name.EARLIEST_RELEASE_DATE, cause, "Move this date or the due date.")
    elif not room:
        settings.report(
            Name.EARLIEST_RELEASE_DATE, f"Every supplier of {part.name} is {closed}", remedy
        )
    elif part.record and pinned is not None and pinned > max(room.values()):
        part.record.error(
            Name.PINNED_LEAD_TIME,
            f"A lead time of {pinned} would release {part.name} before the earliest release date.",
            f"Pin at most {max(room.values())}, or move the dates.",
        )
    for offer in offers:
        if room and offer not in room:
            cause = f"{offer.name} is not chosen: the supplier is {closed}"
            findings.add(offer.fault(Name.SUPPLIER, cause, remedy, "warning"))
    return list(room)


def _holding_basis(part: Part, current: Candidate | None) -> tuple[int, ...]:
    if _has_holding_cost(part):
        return ()
    priced = (
        [current]
        if current
        else [offer for offer in part.offers if not (offer.lapsed or offer.dormant)]
    )
    return tuple(map(part.offers.index, priced or part.offers))


def _switching_costs(
    part: Part, current: Candidate | None, settings: Settings
) -> dict[Candidate, float]:
    """Per finished product, for the offers that mean leaving today's supplier."""
    costs = {}
    for offer in part.offers:
        row = offer.row_with(Name.SWITCHING_COST)
        amount = row and row.number(Name.SWITCHING_COST)
        if not row or not amount:
            continue
        if current is not None and offer.name.supplier != current.name.supplier:
            settings.require(Name.CONTRACT_VOLUME, "Switching costs are spread over it.")
            costs[offer] = amount / (settings.number(Name.CONTRACT_VOLUME) or 1.0)
            continue
        reason = "that is today's supplier" if current else "the part has no Current supplier"
        cause = f"The switching cost of {offer.name} never applies, since {reason}."
        remedy = (
            "It is charged for changing from the Current supplier to the offer that carries it."
        )
        row.warn(Name.SWITCHING_COST, cause, remedy)
    return costs
