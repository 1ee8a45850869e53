"""The evidence behind a plan, as the tables that an export carries."""

from __future__ import annotations

from collections.abc import Collection
from contextlib import suppress

from olas_core import Result
from olas_core.stopping import StepObserver, StoppingRule, never
from olas_core.watch import Cancelled
from olas_planner.base.table import Table
from olas_planner.report.evidence import backtest, stability
from olas_planner.report.evidence.offers import offers_table
from olas_planner.report.evidence.scorecard import scorecard_table
from olas_planner.study.study import Study

MOST_RESAMPLED = 600
"""Offers. With more, resampling would hold up every export; the Evidence page still does it."""


def evidence_tables(
    study: Study,
    result: Result,
    stop: StoppingRule = never,
    on_step: StepObserver | None = None,
    *,
    without: Collection[str] = (),
) -> tuple[Table, ...]:
    """Empty where there are no past orders; once stopped, just the tables that are complete.

    ``without`` names the tables that the caller already has.
    """
    if not any(history.deliveries or history.open_ages for history in study.histories):
        return ()
    tables = [offers_table(study, result.plan), scorecard_table(study)]
    with suppress(Cancelled):
        if backtest.TITLE not in without and (found := backtest.backtest(study, stop)):
            tables.append(found.table)
        if stability.TITLE not in without:
            firmness = stability.check_stability(
                study, result.plan, stop, on_step, most_offers=MOST_RESAMPLED
            )
            tables.append(firmness.table)
    return tuple(table for table in tables if table.title not in without)
