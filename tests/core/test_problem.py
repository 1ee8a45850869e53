import math
from dataclasses import replace

import pytest

from olas_core import Component, Distribution, GeneticSettings, Offer, Problem

OFFER = Offer("S", 1, Distribution({2: 0.5, 5: 0.5}))
PART = Component("P", 1, [OFFER])
PROBLEM = Problem([PART], 1)


@pytest.mark.parametrize(
    ("valid", "change", "message"),
    [
        (OFFER, {"price": -1}, "price of S"),
        (OFFER, {"price": math.nan}, "price of S"),
        (OFFER, {"switching_cost": math.inf}, "switching cost"),
        (OFFER, {"quoted_lead_time": 2.5}, "quoted lead time"),
        (OFFER, {"max_planned_lead_time": -1}, "release limit"),
        (PART, {"holding_cost": -1}, "holding cost of P"),
        (PART, {"quantity": 0}, "quantity of P"),
        (PART, {"offers": []}, "no offer"),
        (PART, {"offers": [replace(OFFER, excluded=True)]}, "no offer"),
        (PART, {"current_offer": 1}, "current offer"),
        (PART, {"pinned_lead_time": -2}, "pinned lead time"),
        (PROBLEM, {"components": []}, "at least one"),
        (PROBLEM, {"backlog_cost": 0}, "backlog cost"),
        (PROBLEM, {"orders": "shared"}, "dedicated"),
        (PROBLEM, {"on_time_target": 95}, "from 0 to 1"),
        (GeneticSettings(), {"variant": "fast"}, "variant"),
        (GeneticSettings(), {"population": 1}, "at least 2"),
        (GeneticSettings(), {"generations": -1}, "generations"),
        (GeneticSettings(), {"mutation": 10}, "from 0 to 1"),
    ],
)
def test_every_class_checks_itself(valid, change, message):
    with pytest.raises(ValueError, match=message):
        replace(valid, **change)


@pytest.mark.parametrize(
    ("limit", "pin", "expected"),
    [(None, None, range(6)), (3, None, range(4)), (9, None, range(6)), (None, 8, [8]), (3, 4, [])],
)
def test_planned_lead_times_keep_to_limit_and_pin(limit, pin, expected):
    offer = replace(OFFER, max_planned_lead_time=limit)
    part = Component("P", 1, [OFFER, offer], pinned_lead_time=pin)
    assert list(part.planned_lead_times(offer)) == list(expected)
