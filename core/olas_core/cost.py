"""The exact expected cost of a plan."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from olas_core.compiling import Floats
from olas_core.distribution import check_periods
from olas_core.problem import Assembly, Choice, Component, Plan, Problem


@dataclass(frozen=True)
class Evaluation:
    """Expected figures per finished product. ``total = purchase + holding + backlog``.

    With several products, each figure is their mean by volume.
    """

    total: float
    purchase: float
    """Prices and switching costs."""
    holding: float
    backlog: float
    switching: float
    """The part of ``purchase`` that is switching costs."""
    on_time_probability: float
    expected_delay: float
    """In periods."""
    delay_probabilities: tuple[float, ...]
    """Element k is the chance that the product is exactly k periods late."""
    products: tuple[Evaluation, ...] = ()
    """One for each of the problem's ``products``."""

    @property
    def by_assembly(self) -> tuple[Evaluation, ...]:
        """One for each of the problem's ``assemblies``, so never empty."""
        return self.products or (self,)


def evaluate(problem: Problem, plan: Plan) -> Evaluation:
    """Cost any plan, also one that breaks the problem's rules, such as today's.

    A product costs Σ price_i + Σ h_i (x_i − E[L_i]) + (b + Σ h_i) D over its own parts. Its
    expected delay is D = Σ_{k≥0} (1 − P_k), with P from ``completion``.
    """
    if len(plan) != len(problem.components):
        raise ValueError(f"the plan has {len(plan)} choices for {len(problem.components)} parts")
    per_unit, arrivals, suppliers = [], [], []
    for component, (index, planned) in zip(problem.components, plan, strict=True):
        if not 0 <= index < len(component.offers):
            raise ValueError(f"{component.name} has no offer {index}")
        check_periods(planned, "a planned lead time")
        offer, rate = component.offers[index], component.holding_cost
        lead_time = problem.effective_lead_time(offer)
        switching = offer.switching_cost / component.quantity
        per_unit.append((offer.price, switching, rate * (planned - lead_time.mean), rate))
        arrivals.append(lead_time.chances_from(int(planned)))
        suppliers.append(offer.supplier)

    table, products = np.array(per_unit, dtype=np.float64), []
    for assembly in problem.assemblies:
        own = list(assembly.components)
        complete = completion(
            [arrivals[at] for at in own], [suppliers[at] for at in own], problem.shared_delays
        )
        products.append(_of_product(assembly, table[own], complete))
    return _mean(problem.assemblies, products) if problem.products else products[0]


def completion(arrivals: Sequence[Floats], suppliers: Sequence[str], shared: float) -> Floats:
    """P_k, the chance that all these parts are at most k periods late, up to where it is 1.

    ``arrivals`` holds each part's F(x + k), as from ``Distribution.chances_from``. P is the
    product over suppliers of (1 − ρ) Π F + ρ min F, which is Π F where ρ, ``shared``, is 0.
    """
    complete = np.ones(1 + max(map(len, arrivals), default=0))
    groups = defaultdict(list)
    for arrived, supplier in zip(arrivals, suppliers, strict=True):
        if shared and supplier:
            groups[supplier].append(arrived)
        else:
            complete[: len(arrived)] *= arrived
    for group in groups.values():
        apart, together = np.ones((2, max(map(len, group))))
        for arrived in group:
            apart[: len(arrived)] *= arrived
            np.minimum(together[: len(arrived)], arrived, out=together[: len(arrived)])
        complete[: len(apart)] *= apart + shared * (together - apart)
    return complete


def _of_product(assembly: Assembly, per_unit: Floats, complete: Floats) -> Evaluation:
    sums = (per_unit * np.array(assembly.quantities)[:, None]).sum(axis=0)
    prices, switching, waiting, holding_rate = sums.tolist()
    delay = float((1 - complete).sum())
    # Rounding can leave −1e-16 where nothing ever waits.
    holding = max(0.0, waiting + holding_rate * delay)
    backlog = assembly.backlog_cost * delay
    return Evaluation(
        total=prices + switching + holding + backlog,
        purchase=prices + switching,
        holding=holding,
        backlog=backlog,
        switching=switching,
        on_time_probability=float(complete[0]),
        expected_delay=delay,
        delay_probabilities=tuple(np.diff(complete, prepend=0.0).tolist()),
    )


def _mean(assemblies: Sequence[Assembly], products: Sequence[Evaluation]) -> Evaluation:
    shares = np.array([assembly.share for assembly in assemblies])
    figures = [
        (one.purchase, one.holding, one.backlog, one.switching, one.expected_delay)
        for one in products
    ]
    purchase, holding, backlog, switching, delay = (shares @ np.array(figures)).tolist()
    delays = np.zeros(max(len(one.delay_probabilities) for one in products))
    for share, one in zip(shares, products, strict=True):
        delays[: len(one.delay_probabilities)] += share * np.array(one.delay_probabilities)
    return Evaluation(
        total=purchase + holding + backlog,
        purchase=purchase,
        holding=holding,
        backlog=backlog,
        switching=switching,
        on_time_probability=min(1.0, float(delays[0])),
        expected_delay=delay,
        delay_probabilities=tuple(delays.tolist()),
        products=tuple(products),
    )


def unavoidable_cost(problem: Problem) -> float:
    """The cheapest price of every component. A total less this is its *avoidable cost*."""
    return sum(
        component.quantity * min([offer.price for offer in component.offers])
        for component in problem.components
    )


def best_on_time_probabilities(problem: Problem) -> tuple[float, ...]:
    """For each assembly, the highest on-time target that a solver accepts.

    One plan reaches them all: each part's safest choice. No plan does better, except that shared
    delays can favour one that gathers its late parts at fewer suppliers.
    """
    plan = tuple(_safest_choice(problem, component) for component in problem.components)
    return tuple(one.on_time_probability for one in evaluate(problem, plan).by_assembly)


def best_on_time_probability(problem: Problem) -> float:
    """The highest on-time target that all products can be given."""
    return min(best_on_time_probabilities(problem))


def unreachable_targets(problem: Problem) -> list[tuple[Assembly, float]]:
    """The products whose on-time target is out of reach, each with the best that it can have."""
    if not problem.has_target:
        return []
    pairs = zip(problem.assemblies, best_on_time_probabilities(problem), strict=True)
    return [(one, best) for one, best in pairs if (one.on_time_target or 0) > best * (1 + 5e-13)]


def _safest_choice(problem: Problem, component: Component) -> Choice:
    def chance(choice: Choice) -> float:
        lead_time = problem.effective_lead_time(component.offers[choice.offer])
        return lead_time.probability_within(choice.planned_lead_time)

    allowed = enumerate(map(component.planned_lead_times, component.offers))
    return max((Choice(index, times[-1]) for index, times in allowed if times), key=chance)
