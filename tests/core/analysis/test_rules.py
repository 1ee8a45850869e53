from dataclasses import replace

import pytest

from olas_core.analysis.rules import cost_of_rules
from tests.core.analysis.cases import awkward_problems, least


def lifted(problem, rules):
    parts = list(problem.components)
    for index, kind in rules:
        offers = tuple(replace(offer, excluded=False) for offer in parts[index].offers)
        change = {"offers": offers} if kind == "offers" else {"pinned_lead_time": None}
        parts[index] = replace(parts[index], **change)
    return replace(problem, components=tuple(parts))


def test_each_rule_and_all_together_cost_what_enumeration_says():
    costly = set()
    for problem in awkward_problems(200, seed=8):
        found, ruled = cost_of_rules(problem), least(problem)
        every_rule = [(index, kind) for index in range(3) for kind in ("offers", "pin")]
        assert found.total == pytest.approx(ruled - least(lifted(problem, every_rule)), abs=1e-7)
        costs = {(rule.component, rule.kind): rule.cost for rule in found.rules}
        assert set(costs) == {rule for rule in every_rule if lifted(problem, [rule]) != problem}
        for rule, cost in costs.items():
            assert cost == pytest.approx(ruled - least(lifted(problem, [rule])), abs=1e-7)
        costly |= {kind for (_, kind), cost in costs.items() if cost > 0.01}
    assert costly == {"offers", "pin"}
