"""The evidence behind a plan, as the tables that an export carries."""

from __future__ import annotations

from olas_core import Result
from olas_core.stopping import StepObserver, StoppingRule, never
from olas_desktop.report.evidence_offers import offers_table, thin_data_flag
from olas_desktop.report.table import Table
from olas_desktop.study.study import Study

__all__ = ["evidence_tables", "thin_data_flag"]


def evidence_tables(
    study: Study, result: Result, stop: StoppingRule = never, on_step: StepObserver | None = None
) -> tuple[Table, ...]:
    """Empty where no lead time rests on past orders."""
    if not any(history.deliveries or history.open_ages for history in study.histories):
        return ()
    return (offers_table(study, result.plan),)
