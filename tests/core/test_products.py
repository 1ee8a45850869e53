from dataclasses import replace

import pytest

from olas_core import Choice, Component, Distribution, Offer, Problem, evaluate
from olas_core.cost import best_on_time_probabilities, unreachable_targets
from olas_core.problem import Product

FIRST = Component("First", 1, [Offer("S", 0, Distribution({1: 0.5, 2: 0.2, 5: 0.3}))])
SECOND = Component("Second", 2, [Offer("S", 0, Distribution({2: 0.6, 3: 0.1, 6: 0.3}))])
A = Product("A", {"Second": 1, "First": 1}, volume=3)
B = Product("B", {"First": 2}, backlog_cost=1)
FAMILY = Problem([FIRST, SECOND], 6, products=[A, B])


def test_the_cost_is_the_mean_by_volume():
    cost = evaluate(FAMILY, (Choice(0, 5), Choice(0, 6)))
    assert [one.total for one in cost.products] == pytest.approx([8.0, 5.2])
    assert cost.total == pytest.approx(7.3)
    assert [part.quantity for part in FAMILY.components] == [1.25, 0.75]


def test_a_product_alone_costs_what_it_does_in_the_family():
    dear = replace(FIRST, offers=[replace(FIRST.offers[0], price=3, switching_cost=2)])
    family = replace(FAMILY, components=[dear, SECOND], shared_delays=0.4)
    plan = (Choice(0, 2), Choice(0, 1))
    cost = evaluate(family, plan)
    assert (cost.switching, cost.purchase) == pytest.approx((2, 2 + 1.25 * 3))
    assert sum(cost.delay_probabilities) == pytest.approx(1)
    for assembly, own in zip(family.assemblies, cost.products, strict=True):
        assert evaluate(family.alone(assembly), assembly.own(plan)).total == pytest.approx(
            own.total
        )


def test_each_product_has_its_own_reach():
    late = replace(SECOND, offers=[replace(SECOND.offers[0], max_planned_lead_time=3)])
    family = replace(FAMILY, components=[FIRST, late], on_time_target=0.9)
    assert best_on_time_probabilities(family) == pytest.approx((0.7, 1))
    assert [one.name for one, _ in unreachable_targets(family)] == ["A"]
    assert not unreachable_targets(replace(family, products=[replace(A, on_time_target=0.7), B]))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"products": [B]}, "no product uses Second"),
        ({"products": [A, A]}, "two products are called A"),
        ({"components": [FIRST]}, "A uses Second, which is not"),
        ({"components": [FIRST, SECOND, FIRST]}, "two components are called First"),
        ({"shared_delays": 1.5}, "from 0 to 1"),
        ({"shared_delays": 0.5, "orders": "pooled"}, "dedicated orders"),
    ],
)
def test_a_family_checks_itself(changes, message):
    with pytest.raises(ValueError, match=message):
        replace(FAMILY, **changes)


@pytest.mark.parametrize(
    ("shared", "total", "on_time"), [(0, 11.18, 0.49), (0.5, 9.29, 0.595), (1, 7.4, 0.7)]
)
def test_shared_delays_give_the_known_costs(shared, total, on_time):
    cost = evaluate(Problem([FIRST, SECOND], 6, shared_delays=shared), (Choice(0, 3), Choice(0, 4)))
    assert (cost.total, cost.on_time_probability) == pytest.approx((total, on_time))
