"""Lead-time distributions estimated from delivery histories."""

from olas_core.estimation.estimator import Estimator, Method, estimate

__all__ = ["Estimator", "Method", "estimate"]
