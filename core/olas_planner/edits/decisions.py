"""Rules, pins, a target and guaranteed offers, as edits of the document."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Literal, TypeAlias

from olas_core.analysis.variations import OfferKey
from olas_planner.base.formatting import listed
from olas_planner.edits.revision import Revision
from olas_planner.study.names import name_key
from olas_planner.study.study import Study
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import Document, Value
from olas_planner.workbook.sheets import OFFERS

_SAME_TERMS = (
    *(Name.SWITCHING_COST, Name.CURRENCY, Name.FREIGHT, Name.ORDER_COST, Name.DUTY),
    Name.ORDER_MULTIPLE,
)

Rule: TypeAlias = Literal["required", "excluded"]


@dataclass(frozen=True)
class Edit:
    document: Document
    """The study's own if nothing changes."""
    label: str
    """Completes "Undo …"."""
    note: str = ""
    """What the planner may not expect."""


def supplier_offers(study: Study, supplier: str) -> list[OfferKey]:
    return [
        (index, number)
        for index, component in enumerate(study.problem.components)
        for number, offer in enumerate(component.offers)
        if name_key(offer.supplier) == name_key(supplier)
    ]


def with_rule(study: Study, offers: Collection[OfferKey], rule: Rule | None, name: str) -> Edit:
    """``name`` says what the offers are: one of them, or their supplier. None clears the rule."""
    revision = Revision(study)
    kept = [study.problem.components[index].name for index in apply_rule(revision, offers, rule)]
    verb = {"required": "require", "excluded": "exclude", None: "clear the rule on"}[rule]
    note = f"{name} stays allowed for {listed(kept)}, for want of another offer." if kept else ""
    return Edit(revision.document, f"{verb} {name}", note)


def apply_rule(revision: Revision, offers: Collection[OfferKey], rule: Rule | None) -> list[int]:
    """Returns the components that are left alone, since they would have no offer left."""
    rules = revision.rules()
    by_component: defaultdict[int, set[OfferKey]] = defaultdict(set)
    for key in offers:
        by_component[key[0]].add(key)
    changes: dict[OfferKey, Value] = {}
    kept = []
    for index, named in by_component.items():
        count = len(revision.study.problem.components[index].offers)
        others = {(index, number) for number in range(count)} - named
        if rule == "excluded" and all(rules.get(key) == "excluded" for key in others):
            kept.append(index)
            continue
        if rule == "required":
            changes |= {key: None for key in others if rules.get(key) == "required"}
            # Requiring a supplier does not bring back a policy of theirs that was excluded.
            named = {key for key in named if rules.get(key) != "excluded"} or named
        changes |= {key: rule for key in named if rules.get(key) != rule}
    revision.set_offers(Name.RULE, changes)
    return kept


def with_pin(study: Study, component: int, periods: int | None) -> Edit:
    revision = Revision(study)
    value = None if periods is None else float(periods)
    revision.set_components(Name.PINNED_LEAD_TIME, {component}, value)
    verb = "unpin" if periods is None else "pin"
    return Edit(revision.document, f"{verb} {study.problem.components[component].name}")


def without_rules(study: Study) -> Edit:
    revision = Revision(study)
    revision.set_offers(Name.RULE, dict.fromkeys(revision.rules()))
    revision.set_components(Name.PINNED_LEAD_TIME, range(len(study.problem.components)), None)
    return Edit(revision.document, "lift all rules")


def without_part_rules(study: Study, component: int) -> Edit:
    revision = Revision(study)
    revision.set_offers(Name.RULE, {key: None for key in revision.rules() if key[0] == component})
    revision.set_components(Name.PINNED_LEAD_TIME, {component}, None)
    return Edit(revision.document, f"lift the rules on {study.problem.components[component].name}")


def with_limits(study: Study, limits: Mapping[int, int]) -> Edit:
    """A Longest planned lead time for each of these components, and no on-time target."""
    revision, by_limit = Revision(study), defaultdict[int, set[int]](set)
    for component, limit in limits.items():
        by_limit[limit].add(component)
    for limit, components in by_limit.items():
        revision.set_components(Name.LONGEST_PLANNED_LEAD_TIME, components, float(limit))
    document, note = revision.document, f"Each part now has its {Name.LONGEST_PLANNED_LEAD_TIME}."
    if study.problem.on_time_target:
        document, note = (
            document.with_setting(Name.ON_TIME_TARGET, None),
            f"{note} The target is gone.",
        )
    return Edit(document, "plan within history", note)


def with_target(study: Study, target: float | None) -> Edit:
    verb = "remove" if target is None else "set"
    return Edit(
        study.document.with_setting(Name.ON_TIME_TARGET, target), f"{verb} the on-time target"
    )


def with_guarantee(study: Study, key: OfferKey, within: int, premium: float) -> Edit:
    """Add the offer again under a promise, at ``premium`` more per unit, in its own currency.

    The premium is never negative: a new cheapest price would move a holding cost derived from it.
    """
    if premium < 0:
        raise ValueError("the premium must not be negative")
    component = study.problem.components[key[0]]
    offer, revision = component.offers[key[1]], Revision(study)
    promise = f"within {within} {study.calendar.unit(within)}"
    policy = wanted = f"{offer.policy}, {promise}" if offer.policy else promise
    taken = {name_key(each.policy) for each in component.offers if each.supplier == offer.supplier}
    copies, rules = 1, revision.rules()
    while name_key(policy) in taken:
        copies += 1
        policy = f"{wanted} ({copies})"
    facts, quote = study.facts[key[0]][key[1]], min(within, offer.quoted_lead_time or within)
    cells: dict[str, Value] = {
        Name.POLICY: policy,
        Name.PRICE: float(f"{facts.landing.price + premium:.12g}"),
        Name.QUOTED_LEAD_TIME: float(max(0, quote - study.parts[key[0]].handling)),
        Name.CURRENCY: facts.landing.currency or None,
        Name.RULE: "required" if rules.get(key) == "required" else None,
    }
    for row in reversed(revision.offer_rows()[key]):
        values = dict(
            zip(OFFERS.columns, study.document.table(OFFERS).rows[row].values, strict=False)
        )
        cells |= {c.name: v for c, v in values.items() if c.name in _SAME_TERMS and v is not None}
    revision.add_policy(key, cells, offer.lead_time.capped(within))
    note = f"Added the offer “{policy}” of {offer.supplier} for {component.name}."
    if not cells[Name.RULE] and any(i == key[0] and r == "required" for (i, _), r in rules.items()):
        note += " It cannot be chosen while another offer is required."
    return Edit(revision.document, "add a guaranteed offer", note)
