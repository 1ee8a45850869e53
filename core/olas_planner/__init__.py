"""Files in, plans out: the planner without its window.

The names in ``__all__`` are the public API; submodules are internal and may change.
"""

from olas_planner.base.atomic import SaveError
from olas_planner.base.faults import InputError
from olas_planner.base.windows_runtime import lend_cpp_runtime
from olas_planner.library import Outcome, negotiate, plan, read, replan

__all__ = ["InputError", "Outcome", "SaveError", "negotiate", "plan", "read", "replan"]

lend_cpp_runtime()
