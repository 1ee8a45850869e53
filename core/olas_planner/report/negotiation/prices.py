"""The break-even price of every offer."""

from __future__ import annotations

from olas_core.analysis.break_even import BreakEven, Obstacle, OfferRanking
from olas_planner.base.formatting import counted, money
from olas_planner.base.table import Entry, Field, Marked, Style, build_table
from olas_planner.report.negotiation.answer import (
    CURRENCY,
    OFFER_FIELDS,
    PRICE,
    Answer,
    foreign_currency,
    offer_cells,
    offer_label,
    own_amount,
    own_currency,
    part_label,
    settled,
)
from olas_planner.study.study import Study

OBSTACLES: dict[Obstacle, str] = {
    "sole_source": "It is the only offer.",
    "rivals_ruled_out": "All other offers are ruled out.",
    "needed": "No other offer meets the on-time target.",
    "misses_target": "It cannot meet the on-time target at any price.",
    "pin": "It cannot be ordered as early as the pinned lead time.",
}
_MEANING = Field("What it means")
_FIELDS = (
    *OFFER_FIELDS,
    PRICE,
    Field("Break-even price", Style.MONEY, "Below it the offer is chosen; above it, another."),
    CURRENCY,
    Field("Price unit", Style.NUMBER, "The units that both prices are for."),
    Field("Difference", Style.PERCENT, "From the price to the break-even price."),
    Field("Not proved: may be off by", Style.MONEY),
    _MEANING,
)
_NOTE = (
    "At its break-even price, the best plan with an offer costs the same as the best plan "
    "without it. Prices are the supplier's own, before freight and duty. Each is moved alone."
)
_SMALL_DISCOUNT = 0.02


def prices_answer(study: Study, ranking: OfferRanking) -> Answer[OfferRanking]:
    rows: list[tuple[Entry | Marked, ...]] = []
    discounts: dict[BreakEven, float] = {}
    for each in (each for part in ranking.break_evens for each in part):
        offer = study.problem.components[each.component].offers[each.offer]
        key, change = (each.component, each.offer), price_change(study, ranking, each)
        price, break_even, unit = as_quoted(study, each)
        share = change * unit / price if change is not None and price else None
        chosen = _is_chosen(ranking, each)
        if not chosen and share is not None and share > -1 and not offer.excluded:
            discounts[each] = abs(share)
        cells = offer_cells(study, each.component, each.offer)
        doubt = None if each.exact else own_amount(study, key, each.doubt) * unit
        terms = foreign_currency(study, key), None if unit == 1 else unit
        meaning = Marked(_meaning(study, ranking, each), "best" if chosen else None)
        rows.append((*cells, price, break_even, *terms, share, doubt, meaning))
    table = build_table("Break-even prices", _FIELDS, rows, _NOTE)
    headline = _headline(study, discounts) if ranking.complete else "Break-even prices"
    return Answer(ranking, headline, (table,), ranking.complete, is_exact(ranking))


def is_exact(ranking: OfferRanking) -> bool:
    return ranking.best.proved and all(each.exact for part in ranking.break_evens for each in part)


def as_quoted(study: Study, found: BreakEven) -> tuple[float, float | None, float]:
    """Price and break-even price as the Price cell has them, and the units that they are for.

    A workbook that format 1 could read gets both per unit, which scripts rely on.
    """
    landing = study.facts[found.component][found.offer].landing
    unit = landing.price_unit if study.beyond_format_1 else 1.0
    break_even = None if found.price is None else landing.price_at(found.price) * unit
    return float(f"{landing.price * unit:.15g}"), break_even, unit


def price_change(study: Study, ranking: OfferRanking, found: BreakEven) -> float | None:
    """Per unit and in its own currency, from the offer's price to its break-even price."""
    part = study.problem.components[found.component]
    if found.price is None:
        return None
    landed = found.price - part.offers[found.offer].price
    change = settled(landed, ranking.best.total / part.quantity)
    return own_amount(study, (found.component, found.offer), change)


def _is_chosen(ranking: OfferRanking, found: BreakEven) -> bool:
    return ranking.best.plan[found.component].offer == found.offer


def _meaning(study: Study, ranking: OfferRanking, found: BreakEven) -> str:
    chosen, change = _is_chosen(ranking, found), price_change(study, ranking, found)
    excluded = study.problem.components[found.component].offers[found.offer].excluded
    status = "Chosen. " if chosen else "Ruled out. " if excluded else ""
    if found.price is None or change is None:
        return status + OBSTACLES[found.obstacle or "sole_source"]
    _, break_even, unit = as_quoted(study, found)
    if abs(change) <= own_amount(study, (found.component, found.offer), found.doubt):
        return status + ("Ties with another offer." if found.exact else "Too close to call.")
    if change > 0:
        return (
            f"{status}{'Stays' if chosen else 'Would be'} best up to {money(change * unit)} dearer."
        )
    if (break_even or 0) < 0:
        return f"{status}Loses even if it were free."
    return f"{status}Needs {money(-change * unit)} off to win."


def _headline(study: Study, discounts: dict[BreakEven, float]) -> str:
    if all(len(part.offers) == 1 for part in study.problem.components):
        return "Every part has one offer. Add a second to see the price at which it would win."
    if not discounts:
        return "No discount would bring another offer into the plan."
    closest = min(discounts, key=discounts.__getitem__)
    component = study.problem.components[closest.component]
    discount = discounts[closest] * as_quoted(study, closest)[0]
    currency = own_currency(study, (closest.component, closest.offer))
    needs = f"needs {money(discount, currency)} off" if discount else "ties already"
    near = sum(share <= _SMALL_DISCOUNT for share in discounts.values())
    return (
        f"{counted(near, 'offer') if near else 'No offer'} would win with a discount of "
        f"{_SMALL_DISCOUNT:.0%} or less. The closest is {offer_label(component, closest.offer)} "
        f"for {part_label(study, closest.component)}, which {needs}."
    )
