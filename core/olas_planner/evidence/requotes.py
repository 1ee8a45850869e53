"""Which dormant offers would win, if their old prices still held."""

from __future__ import annotations

from dataclasses import replace

from olas_core import Plan, Watch
from olas_core.analysis.resolving import Resolver
from olas_core.analysis.savings import savings_by_part
from olas_core.analysis.variations import OfferKey
from olas_core.stopping import StoppingRule
from olas_planner.study.study import Study


def worth_a_new_quote(study: Study, plan: Plan, stop: StoppingRule) -> dict[OfferKey, float]:
    """Those that the best plan with all of them takes, each with its saving per product."""
    if not any(facts.dormant for part in study.facts for facts in part):
        return {}
    parts = []
    for part, all_facts in zip(study.problem.components, study.facts, strict=True):
        pairs = zip(part.offers, all_facts, strict=True)
        offers = (replace(one, excluded=False) if facts.dormant else one for one, facts in pairs)
        parts.append(replace(part, offers=tuple(offers)))
    problem = replace(study.problem, components=tuple(parts))
    best = Resolver(Watch(stop)).first(problem, plan).plan
    savings = savings_by_part(problem, plan, best)
    return {(at, n): savings[at] for at, (n, _) in enumerate(best) if study.facts[at][n].dormant}
