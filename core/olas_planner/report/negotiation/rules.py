"""What the planner's own rules cost."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from olas_core.analysis.rules import RuleCost, RuleCosts
from olas_core.analysis.variations import OfferKey, changed_offers
from olas_planner.base.formatting import counted, listed, percent
from olas_planner.base.table import Entry, Field, Marked, Style, Table, build_table
from olas_planner.report.negotiation.answer import (
    COMPONENT,
    DESCRIPTION,
    PRICE,
    PROOF,
    SUPPLIER,
    Answer,
    offer_label,
    per_product,
    periods,
    proof_cell,
    settled,
)
from olas_planner.study.study import Study
from olas_planner.workbook.column import Name

_IN_PLAN = Field("In the best plan", help="The planned lead time of the chosen offer.")
_RULE = Field(Name.RULE)
_COST = Field("Costs you", Style.MONEY, "Per product: what lifting this rule alone would save.")


@dataclass(frozen=True)
class RuleReview:
    costs: RuleCosts
    rules: Mapping[OfferKey, str]
    offers: Table
    """Every offer, in the problem's order, to set rules on."""


def unavailable_offers(study: Study, rules: Mapping[OfferKey, str]) -> set[OfferKey]:
    """Those that are out for no rule of the planner's, such as a lapsed price."""
    requiring = {index for (index, _), rule in rules.items() if rule == "required"}
    return {
        (index, number)
        for index, component in enumerate(study.problem.components)
        for number, offer in enumerate(component.offers)
        if study.facts[index][number].dormant
        or (offer.excluded and study.facts[index][number].lapsed)
        or (offer.excluded and index not in requiring and (index, number) not in rules)
    }


def rules_answer(
    study: Study, costs: RuleCosts, rules: Mapping[OfferKey, str]
) -> Answer[RuleReview]:
    named: defaultdict[int, dict[str, list[str]]] = defaultdict(dict)
    for (index, number), rule in rules.items():
        label = offer_label(study.problem.components[index], number)
        named[index].setdefault(rule, []).append(label)

    def text(rule: RuleCost) -> str:
        pinned = study.problem.components[rule.component].pinned_lead_time
        if rule.kind == "pin" and pinned is not None:
            return f"Pinned at {periods(study, pinned)}"
        return "; ".join(f"{listed(names)} {how}" for how, names in named[rule.component].items())

    table = build_table(
        "Cost of your rules",
        (COMPONENT, _COST, _RULE, PROOF),
        (
            (
                study.problem.components[rule.component].name,
                settled(rule.cost, costs.ruled.total),
                text(rule),
                proof_cell(rule.exact),
            )
            for rule in sorted(costs.rules, key=lambda rule: -rule.cost)
        ),
        "What each rule costs. Rules affect each other, so these need not add up to the total.",
    )
    exact = costs.ruled.proved and costs.free.proved and all(rule.exact for rule in costs.rules)
    review = RuleReview(costs, rules, _offers_table(study, costs, rules))
    return Answer(review, _headline(study, review), (table,), costs.complete, exact)


def _offers_table(study: Study, costs: RuleCosts, rules: Mapping[OfferKey, str]) -> Table:
    rows: list[tuple[Entry | Marked, ...]] = []
    for index, (component, choice) in enumerate(
        zip(study.problem.components, costs.ruled.plan, strict=True)
    ):
        for number, offer in enumerate(component.offers):
            planned, rule = "", rules.get((index, number), "ruled out" if offer.excluded else "")
            if number == choice.offer:
                planned = periods(study, choice.planned_lead_time)
                planned += "" if component.pinned_lead_time is None else ", pinned"
            names = component.name, offer_label(component, number)
            in_plan = Marked(planned, "best" if planned else None)
            rows.append((*names, rule, in_plan, offer.price, study.descriptions[index]))
    fields = (COMPONENT, SUPPLIER, _RULE, _IN_PLAN, PRICE, DESCRIPTION)
    return build_table("Offers and rules", fields, rows, "Select an offer, then a rule.")


def _headline(study: Study, review: RuleReview) -> str:
    costs = review.costs
    if not review.rules and all(c.pinned_lead_time is None for c in study.problem.components):
        return "No rules are set. Require or exclude an offer, or pin a lead time, to see the cost."
    total = settled(costs.total, costs.ruled.total)
    if not total:
        return "Your rules cost nothing: the best plan keeps to them anyway."
    moved = len(changed_offers(costs.free.plan, costs.ruled.plan))
    return (
        f"Your rules cost {per_product(study, total)}"
        + (f" and move {counted(moved, 'part')} to another offer" if moved else "")
        + f". The chance of being on time is {percent(costs.ruled.cost.on_time_probability)}, "
        f"against {percent(costs.free.cost.on_time_probability)} without them."
    )
