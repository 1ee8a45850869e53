"""Branch and bound over boxes of S, best bound first."""

from __future__ import annotations

import heapq
import itertools
import math
from typing import NamedTuple

import numpy as np

from olas_core.compiling import Floats, Indices
from olas_core.solver.box import Scratch, shrink, widest_miss
from olas_core.solver.descent import descend
from olas_core.solver.run import Run
from olas_core.solver.shortlist import settled_risk

_QUEUE_BYTES = 300_000_000
"""Past this, new nodes are searched depth first, which needs next to no memory."""


class _Node(NamedTuple):
    bound: float
    serial: int
    live: Indices
    low: Floats
    high: Floats

    @property
    def size(self) -> int:
        return 500 + self.live.nbytes + 2 * self.low.nbytes


class BranchAndBound:
    """Raises a run's bound, and improves its plan, until the two meet."""

    def __init__(self, run: Run, live: Indices) -> None:
        options = run.options
        self._run, self._options, self._shortlist = run, options, live
        self._scratch = Scratch.for_options(options, len(live))
        self._serials = itertools.count()
        self._queue: list[_Node] = []
        self._queue_bytes = 0
        self._stack: list[_Node] = []
        high = np.full(options.horizon, math.inf)
        high[options.forced_delay :] = settled_risk(options)
        high[0] = min(high[0], options.risk_limit)
        self._push(run.bound, live, np.zeros(options.horizon), high)

    def prove(self, node_limit: float) -> None:
        run, next_report = self._run, 0.0
        run.report("proof", 0, run.best_cost)
        while not run.proved and run.nodes < node_limit and not run.stopped():
            if self._stack:
                node = self._stack.pop()
            else:
                node = heapq.heappop(self._queue)
                self._queue_bytes -= node.size
            run.nodes += 1
            self._explore(node)
            waiting = itertools.chain(self._queue[:1], self._stack)
            run.bound = min((each.bound for each in waiting), default=math.inf)
            # Ever rarer points keep the history short however long the proof runs.
            if run.nodes >= next_report:
                run.report("proof", run.nodes, run.best_cost)
                next_report = 1.01 * run.nodes
        if run.history[-1].step != run.nodes:
            run.report("proof", run.nodes, run.best_cost)

    def _push(self, bound: float, live: Indices, low: Floats, high: Floats) -> None:
        node = _Node(bound, next(self._serials), live, low, high)
        if self._stack or self._queue_bytes > _QUEUE_BYTES:
            self._stack.append(node)
        else:
            heapq.heappush(self._queue, node)
            self._queue_bytes += node.size

    def _explore(self, node: _Node) -> None:
        run, scratch = self._run, self._scratch
        bound, live, low, high = node.bound, node.live.copy(), node.low.copy(), node.high.copy()
        again = True
        while again:
            found, count, cost, again = shrink(self._options, live, low, high, run.cutoff, scratch)
            bound, live = max(bound, found), live[:count]
            if cost < run.best_cost:
                run.consider(descend(self._options, self._shortlist, scratch.relaxed, run.stopped))
            if bound >= run.cutoff:
                return
            if run.stopped():
                self._push(bound, live, low, high)
                return
        self._branch(bound, cost, live.copy(), low, high)

    def _branch(self, bound: float, cost: float, live: Indices, low: Floats, high: Floats) -> None:
        """Split the box, or else one component's options. ``cost`` is the relaxed plan's."""
        options, scratch = self._options, self._scratch
        period, point, miss = widest_miss(options, low, high, scratch.risks)
        spread = np.abs(options.risk[scratch.risky] - options.risk[scratch.relaxed])
        component = int(spread.argmax())
        # What the chords do not explain of the gap is due to the on-time target.
        if period >= 0 and (spread[component] == 0 or miss > 0.5 * (cost - bound)):
            below, above = high.copy(), low.copy()
            below[period] = above[period] = point
            self._push(bound, live, low, below)
            self._push(bound, live, above, high)
            return

        owners = options.component[options.offer[live]]
        sizes = np.bincount(owners, minlength=len(spread))
        if sizes.min() == 0:
            return
        if sizes.max() == 1:
            self._run.consider(live)
            return
        own = owners == component
        pair = [scratch.risky[component], scratch.relaxed[component]]
        half = own & (options.risk[live] < options.risk[pair].mean())
        if not 0 < half.sum() < sizes[component]:  # Any split is correct, and ends in single plans.
            own = owners == sizes.argmax()
            half = own & (np.cumsum(own) <= sizes.max() // 2)
        self._push(bound, live[half | ~own], low, high)
        self._push(bound, live[~half], low, high)
