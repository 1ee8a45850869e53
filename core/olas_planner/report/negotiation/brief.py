"""The buyer's one-page brief on each supplier."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

from olas_core import Plan
from olas_core.analysis.blame import Blame, who_hurts
from olas_core.analysis.break_even import OfferRanking
from olas_core.analysis.guarantee import Guarantees
from olas_core.analysis.variations import OfferKey
from olas_core.strategies import current_plan
from olas_planner.base.formatting import counted, money, percent
from olas_planner.base.formatting import number as number_text
from olas_planner.edits.decisions import supplier_offers
from olas_planner.report.negotiation.answer import Answer, offer_label, part_label, periods
from olas_planner.report.negotiation.blame import delay_share
from olas_planner.report.negotiation.guarantees import premium, usual_promise
from olas_planner.report.negotiation.prices import is_exact, price_change
from olas_planner.study.study import Study

HEADERS = ("Part", "Price", "Break-even", "Lead time", "Guarantee worth", "Best alternative")
MOST_OFFERS = 12
"""As many as fit on the page."""
_HEADLINE = "One page to take into the meeting with each supplier. It is for your eyes only."
_LONGEST_NAME = 60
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
    """Per unit, as are the other amounts, and in the offer's own currency."""
    currency: str
    """Blank for the plan's."""
    quantity: float
    chosen: bool
    current: bool
    break_even: float | None
    change: float | None
    """From the price to the break-even price."""
    rival: str
    own_rival: bool
    """The rival is another policy of the same supplier."""
    lead_time: tuple[str, str]
    promise: str
    premium: float

    @property
    def share(self) -> str:
        return percent(abs(self.change or 0) / self.price) if self.price else ""


def suppliers(study: Study) -> list[str]:
    """By name, with 2 before 10."""
    names = {offer.supplier for part in study.problem.components for offer in part.offers}
    return sorted(names, key=lambda name: re.sub(r"\d+", lambda n: n[0].zfill(20), name.casefold()))


def offers_to_brief(study: Study, plan: Plan, supplier: str) -> list[OfferKey]:
    """Those bought today or in the plan first, each by spend; as many as fit on the page."""

    def rank(key: OfferKey) -> tuple[bool, float]:
        part = study.problem.components[key[0]]
        bought = key[1] in (plan[key[0]].offer, part.current_offer)
        return not bought, -part.quantity * part.offers[key[1]].price

    return sorted(supplier_offers(study, supplier), key=rank)[:MOST_OFFERS]


def brief_answer(
    study: Study,
    supplier: str,
    keys: Sequence[OfferKey],
    ranking: OfferRanking,
    guarantees: Guarantees,
) -> Answer[Brief | None]:
    if not (ranking.complete and guarantees.complete):
        return Answer(None, _HEADLINE, (), complete=False)
    premiums = {
        (curve.component, curve.offer): premium(study, guarantees, curve, point)
        for curve in guarantees.curves
        for point in curve.points
    }
    positions = [_position(study, ranking, key, premiums.get(key)) for key in keys]
    standings = (
        _standing(study, who_hurts(study.problem, plan), supplier) if plan else [""] * 4
        for plan in (current_plan(study.problem), ranking.best.plan)
    )
    exact = is_exact(ranking) and guarantees.exact
    brief = Brief(
        supplier,
        " · ".join(
            filter(None, (study.product, study.currency and f"Amounts in {study.currency}"))
        ),
        tuple(zip(_STANDING, *standings, strict=True)),
        _points(positions),
        tuple(map(_cells, positions)),
        _small_print(study, len(supplier_offers(study, supplier)), exact),
    )
    return Answer(brief, _HEADLINE, (), exact=exact)


def _standing(study: Study, blame: Blame, supplier: str) -> tuple[str, ...]:
    share = next((each for each in blame.suppliers if each.supplier == supplier), None)
    if share is None:
        return "none", "–", "–", "–"
    bought = ((study.problem.components[i], blame.plan[i].offer) for i in share.components)
    spend = sum(part.quantity * part.offers[number].price for part, number in bought)
    delay = percent(delay_share(blame, share))
    return f"{len(share.components):,}", money(spend), delay, money(share.cost)


