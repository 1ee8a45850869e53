"""The way in to the solvers. Numba is imported on first use, which keeps start-up quick."""

from __future__ import annotations

import functools
from typing import Literal

from olas_core.compiling import is_interpreting
from olas_core.distribution import Distribution
from olas_core.genetic_settings import GeneticSettings
from olas_core.problem import Component, Offer, Plan, Problem
from olas_core.result import Observer, Result
from olas_core.stopping import StoppingRule, never

_DEFAULT_SETTINGS = GeneticSettings()


def solve(
    problem: Problem,
    *,
    method: Literal["auto", "ga", "exact"] = "auto",
    genetic: GeneticSettings = _DEFAULT_SETTINGS,
    seed: int = 0,
    start: Plan | None = None,
    node_limit: int | None = None,
    stop: StoppingRule = never,
    observer: Observer | None = None,
) -> Result:
    """Find the plan of least expected cost. The same arguments give the same plan.

    ``ga`` runs the genetic algorithm, ``exact`` the proof, and ``auto`` the first until it stalls
    and then the second. ``start`` is a hint, and is repaired if the problem does not allow it.
    The proof ends after ``node_limit`` nodes; one product without a target has no limit.
    A stopped run returns its best plan. Raises ValueError if no plan meets the on-time target.
    """
    if method not in ("auto", "ga", "exact"):
        raise ValueError(f"the method must be 'auto', 'ga' or 'exact', not {method!r}")
    from olas_core.solver.pipeline import run_solvers

    if not is_interpreting.get():
        prepare(with_search=method != "exact", with_sharing=bool(problem.shared_delays))
    return run_solvers(
        problem,
        None if method == "exact" else genetic,
        prove=method != "ga",
        seed=seed,
        start=start,
        node_limit=node_limit,
        stop=stop,
        observer=observer,
    )


def warm_up() -> None:
    """Compile the solvers, or load them from the cache, ahead of the first ``solve``."""
    _compile(with_search=True)


def prepare(*, with_search: bool = False, with_sharing: bool = False) -> None:
    """As ``warm_up``, for the proof and whatever else is named."""
    _compile(with_search=with_search)
    if with_sharing:
        _compile_sharing()


@functools.cache
def _compile(*, with_search: bool) -> None:
    """Solve a tiny problem that has to branch, and so calls every kernel."""
    from olas_core.solver.pipeline import run_solvers

    part = Component("", 1.0, (Offer("", 0.0, Distribution({1: 0.5, 5: 0.3, 9: 0.2})),))
    problem = Problem((part,) * 4, 1.0, on_time_target=0.45)
    run_solvers(problem, None, prove=True)
    if with_search:
        run_solvers(problem, GeneticSettings(generations=30), prove=False)


@functools.cache
def _compile_sharing() -> None:
    from olas_core.solver.pipeline import run_solvers

    part = Component("", 1.0, (Offer("S", 0.0, Distribution({1: 0.5, 5: 0.3, 9: 0.2})),))
    run_solvers(Problem((part,) * 3, 1.0, shared_delays=0.5), None, prove=True)
