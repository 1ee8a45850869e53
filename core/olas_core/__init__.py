"""Supplier choice and planned lead times for a one-level assembly with random lead times.

The names in ``__all__`` are the public API; submodules are internal and may change.
"""

from olas_core.analysis.blame import who_hurts
from olas_core.analysis.break_even import rank_offers
from olas_core.analysis.frontier import service_frontier
from olas_core.analysis.guarantee import value_guarantees
from olas_core.analysis.replacement import rank_replacements
from olas_core.analysis.rules import cost_of_rules
from olas_core.analysis.sensitivity import backlog_sensitivity
from olas_core.cost import Evaluation, evaluate
from olas_core.distribution import Distribution
from olas_core.estimation import estimate
from olas_core.genetic_settings import GeneticSettings
from olas_core.history import History
from olas_core.problem import Choice, Component, Offer, Plan, Problem, Product
from olas_core.result import Progress, Result
from olas_core.simulation import simulate
from olas_core.solving import solve, warm_up
from olas_core.stopping import TimeLimit
from olas_core.watch import Cancelled, Watch

__all__ = [
    "Cancelled",
    "Choice",
    "Component",
    "Distribution",
    "Evaluation",
    "GeneticSettings",
    "History",
    "Offer",
    "Plan",
    "Problem",
    "Product",
    "Progress",
    "Result",
    "TimeLimit",
    "Watch",
    "backlog_sensitivity",
    "cost_of_rules",
    "estimate",
    "evaluate",
    "rank_offers",
    "rank_replacements",
    "service_frontier",
    "simulate",
    "solve",
    "value_guarantees",
    "warm_up",
    "who_hurts",
]
