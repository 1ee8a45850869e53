"""Branch and bound over boxes of S, best bound first."""

from __future__ import annotations

import heapq
import itertools
import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from olas_core.compiling import Indices
from olas_core.solver.box import Box, Scratch
from olas_core.solver.descent import Descent
from olas_core.solver.elimination import shrink
from olas_core.solver.first_box import most_risks
from olas_core.solver.heuristics import cautious_plan, safest_plan
from olas_core.solver.options import Options, owners
from olas_core.solver.relaxation import widest_miss
from olas_core.solver.run import Run
from olas_core.solver.shortlist import shortlist
from olas_core.solver.twins import Twins

_QUEUE_BYTES = 200_000_000
"""Past this, new nodes are searched depth first, which needs next to no memory."""


class _Node(NamedTuple):
    bound: float
    serial: int
    live: Indices
    box: Box

    @property
    def size(self) -> int:
        return 800 + self.live.nbytes + 3 * self.box.low.nbytes + self.box.genes.nbytes


class BranchAndBound:
    """Raises a run's bound, and improves its plan, until the two meet."""

    def __init__(self, run: Run, descent: Descent, box: Box) -> None:
        self._run, self._options, self._descent = run, run.options, descent
        self._scratch = Scratch.for_options(run.options, len(descent.live))
        self._serials = itertools.count()
        self._queue: list[_Node] = []
        self._queue_bytes = 0
        self._stack: list[_Node] = []
        self._push(run.bound, descent.live, box)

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

    @cached_property
    def _twins(self) -> Twins:
        return Twins(self._run.packed)

    def _push(self, bound: float, live: Indices, box: Box) -> None:
        node = _Node(bound, next(self._serials), live, box)
        if self._stack or self._queue_bytes > _QUEUE_BYTES:
            self._stack.append(node)
        else:
            heapq.heappush(self._queue, node)
            self._queue_bytes += node.size

    def _explore(self, node: _Node) -> None:
        run, scratch = self._run, self._scratch
        bound, live, box = node.bound, node.live.copy(), node.box.copied()
        again = True
        while again:
            found, count, cost, again = shrink(self._options, live, box, run.cutoff, scratch)
            bound, live = max(bound, found), live[:count]
            if cost < run.best_cost:
                run.consider(self._descent.descend(scratch.relaxed))
            if bound >= run.cutoff:
                return
            if run.stopped():
                self._push(bound, live, box)
                return
        if count:  # Otherwise the relaxed plan was the only one.
            self._branch(bound, cost, live.copy(), box)

    def _branch(self, bound: float, cost: float, live: Indices, box: Box) -> None:
        """Split the box, or else one component's options. ``cost`` is the relaxed plan's."""
        options, scratch = self._options, self._scratch
        product, period, point, miss = widest_miss(options, box, scratch.risks)
        spread = np.abs(options.risk[scratch.risky] - options.risk[scratch.relaxed])
        component = int(spread.argmax())
        # What the chords do not explain of the gap is due to the on-time targets.
        gap = min(cost, self._run.best_cost) - bound
        if period >= 0 and (spread[component] == 0 or miss > 0.5 * gap):
            below, above = box.high.copy(), box.low.copy()
            below[product, period] = above[product, period] = point
            self._push(bound, live, box._replace(high=below))
            self._push(bound, live, box._replace(low=above))
            return
        halves: tuple[Indices, ...] = ()
        if spread[component]:
            halves = self._twins.split(live, scratch.risky, scratch.relaxed, component)
        if not halves or max(map(len, halves)) == len(live):
            halves = self._any_split(live)
        for half in halves:
            self._push(bound, half, box)

    def _any_split(self, live: Indices) -> tuple[Indices, ...]:
        """Any split is correct, and ends in single plans."""
        owner = owners(self._options, live)
        sizes = np.bincount(owner)
        if sizes.max() == 1:
            return (live,)
        own = owner == sizes.argmax()
        half = own & (np.cumsum(own) <= sizes.max() // 2)
        return live[half | ~own], live[~half]


def find_good_plan(run: Run, descent: Descent, hint: Indices | None) -> None:
    """The cheaper the plan that the proof starts with, the more options it can drop at once."""
    options = run.options
    run.consider(cautious_plan(options))
    if hint is not None:
        run.consider(hint)
    if options.has_target:
        run.consider(safest_plan(options))
        run.consider(descent.reach_target(run.best))
    run.consider(descent.descend(run.best))


def quick_proof(of: Run, options: Options, node_limit: float, hint: Indices | None = None) -> Run:
    """A run of its own on a variation of the options. It stops with the other, unobserved."""
    run, high = Run(of.packed._replace(options=options), 0.0, of.stopped, None), most_risks(options)
    run.bound = -math.inf
    descent = Descent(options, shortlist(options, high), run.stopped)
    find_good_plan(run, descent, hint)
    BranchAndBound(run, descent, Box.below(options, high)).prove(node_limit)
    return run
