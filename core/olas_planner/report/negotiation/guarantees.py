"""What delivery guarantees are worth."""

from __future__ import annotations

from olas_core import Offer, Plan, Problem
from olas_core.analysis.blame import who_hurts
from olas_core.analysis.guarantee import Guarantee, GuaranteeCurve, Guarantees
from olas_core.analysis.variations import OfferKey
from olas_planner.base.formatting import counted, money, percent
from olas_planner.base.table import Entry, Field, Style, build_table
from olas_planner.report.negotiation.answer import (
    CURRENCY,
    OFFER_FIELDS,
    ON_TIME,
    PRICE,
    PROOF,
    Answer,
    foreign_currency,
    offer_cells,
    offer_label,
    own_amount,
    own_currency,
    part_label,
    periods,
    proof_cell,
    settled,
)
from olas_planner.study.study import Study

_NOTE = (
    "The most to pay per unit for a promised delivery time. A negative premium is the discount "
    "that the offer would still need."
)


def usual_promise(offer: Offer) -> int | None:
    """The promise to ask for first: the supplier's own quote. None if it is never late."""
    lead_time, quote = offer.lead_time, offer.quoted_lead_time
    if lead_time.shortest == lead_time.longest:
        return None
    if quote is not None and lead_time.shortest <= quote < lead_time.longest:
        return quote
    return min(lead_time.quantile(0.5), lead_time.longest - 1)


def usual_promises(offer: Offer) -> list[int]:
    """That one, and what is already kept half of the time and nine times in ten."""
    lead_time = offer.lead_time
    wanted = {usual_promise(offer), lead_time.quantile(0.5), lead_time.quantile(0.9)}
    return sorted(each for each in wanted if each is not None and each < lead_time.longest)


def offers_by_stake(problem: Problem, plan: Plan) -> list[OfferKey]:
    """The plan's offers, then today's, then the rest; each by what its part's lead time costs."""
    shares, parts = who_hurts(problem, plan).components, problem.components
    return sorted(
        ((index, number) for index, part in enumerate(parts) for number in range(len(part.offers))),
        key=lambda key: (
            plan[key[0]].offer != key[1],
            plan[key[0]].offer != key[1] != parts[key[0]].current_offer,
            -shares[key[0]].cost,
        ),
    )


def curve_answer(study: Study, found: Guarantees) -> Answer[Guarantees]:
    """For one offer, over the whole range of promises."""
    tables, headline = [], "What a guarantee is worth"
    for curve in found.curves:
        supplier = offer_label(study.problem.components[curve.component], curve.offer)
        name = f"{part_label(study, curve.component)} from {supplier}"
        rows = (_figures(study, found, curve, point) for point in curve.points)
        tables.append(build_table("Guarantee curve", _fields(study), rows, f"For {name}. {_NOTE}"))
        if found.complete and not curve.points:
            headline = "No promise lets this offer meet your on-time target and pinned lead time."
    return Answer(found, headline, tuple(tables), found.complete, found.exact)


def guarantees_answer(study: Study, found: Guarantees, left_out: int) -> Answer[Guarantees]:
    """For many offers, at a few numbers of periods each."""
    parts = study.problem.components
    points = [(curve, point) for curve in found.curves for point in curve.points]
    rows = (
        (
            *offer_cells(study, curve.component, curve.offer),
            _price(study, curve),
            *_figures(study, found, curve, point),
        )
        for curve, point in points
    )
    rest = f" The window values the {counted(left_out, 'other offer')}, one at a time."
    fields = (*OFFER_FIELDS, PRICE, *_fields(study))
    table = build_table("Guarantees", fields, rows, _NOTE + rest * bool(left_out))
    headline = "No guarantee is worth a premium."
    if points:
        curve, point = max(points, key=lambda at: at[1].premium * parts[at[0].component].quantity)
        if premium(study, found, curve, point) > 0:
            worth = promise_sentence(study, found, curve, point)
            headline = f"The most valuable is for {part_label(study, curve.component)}. {worth}"
    return Answer(found, headline, (table,), found.complete, found.exact)


def premium(study: Study, found: Guarantees, curve: GuaranteeCurve, point: Guarantee) -> float:
    """Per unit, on the offer's own price and in its currency."""
    quantity = study.problem.components[curve.component].quantity
    landed = settled(point.premium, found.best.total / quantity)
    return own_amount(study, (curve.component, curve.offer), landed)


def _price(study: Study, curve: GuaranteeCurve) -> float:
    return study.facts[curve.component][curve.offer].landing.price


def promise_sentence(
    study: Study, found: Guarantees, curve: GuaranteeCurve, point: Guarantee
) -> str:
    component = study.problem.components[curve.component]
    price, supplier = _price(study, curve), offer_label(component, curve.offer)
    currency = own_currency(study, (curve.component, curve.offer))
    promise = f"{supplier} promises delivery within {periods(study, point.within)}"
    worth = premium(study, found, curve, point)
    amount = ("" if point.exact else "about ") + money(abs(worth), currency)
    share = f" ({percent(abs(worth) / price)})" if price else ""
    if worth > 0:
        return f"If {promise}, pay up to {amount} more per unit{share}."
    if worth < 0:
        return f"Even if {promise}, it needs {amount} off per unit{share} to beat the best plan."
    return f"If {promise}, that is worth no premium."


def _fields(study: Study) -> tuple[Field, ...]:
    return (
        Field(f"Within ({study.calendar.unit(2)})", Style.COUNT, "The promise."),
        Field("Kept today", Style.PERCENT, "How often deliveries are this quick without it."),
        Field("Highest premium", Style.MONEY, "Pay more, and the best plan without it is cheaper."),
        CURRENCY,
        Field("Share of price", Style.PERCENT),
        Field("Gain on this offer", Style.MONEY, "Its worth if you use this offer in any case."),
        ON_TIME,
        PROOF,
    )


def _figures(
    study: Study, found: Guarantees, curve: GuaranteeCurve, point: Guarantee
) -> tuple[Entry, ...]:
    offer = study.problem.components[curve.component].offers[curve.offer]
    worth = premium(study, found, curve, point)
    key, price, gain = (curve.component, curve.offer), _price(study, curve), point.gain
    chosen = found.best.plan[curve.component].offer == curve.offer
    return (
        point.within,
        offer.lead_time.probability_within(point.within),
        worth,
        foreign_currency(study, key),
        worth / price if price else None,
        None if chosen or gain is None else own_amount(study, key, settled(gain, offer.price)),
        point.on_time_probability,
        proof_cell(point.exact),
    )
