"""Each offer's lead-time distribution, from the best evidence that it has."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import lru_cache, partial

from olas_core import Distribution
from olas_core.distribution import LONGEST_LEAD_TIME
from olas_core.estimation import Method, estimate
from olas_core.history import History
from olas_core.watch import Watch, watched
from olas_planner.base.formatting import counted, listed
from olas_planner.study.deliveries.histories import history_from
from olas_planner.study.deliveries.past_order import Order
from olas_planner.study.findings import Findings
from olas_planner.study.memo import Memo
from olas_planner.study.names import OfferName, name_key
from olas_planner.study.offers.parts import Candidate, Part
from olas_planner.study.study import Basis
from olas_planner.workbook.column import Name
from olas_planner.workbook.sheets import OFFERS

MAX_TOTAL_SPREAD = 20_000_000
"""Periods from the shortest lead time to the longest, summed over all offers."""

_POINTS = (Name.SHORTEST, Name.MOST_LIKELY, Name.LONGEST)
_ESTIMATED = ("deliveries", "counts", "quote")
_three_point = lru_cache(maxsize=4096)(Distribution.three_point)
_memo: Memo[tuple[Distribution, ...]] = Memo()


@dataclass(frozen=True)
class Evidence:
    basis: Basis
    history: History | None
    points: tuple[float, ...] = ()


def gather_evidence(
    parts: Iterable[Part], history_start: date, has_deliveries: bool, findings: Findings
) -> dict[Candidate, Evidence]:
    """Offers of which nothing is known are reported, and taken off their parts."""
    evidence: dict[Candidate, Evidence] = {}
    for part in parts:
        known = {o: found for o in part.offers if (found := _evidence(o, history_start, findings))}
        for offer in part.offers:
            if offer not in known and not part.troubled:
                _report_unknown(offer, part, bool(known), has_deliveries, findings)
        if not findings.failed:
            part.offers = list(known)
        evidence |= known
    quoted = [o for o, found in evidence.items() if found.basis == "quote" and o.rule != "excluded"]
    if quoted:
        cause = (
            f"Only a quoted lead time is known for {counted(len(quoted), 'offer')}, whose "
            f"reliability is therefore unknown: {listed([str(offer.name) for offer in quoted], 2)}."
        )
        remedy = "Add past deliveries, or your estimate of Shortest, Most likely and Longest."
        findings.add(quoted[0].fault(Name.QUOTED_LEAD_TIME, cause, remedy, "warning"))
    for offer in quoted:
        if offer.quote == 0 and (row := offer.row_with(Name.QUOTED_LEAD_TIME)):
            cause = f"{offer.name} is taken to arrive on the day of the order."
            row.warn(Name.QUOTED_LEAD_TIME, cause, "If 0 stands for unknown, enter the lead time.")
    spread = sum(_spread(offer, found) for offer, found in evidence.items())
    if spread > MAX_TOTAL_SPREAD:
        cause = (
            f"The lead times of all offers span {spread:,} periods; the limit is "
            f"{MAX_TOTAL_SPREAD:,}."
        )
        findings.about_sheet(OFFERS, cause, "Check the longest lead times, or plan in weeks.")
    return evidence


def _evidence(offer: Candidate, history_start: date, findings: Findings) -> Evidence | None:
    points = _points(offer)
    quote = None if offer.quote is None else min(offer.quote + offer.transit, LONGEST_LEAD_TIME)
    history = history_from(offer.name, offer.orders, history_start, quote)
    observed = history if history.counts or history.open_ages else None
    listing = offer.listing
    if listing and listing.stated:
        return Evidence("stated", observed)
    if history.counts:
        if listing:
            cause = f"{offer.name} has both deliveries and counts; the deliveries are used."
            remedy = "Delete one or the other."
            findings.add(offer.fault(Name.SUPPLIER, cause, remedy, "warning"))
        return Evidence("deliveries", history)
    if listing:
        return Evidence("counts", replace(history, counts=listing.weights))
    if points:
        return Evidence("three-point", observed, points)
    if history.quoted_lead_time is not None:
        return Evidence("quote", history)
    history = history_from(offer.name, offer.orders, date.min, None)
    if not history.counts:
        return None
    cause = f"{offer.name} has no delivery in the history window, so its older ones are used."
    findings.add(offer.fault(Name.SUPPLIER, cause, "Check that it is still on offer.", "warning"))
    return Evidence("deliveries", history)


def _points(offer: Candidate) -> tuple[float, ...]:
    """Shortest, most likely and longest, if given. Faulty ones still count as given."""
    row = offer.row_with(*_POINTS)
    if row is None:
        return ()
    points = tuple(value for name in _POINTS if (value := row.number(name)) is not None)
    missing = [name for name in _POINTS if not row.has(name)]
    if missing:
        cause = f"The three-point estimate of {offer.name} lacks {listed(missing)}."
        row.error(missing[0], cause, "Fill in all three, or none.")
    elif len(points) == len(_POINTS) and list(points) != sorted(points):
        cause = f"The three points of {offer.name} are out of order: {points[0]:g}, "
        cause += f"{points[1]:g}, {points[2]:g}."
        column = Name.MOST_LIKELY if points[1] < points[0] else Name.LONGEST
        row.error(column, cause, "Make Shortest ≤ Most likely ≤ Longest.")
    return points


def _report_unknown(
    offer: Candidate, part: Part, has_others: bool, has_deliveries: bool, findings: Findings
) -> None:
    """A price list often names suppliers that the deliveries do not; they need not block a plan."""
    today = part.record.text(Name.CURRENT_SUPPLIER) if part.record else ""
    needed = offer.rule == "required" or name_key(today) == offer.name.key.supplier
    spare = has_others and not needed and (has_deliveries or offer.rule == "excluded")
    cause = f"Nothing is known of the lead time of {offer.name}"
    cause += ", so this offer is left out." if spare else "."
    remedy = "Enter its Quoted lead time, or give it rows in Lead times or Deliveries."
    findings.add(offer.fault(Name.QUOTED_LEAD_TIME, cause, remedy, "warning" if spare else "error"))


def _spread(offer: Candidate, evidence: Evidence) -> int:
    weights = offer.listing.weights if offer.listing else ()
    weights = weights or (evidence.history.counts if evidence.history else ())
    ends = evidence.points or [lead_time for lead_time, _ in (*weights[:1], *weights[-1:])]
    return round(ends[-1] - ends[0]) if ends else 0


def fit_distributions(
    evidence: Mapping[Candidate, Evidence],
    other_orders: Mapping[OfferName, Sequence[Order]],
    history_start: date,
    method: Method,
    period_days: float,
    watch: Watch,
    *,
    thin_tails: bool,
) -> tuple[dict[Candidate, tuple[Distribution, int | None]], tuple[History, ...]]:
    """Each offer's distribution with the index of its history, and all histories."""
    own = {offer: found.history for offer, found in evidence.items() if found.history}
    others = (history_from(*each, history_start, None) for each in other_orders.items())
    histories = (*own.values(), *(each for each in others if each.counts or each.open_ages))
    indices = {offer: index for index, offer in enumerate(own)}
    wanted = [indices[offer] for offer, found in evidence.items() if found.basis in _ESTIMATED]
    learn = partial(
        estimate,
        histories,
        method,
        wanted=wanted,
        period_days=period_days,
        thin_tails=thin_tails,
        watch=watch,
    )
    estimates = iter(
        _memo.get((histories, wanted, method, period_days, thin_tails), learn) if wanted else ()
    )
    fitted = {}
    for offer, found in watched(evidence.items(), "Setting up lead times", watch):
        if found.basis == "stated" and offer.listing:
            distribution = offer.listing.distribution
        else:
            distribution = _three_point(*found.points) if found.points else next(estimates)
        # An estimate rests on deliveries, or on a quote that has the transit added already.
        transit = 0 if found.basis in _ESTIMATED else offer.transit
        fitted[offer] = distribution.shifted(transit), indices.get(offer)
    return fitted, histories
