"""One node of the proof: bound the plans whose S lies in a box, and shrink the box.

f(S) = 1 − exp(−S) is concave, so on low ≤ S_k ≤ high its chord lies below it. With chords in
place of f the components decouple, and one pass over the options gives a lower bound.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from olas_core.compiling import Floats, Indices, kernel
from olas_core.solver.elimination import eliminate
from olas_core.solver.options import Options, add_risks, expected_delay

_WORK_PER_CALL = 100_000
"""Options looked at before control returns to the stopping rule."""


class Scratch(NamedTuple):
    """Arrays that a proof reuses at every node."""

    starts: Indices
    """Component i has the live options from ``starts[i]`` up to ``starts[i + 1]``."""
    values: Floats
    """Per live option, its cost under the chords."""
    least: Floats
    """Per k, the least S_k that the live options allow."""
    most: Floats
    slope: Floats
    relaxed: Indices
    """The best plan under the chords that meets the on-time target."""
    risky: Indices
    """As good at the price put on risk, but past the target. Equal to ``relaxed`` without one."""
    risks: Floats
    """S of ``relaxed``."""

    @classmethod
    def for_options(cls, options: Options, live_count: int) -> Scratch:
        count = len(options.holding)
        least, most, slope, risks = (np.empty(options.horizon) for _ in range(4))
        starts, relaxed, risky = (np.empty(size, np.int32) for size in (count + 1, count, count))
        return cls(starts, np.empty(live_count), least, most, slope, relaxed, risky, risks)


@kernel
def shrink(
    options: Options, live: Indices, low: Floats, high: Floats, cutoff: float, scratch: Scratch
) -> tuple[float, int, float, bool]:
    """Drop options and tighten the box, in place, while it pays.

    Returns a lower bound on the box's plans that cost less than ``cutoff`` and could be optimal,
    how many options are left, the cost of ``scratch.relaxed``, and whether to call again.
    """
    count, work, bound = len(live), 0, -math.inf
    while True:
        if not _tighten(options, live[:count], low, high, scratch):
            return math.inf, 0, math.inf, False
        relaxation = _relax(options, live[:count], low, high, scratch)
        bound = max(bound, relaxation)
        if bound >= cutoff:
            return bound, 0, math.inf, False
        cost = add_risks(options, scratch.relaxed, scratch.risks)
        cost += options.delay_cost * expected_delay(scratch.risks)
        if scratch.risks[0] > options.risk_limit:
            cost = math.inf
        before = count
        count = eliminate(options, live[:count], low, high, cutoff - relaxation, scratch)
        work += before
        again = count < 0.9 * before
        if not again or cost < cutoff or work > _WORK_PER_CALL:
            return bound, count, cost, again


@kernel
def _tighten(options: Options, live: Indices, low: Floats, high: Floats, scratch: Scratch) -> bool:
    """Fit the box to what the live options can add up to. False if nothing is left."""
    risk, reach, offer = options.risk, options.reach, options.offer
    least, most, horizon = scratch.least, scratch.most, options.horizon
    own_least, own_most = np.empty(horizon), np.empty(horizon)
    for k in range(horizon):
        least[k] = most[k] = 0.0
    cursor = 0
    for component in range(len(options.holding)):
        scratch.starts[component] = cursor
        end = options.last[options.offers[component + 1] - 1]
        shortest_reach, longest_reach = -1, 0
        while cursor < len(live) and live[cursor] <= end:
            # Risk falls as the planned lead time grows: only an offer's two ends matter.
            riskiest = live[cursor]
            while cursor < len(live) and offer[live[cursor]] == offer[riskiest]:
                cursor += 1
            safest = live[cursor - 1]
            for k in range(longest_reach, reach[riskiest]):
                own_most[k] = 0.0
            longest_reach = max(longest_reach, reach[riskiest])
            for step in range(np.uint64(reach[riskiest])):
                own_most[step] = max(own_most[step], risk[np.uint64(riskiest) + step])
            if shortest_reach < 0:
                shortest_reach = reach[safest]
                for k in range(shortest_reach):
                    own_least[k] = math.inf
            shortest_reach = min(shortest_reach, reach[safest])
            for step in range(np.uint64(shortest_reach)):
                own_least[step] = min(own_least[step], risk[np.uint64(safest) + step])
        if shortest_reach < 0:
            return False
        for k in range(shortest_reach):
            least[k] += own_least[k]
        for k in range(longest_reach):
            most[k] += own_most[k]
    scratch.starts[len(options.holding)] = cursor

    ceiling, floor = math.inf, 0.0
    for k in range(horizon):  # S_k falls as k grows.
        ceiling = high[k] = min(ceiling, high[k], most[k])
    for k in range(horizon - 1, -1, -1):
        floor = low[k] = max(floor, low[k], least[k])
        if floor > high[k] * (1 + 1e-10):
            return False
        high[k] = max(high[k], floor)
    return True


@kernel
def _relax(options: Options, live: Indices, low: Floats, high: Floats, scratch: Scratch) -> float:
    """The least cost under the chords. Leaves each option's excess over its component's best."""
    risk, slope, values, starts = options.risk, scratch.slope, scratch.values, scratch.starts
    bound = 0.0
    for k in range(options.horizon):
        width = high[k] - low[k]
        slope[k] = options.delay_cost * math.exp(-low[k]) if low[k] < 300 else 0.0
        if width > 0:
            slope[k] *= -math.expm1(-width) / width
        bound -= options.delay_cost * math.expm1(-low[k]) + slope[k] * low[k]
    for index in range(len(live)):
        at = np.uint64(live[index])
        value = options.cost[at]
        for step in range(np.uint64(options.reach[at])):
            value += slope[step] * risk[at + step]
        values[index] = value

    price = _price_risk(risk, live, high[0], options.risk_limit < math.inf, scratch)
    bound -= price * high[0] * (1 + 1e-12)
    for component in range(len(options.holding)):
        best = math.inf
        for index in range(starts[component], starts[component + 1]):
            values[index] += price * risk[live[index]]
            best = min(best, values[index])
        for index in range(starts[component], starts[component + 1]):
            values[index] -= best
        bound += best
    return float(bound)


@kernel
def _price_risk(risk: Floats, live: Indices, cap: float, binding: bool, scratch: Scratch) -> float:
    """The multiplier on S_0 ≤ cap that gives the highest bound; sets ``relaxed`` and ``risky``.

    Any price from 0 up gives a true bound. Each step tries the price at which the best plans
    known on the two sides of the cap tie.
    """
    risky_value, risky_risk = _pick(risk, live, 1.0, 0.0, scratch, scratch.risky)
    if not binding or risky_risk <= cap:
        _pick(risk, live, 1.0, 0.0, scratch, scratch.relaxed)
        return 0.0
    safe_value, safe_risk = _pick(risk, live, 0.0, 1.0, scratch, scratch.relaxed)
    price, trial = 0.0, np.empty_like(scratch.relaxed)
    for _ in range(50):
        if risky_risk - safe_risk <= 1e-10 * risky_risk:
            break
        price = max(0.0, (safe_value - risky_value) / (risky_risk - safe_risk))
        value, total = _pick(risk, live, 1.0, price, scratch, trial)
        tie = safe_value + price * safe_risk
        if value + price * total >= tie - 1e-13 * abs(tie):
            break
        if total <= cap:
            safe_value, safe_risk, side = value, total, scratch.relaxed
        else:
            risky_value, risky_risk, side = value, total, scratch.risky
        for component in range(len(trial)):
            side[component] = trial[component]
    return price


@kernel
def _pick(
    risk: Floats, live: Indices, weight: float, price: float, scratch: Scratch, genes: Indices
) -> tuple[float, float]:
    """Fill ``genes`` to minimise weight·value + price·risk; return the sums of value and risk."""
    values, starts = scratch.values, scratch.starts
    total_value = total_risk = 0.0
    for component in range(len(genes)):
        best, least = starts[component], math.inf
        for index in range(starts[component], starts[component + 1]):
            score = weight * values[index] + price * risk[live[index]]
            if score < least:
                best, least = index, score
        genes[component] = live[best]
        total_value += values[best]
        total_risk += risk[live[best]]
    return total_value, total_risk


@kernel
def widest_miss(
    options: Options, low: Floats, high: Floats, risks: Floats
) -> tuple[int, float, float]:
    """Where to split: k, the point at which f is farthest above its chord there, and the sum of
    all chords' errors at ``risks``. k is −1 if no chord misses."""
    period, point, widest, total = -1, 0.0, 0.0, 0.0
    for k in range(options.horizon):
        if not low[k] < risks[k] < high[k]:
            continue
        width, inside = high[k] - low[k], risks[k] - low[k]
        scale, slope = options.delay_cost * math.exp(-low[k]), -math.expm1(-width) / width
        miss = scale * (-math.expm1(-inside) - slope * inside)
        total += miss
        peak = -math.log(slope)
        height = scale * (1 - slope - slope * peak)
        if miss > 0 and height > widest and low[k] < low[k] + peak < high[k]:
            period, point, widest = k, low[k] + peak, height
    return period, point, total
