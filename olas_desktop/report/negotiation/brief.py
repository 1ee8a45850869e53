"""The buyer's one-page brief on each supplier."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass

from olas_core.analysis.blame import Blame, who_hurts
from olas_core.analysis.break_even import OfferRanking
from olas_core.analysis.guarantee import Guarantees
from olas_core.analysis.variations import OfferKey
from olas_core.strategies import current_plan
from olas_desktop.report.formatting import counted, money, percent
from olas_desktop.report.negotiation.answer import offer_label, part_label, periods
from olas_desktop.report.negotiation.blame import delay_share
from olas_desktop.report.negotiation.guarantees import premium, usual_promise
from olas_desktop.report.negotiation.prices import price_change
from olas_desktop.study.study import Study

HEADERS = ("Part", "Price", "Break-even", "Lead time", "Guarantee worth", "Best alternative")
MOST_OFFERS = 12
"""As many as fit on the page."""
_LONGEST_NAME = 44
_POINTS_OF_A_KIND = 2
_STANDING = (
    "Parts bought from them",
    "Spend per product",
    "Their share of your expected delay",
    "Cost of their unreliability per product",
)


@dataclass(frozen=True)
class Brief:
    """Plain text throughout."""

    supplier: str
    context: str
    standing: tuple[tuple[str, str, str], ...]
    """(what, today, in the best plan); today is blank if it is not known."""
    points: tuple[str, ...]
    offers: tuple[tuple[tuple[str, str], ...], ...]
    """Rows under ``HEADERS``; each cell has a main line and small print."""
    small_print: str


@dataclass(frozen=True)
class _Position:
    """Where the buyer stands on one offer."""

    part: str
    price: float
    quantity: float
    chosen: bool
    current: bool
    break_even: float | None
    change: float | None
    """From the price to the break-even price."""
    rival: str
    lead_time: tuple[str, str]
    promise: str
    premium: float

    @property
    def share(self) -> str:
        return percent(abs(self.change or 0) / self.price) if self.price else ""


def supplier_briefs(
    study: Study, ranking: OfferRanking, guarantees: Guarantees, exact: bool
) -> tuple[Brief, ...]:
    """In the order of the suppliers' names."""
    problem, today = study.problem, current_plan(study.problem)
    blames = (today and who_hurts(problem, today), who_hurts(problem, ranking.best.plan))
    premiums = {
        (curve.component, curve.offer): premium(study, guarantees, curve, point)
        for curve in guarantees.curves
        for point in curve.points
        if point.within == usual_promise(problem.components[curve.component].offers[curve.offer])
    }
    positions: defaultdict[str, list[_Position]] = defaultdict(list)
    for index, component in enumerate(problem.components):
        for number, offer in enumerate(component.offers):
            key = index, number
            positions[offer.supplier].append(_position(study, ranking, key, premiums.get(key)))
    standings = [_standings(study, blame) if blame else None for blame in blames]
    amounts = f"Amounts in {study.currency}" if study.currency else ""
    briefs = []
    for supplier in sorted(positions, key=str.casefold):
        own = sorted(
            positions[supplier], key=lambda p: (not (p.chosen or p.current), -p.price * p.quantity)
        )
        columns = (each[supplier] if each is not None else [""] * 4 for each in standings)
        briefs.append(
            Brief(
                supplier,
                " · ".join(filter(None, (study.product, amounts))),
                tuple(zip(_STANDING, *columns, strict=True)),
                _points(own),
                tuple(map(_cells, own[:MOST_OFFERS])),
                _small_print(len(own), exact),
            )
        )
    return tuple(briefs)


def _standings(study: Study, blame: Blame) -> defaultdict[str, tuple[str, ...]]:
    standings = defaultdict[str, tuple[str, ...]](lambda: ("none", "–", "–", "–"))
    parts = study.problem.components
    for share in blame.suppliers:
        spend = sum(
            parts[i].quantity * parts[i].offers[blame.plan[i].offer].price for i in share.components
        )
        delay = percent(delay_share(blame, share))
        standings[share.supplier] = (
            str(len(share.components)),
            money(spend),
            delay,
            money(share.cost),
        )
    return standings