def _position(study: Study, ranking: OfferRanking, key: OfferKey, worth: float | None) -> _Position:
    index, number = key
    place = [each[0].component for each in ranking.break_evens].index(index)
    component, found = study.problem.components[index], ranking.break_evens[place][number]
    offer, chosen = component.offers[number], ranking.best.plan[index].offer
    second, landing = ranking.runners_up[place], study.facts[index][number].landing
    rival = chosen if chosen != number else second.offer if second else None
    quote, promise = offer.quoted_lead_time, usual_promise(offer)
    nine_in_ten = f"9 in 10 within {offer.lead_time.quantile(0.9)}"
    kept = "" if quote is None else percent(offer.lead_time.probability_within(quote))
    return _Position(
        _short(part_label(study, index))
        + (f", {_short(offer.policy)}" if offer_label(component, number) != offer.supplier else ""),
        landing.price,
        landing.currency,
        component.quantity,
        chosen == number,
        component.current_offer == number,
        None if found.price is None else landing.price_at(found.price),
        None if offer.excluded else price_change(study, ranking, found),
        "" if rival is None else _short(offer_label(component, rival)),
        rival is not None and component.offers[rival].supplier == offer.supplier,
        (
            f"{number_text(round(offer.lead_time.mean, 1))} on average",
            nine_in_ten if quote is None else f"{kept} within the quoted {quote}",
        ),
        "" if promise is None or worth is None else f"within {periods(study, promise)}",
        worth or 0.0,
    )


def _points(positions: list[_Position]) -> tuple[str, ...]:
    """The few things most worth raising."""
    contested = [p for p in positions if not p.own_rival and (p.break_even or 0) > 0]
    losing = [p for p in contested if not p.chosen and p.change]
    losing.sort(key=lambda p: (not p.current, -(p.change or 0) / (p.price or 1)))
    winning = [p for p in contested if p.chosen and p.change is not None]
    winning.sort(key=lambda p: (p.change or 0) / (p.price or 1))
    promising = sorted(
        (p for p in positions if p.premium > 0), key=lambda p: -p.premium * p.quantity
    )
    points = [
        f"{p.part}: to {'keep' if p.current else 'win'} it against {p.rival}, they must come down "
        f"from {money(p.price)} to {money(p.break_even or 0, p.currency)} ({p.share} off)."
        for p in losing[:_POINTS_OF_A_KIND]
    ]
    points += [
        f"{p.part}: accept no price above {money(p.break_even or 0, p.currency)}; beyond it, "
        f"choose {p.rival}."
        for p in winning[:_POINTS_OF_A_KIND]
    ]
    points += [
        f"{p.part}: ask for guaranteed delivery {p.promise}, and pay at most "
        f"{money(p.premium, p.currency)} more per unit for it."
        for p in promising[:_POINTS_OF_A_KIND]
    ]
    return tuple(points) or ("No change of price, and no usual guarantee, would alter your plan.",)


def _cells(position: _Position) -> tuple[tuple[str, str], ...]:
    p = position
    status = ["bought today"] * p.current + ["in the best plan"] * p.chosen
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
        (money(p.price), p.currency),
        break_even,
        p.lead_time,
        (money(p.premium) if p.premium > 0 else "no premium" if p.promise else "–", p.promise),
        (p.rival or "none", ""),
    )


def _small_print(study: Study, offers: int, exact: bool) -> str:
    more = offers - MOST_OFFERS
    return (
        (f"See Break-even prices for {counted(more, 'more offer')}. " if more > 0 else "")
        + ("" if exact else "Some figures rest on plans that are not proved best. ")
        + f"Prices are per unit, and lead times in {study.calendar.unit(2)}. "
        "At the break-even price, the best plan with the offer costs the "
        "same as the best plan without it. Each figure holds on its own, with all else unchanged, "
        "and for the lead times as estimated."
    )


def _short(text: str) -> str:
    return text if len(text) <= _LONGEST_NAME else f"{text[: _LONGEST_NAME - 1]}…"
