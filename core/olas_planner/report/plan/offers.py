"""Tables on the offers behind a plan: landed costs, dormant suppliers and long buffers."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from olas_core import Plan
from olas_core.analysis.resolving import Solved
from olas_core.analysis.variations import OfferKey
from olas_planner.base.faults import Fault, Spot
from olas_planner.base.formatting import counted, listed, money, with_unit
from olas_planner.base.table import Entry, Field, Marked, Style, Table, build_table
from olas_planner.report.plan.lines import PlanLine
from olas_planner.report.plan.orders import COMPONENT, PRICE_AGE, landed_field, months_since
from olas_planner.study.study import Study
from olas_planner.workbook.column import Name
from olas_planner.workbook.sheets import OFFERS

_OFFER = (COMPONENT, Field(Name.SUPPLIER, key=True), Field(Name.POLICY, key=True))

WITHIN_HISTORY = "Within history"


def landed_table(study: Study, plan: Plan) -> Table:
    """Without rows where every price is all that there is to pay."""
    rows: list[tuple[Entry | Marked, ...]] = []
    is_plain = all(facts.landing.is_plain for part in study.facts for facts in part)
    for at, part in enumerate(() if is_plain else study.problem.components):
        for index, (offer, facts) in enumerate(zip(part.offers, study.facts[at], strict=True)):
            way, chosen = facts.landing, plan[at].offer == index
            rows.append(
                (
                    *(part.name, offer.supplier, offer.policy, way.currency or study.currency),
                    *(way.price, way.freight or None, way.duty or None, way.duty_paid or None),
                    *(way.order_cost_per_unit or None, way.rate if way.currency else None),
                    Marked(offer.price, "best" if chosen else None),
                    "Yes" * chosen,
                )
            )
    fields = (
        *_OFFER,
        Field(Name.CURRENCY),
        Field(Name.PRICE, Style.MONEY, "Per unit, in this currency, as are the next amounts."),
        Field(Name.FREIGHT, Style.MONEY),
        Field("Duty rate", Style.PERCENT),
        Field(Name.DUTY, Style.MONEY, "On price and freight."),
        Field("Order cost per unit", Style.MONEY, "Spread over the mean order."),
        Field(Name.RATE, Style.RATE),
        landed_field(study),
        Field("In plan"),
    )
    note = "From price to landed cost: (price + freight + duty + order cost per unit) × rate."
    return build_table("Landed cost", fields, rows, note)


def dormant_table(study: Study, plan: Plan, winners: Mapping[OfferKey, float]) -> Table:
    parts = study.problem.components
    places = [(i, n) for i, own in enumerate(study.facts) for n, f in enumerate(own) if f.dormant]
    rows = []
    for at, index in sorted(places, key=lambda key: (key not in winners, -winners.get(key, 0))):
        offer, facts, wins = parts[at].offers[index], study.facts[at][index], (at, index) in winners
        rows.append(
            (
                *(parts[at].name, offer.supplier, offer.policy, facts.last_order, offer.price),
                *(months_since(facts.paid_on, study.today), parts[at].offers[plan[at].offer].price),
                Marked("Worth a new quote" * wins, "best" if wins else None),
                winners.get((at, index)),
            )
        )
    fields = (
        *_OFFER,
        Field("Last order", Style.DATE),
        Field(with_unit("Price then", study.currency), Style.MONEY),
        PRICE_AGE,
        Field("Price in the plan", Style.MONEY),
        Field("Advice"),
        Field("Saving at that price", Style.MONEY, "Per product, lateness and stock included."),
    )
    note = (
        "Suppliers that you stopped ordering a part from. They are not in the plan. To put one "
        f"back, enter its new quote in {OFFERS.name}."
    )
    return build_table("Dormant offers", fields, rows, note)


def requote_warnings(study: Study, winners: Mapping[OfferKey, float]) -> Iterator[Fault]:
    if winners:
        parts = study.problem.components
        best = sorted(winners, key=lambda key: -winners[key])
        names = [f"{parts[at].offers[index].supplier} for {parts[at].name}" for at, index in best]
        saving = money(sum(winners.values()), study.currency)
        yield Fault(
            f"Worth a new quote: {listed(names, 2)}. At their old prices, "
            f"{counted(len(names), 'dormant offer')} would save {saving} per product.",
            "The table Dormant offers lists them.",
            severity="warning",
            spot=Spot(OFFERS.name),
        )


def buffers_table(study: Study, lines: Sequence[PlanLine]) -> Table:
    unit, rows = study.calendar.unit(), []
    for line in lines:
        if seen := line.seen:
            history = study.histories[line.facts.history or 0]
            rows.append(
                (
                    *(line.component.name, line.offer.supplier, line.offer.policy),
                    *(history.deliveries, line.offer.lead_time.quantile(0.5), seen.part),
                    *(seen.supplier or None, line.planned, max(0, line.planned - max(seen))),
                    1 - line.offer.lead_time.probability_within(seen.part),
                )
            )
    fields = (
        *_OFFER,
        Field("Deliveries", Style.NUMBER, "Of this part from this supplier."),
        Field(f"Usual ({unit})", Style.COUNT, "Half of the orders take longer."),
        Field(f"Slowest of the part ({unit})", Style.COUNT, "From any supplier."),
        Field(f"Slowest of the supplier ({unit})", Style.COUNT, "For any part."),
        Field(f"Planned ({unit})", Style.COUNT),
        Field(f"Assumed ({unit})", Style.COUNT, "Beyond both: it rests on the estimate's tail."),
        Field("Chance of a new slowest", Style.PERCENT, "That the next order beats the part's."),
    )
    note = (
        "Parts that are ordered further ahead than any of their orders has taken. A short history "
        "is soon beaten, and one late part stops the product, so each must be safer than the whole."
    )
    return build_table("Long buffers", fields, rows, note)


def within_history_table(
    study: Study, lines: Sequence[PlanLine], within: Solved, note: str
) -> Table:
    unit = study.calendar.unit()
    fields = (
        *(Field(Name.COMPONENT, key=True), Field(Name.SUPPLIER), Field(Name.POLICY)),
        Field(f"Planned within history ({unit})", Style.COUNT),
        Field("Chance in time", Style.PERCENT),
        Field(f"Recommended ({unit})", Style.COUNT),
        Field("Recommended supplier", help="Where that is another."),
    )
    rows = (
        (
            *(line.component.name, offer.supplier, offer.policy),
            Marked(planned, "changed" if planned != line.planned else None),
            *(offer.lead_time.probability_within(planned), line.planned),
            line.offer.supplier if offer is not line.offer else None,
        )
        for line, (index, planned) in zip(lines, within.plan, strict=True)
        for offer in [line.component.offers[index]]
    )
    return build_table(WITHIN_HISTORY, fields, rows, note)