def _position(study: Study, ranking: OfferRanking, key: OfferKey, worth: float | None) -> _Position:
    index, number = key
    component, found = study.problem.components[index], ranking.break_evens[index][number]
    offer, chosen = component.offers[number], ranking.best.plan[index].offer
    second = ranking.runners_up[index]
    rival = chosen if chosen != number else second.offer if second else None
    quote, promise = offer.quoted_lead_time, usual_promise(offer)
    nine_in_ten = f"9 in 10 within {offer.lead_time.quantile(0.9)}"
    kept = "" if quote is None else f"{offer.lead_time.probability_within(quote):.0%}"
    return _Position(
        _short(part_label(study, index))
        + _short(offer_label(component, number).removeprefix(offer.supplier)),
        offer.price,
        component.quantity,
        chosen == number,
        component.current_offer == number,
        found.price,
        None if offer.excluded else price_change(study, ranking, found),
        "" if rival is None else _short(offer_label(component, rival)),
        (
            f"{offer.lead_time.mean:.0f} {study.calendar.unit(2)} on average",
            nine_in_ten if quote is None else f"quote of {quote} kept {kept} of the time",
        ),
        "" if promise is None or worth is None else f"within {periods(study, promise)}",
        worth or 0.0,
    )


def _points(positions: list[_Position]) -> tuple[str, ...]:
    """The few things most worth raising."""
    losing = [p for p in positions if not p.chosen and p.change and (p.break_even or 0) > 0]
    losing.sort(key=lambda p: (not p.current, -(p.change or 0) / (p.price or 1)))
    winning = [p for p in positions if p.chosen and p.change is not None and p.break_even]
    winning.sort(key=lambda p: (p.change or 0) / (p.price or 1))
    promising = sorted(
        (p for p in positions if p.premium > 0), key=lambda p: -p.premium * p.quantity
    )
    points = [
        f"{p.part}: to {'keep' if p.current else 'win'} it against {p.rival}, they must come down "
        f"from {money(p.price)} to {money(p.break_even or 0)} ({p.share} off)."
        for p in losing[:_POINTS_OF_A_KIND]
    ]
    points += [
        f"{p.part}: accept no price above {money(p.break_even or 0)}; beyond it, choose {p.rival}."
        for p in winning[:_POINTS_OF_A_KIND]
    ]
    points += [
        f"{p.part}: ask for guaranteed delivery {p.promise}, and pay at most "
        f"{money(p.premium)} more per unit for it."
        for p in promising[:_POINTS_OF_A_KIND]
    ]
    return tuple(points) or ("No change of price, and no usual guarantee, would alter your plan.",)


def _cells(position: _Position) -> tuple[tuple[str, str], ...]:
    p = position
    status = [
        text
        for text, holds in (("bought today", p.current), ("in the best plan", p.chosen))
        if holds
    ]
    if p.break_even is None or p.break_even < 0:
        break_even = ("–", "" if p.break_even is None else "loses even if free")
    elif p.change is None:
        break_even = (money(p.break_even), "ruled out")
    else:
        break_even = (
            money(p.break_even),
            p.share and f"{p.share} {'above' if p.change >= 0 else 'below'}",
        )
    return (
        (p.part, ", ".join(status)),
        (money(p.price), ""),
        break_even,
        p.lead_time,
        (money(p.premium) if p.premium > 0 else "no premium" if p.promise else "–", p.promise),
        (p.rival or "none", ""),
    )


def _small_print(offers: int, exact: bool) -> str:
    more = counted(offers - MOST_OFFERS, "more offer")
    return (
        (f"The exported workbook has {more}. " if offers > MOST_OFFERS else "")
        + ("" if exact else "Some figures rest on plans that are not proved best. ")
        + "Prices are per unit. At the break-even price, the best plan with the offer costs the "
        "same as the best plan without it. Each figure holds on its own, with all else unchanged, "
        "and for the lead times as estimated."
    )


def _short(text: str) -> str:
    return text if len(text) <= _LONGEST_NAME else f"{text[: _LONGEST_NAME - 1]}…"
