"""What a plan's cost and delay look like from one product to the next."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from olas_core import Result
from olas_core.simulation import simulate
from olas_core.watch import UNWATCHED, Watch
from olas_planner.base.formatting import counted, money, percent
from olas_planner.base.table import Field, Style, Table
from olas_planner.report.evidence.offers import reliability_is_unknown
from olas_planner.study.study import Study

_MOST_PRODUCTS, _FEWEST_PRODUCTS = 20_000, 2_000
_ORDERS = 20_000_000
"""In all, where that leaves enough products."""
_COST_BARS, _DELAY_BARS = 32, 20
_CASES = {
    "Good case (1 in 10 is better)": 0.1,
    "Typical case": 0.5,
    "Bad case (1 in 10 is worse)": 0.9,
    "Very bad case (1 in 100 is worse)": 0.99,
}


@dataclass(frozen=True)
class Bars:
    centres: tuple[float, ...]
    shares: tuple[float, ...]
    """Of all products."""
    width: float
    end: float
    beyond: float
    """The share of products past the ``end`` of the last bar."""


@dataclass(frozen=True)
class Outlook:
    headline: str
    figures: tuple[tuple[str, str, str], ...]
    """Name, simulated value, and small print."""
    expected_cost: float
    costs: Bars
    delays: Bars
    """Of the late products."""
    table: Table


def simulate_plan(study: Study, result: Result, watch: Watch = UNWATCHED) -> Outlook:
    products = min(max(_ORDERS // len(result.plan), _FEWEST_PRODUCTS), _MOST_PRODUCTS)
    run = simulate(study.problem, result.plan, products=products, watch=watch)
    exact, unit, currency = result.cost, study.calendar.unit, study.currency
    costs, delays = np.sort(run.costs), np.sort(run.delays)

    def case(share: float) -> tuple[float, int]:
        at = int(share * len(costs))
        return float(costs[at]), int(delays[at])

    (low, _), (high, _), (worst, latest) = case(0.05), case(0.95), case(0.99)
    headline = (
        f"In {len(costs):,} simulated products, {percent(run.on_time_share)} were on time, and "
        f"nine in ten cost between {money(low)} and {money(high, currency)}."
    )
    quotes = sum(
        reliability_is_unknown(study, at, each.offer) for at, each in enumerate(result.plan)
    )
    if quotes:
        headline += f" That takes {counted(quotes, 'untested quote')} as certain, so it flatters."
    error = f"± {money(2 * run.standard_error)}"
    figures = (
        ("Mean cost", money(run.mean_cost, currency), f"{error}; calculated {money(exact.total)}"),
        ("On time", percent(run.on_time_share), f"Calculated {percent(exact.on_time_probability)}"),
        ("Very bad cost", money(worst, currency), "1 product in 100 costs more"),
        ("Very bad delay", counted(latest, unit(1)), "1 product in 100 is later"),
    )
    table = Table(
        "Simulation",
        (
            Field("Case"),
            Field("Cost per product", Style.MONEY),
            Field(f"Delay ({unit()})", Style.NUMBER),
            Field("On time", Style.PERCENT),
        ),
        (
            ("Calculated mean", exact.total, exact.expected_delay, exact.on_time_probability),
            ("Simulated mean", run.mean_cost, run.mean_delay, run.on_time_share),
            *((name, *case(share), None) for name, share in _CASES.items()),
        ),
        note=f"{headline} The simulation uses the same lead times as the plan, with "
        f"{study.problem.orders} orders.",
    )
    # A few very late products must not squeeze all the others into one bar.
    cheapest = min(float(costs[0]), exact.total)
    dearest = max(min(cheapest + 3 * (case(0.8)[0] - cheapest), costs[-1]), exact.total)
    dearest += max(0.02 * (dearest - cheapest), 1e-4 * max(dearest, 1) * (dearest == cheapest))
    longest = max(int(np.quantile(delays[delays > 0], 0.95)) if delays[-1] else 0, 5)
    step = -(-longest // _DELAY_BARS)
    return Outlook(
        headline,
        figures,
        exact.total,
        _bars(costs, np.linspace(cheapest, dearest, _COST_BARS + 1)),
        _bars(delays, np.arange(0.5, longest + step, step)),
        table,
    )


def _bars(values: NDArray[np.number], edges: NDArray[np.number]) -> Bars:
    shares = np.histogram(values, edges)[0] / len(values)
    width, end = float(edges[1] - edges[0]), float(edges[-1])
    centres = tuple((edges[:-1] + width / 2).tolist())
    return Bars(centres, tuple(shares.tolist()), width, end, float(np.mean(values > end)))
