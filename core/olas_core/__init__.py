"""Supplier choice and planned lead times for a one-level assembly with random lead times.

The names in ``__all__`` are the public API; submodules are internal and may change.
"""

from olas_core.cost import Evaluation, evaluate
from olas_core.distribution import Distribution
from olas_core.genetic_settings import GeneticSettings
from olas_core.problem import Choice, Component, Offer, Plan, Problem
from olas_core.result import Progress, Result
from olas_core.solving import solve, warm_up
from olas_core.stopping import TimeLimit

__all__ = [
    "Choice",
    "Component",
    "Distribution",
    "Evaluation",
    "GeneticSettings",
    "Offer",
    "Plan",
    "Problem",
    "Progress",
    "Result",
    "TimeLimit",
    "evaluate",
    "solve",
    "warm_up",
]
