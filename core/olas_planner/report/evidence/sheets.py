"""The evidence behind a plan, as the tables that an export carries."""

from __future__ import annotations

from collections.abc import Collection
from contextlib import suppress

from olas_core import Result
from olas_core.watch import UNWATCHED, Cancelled, Watch
from olas_planner.base.table import Table
from olas_planner.evidence.backtest import replay
from olas_planner.evidence.firmness import redrawn_plans, varying_offers
from olas_planner.report.evidence import backtest, firmness
from olas_planner.report.evidence.offers import offers_table
from olas_planner.report.evidence.scorecard import scorecard_table
from olas_planner.study.study import Study

TITLES = (
    *("Evidence by offer", "Supplier scorecard", backtest.TITLE, "Backtest of kits"),
    *(firmness.TITLE, "Simulation"),
)
MOST_RESAMPLED = 600
"""Offers. With more, resampling would hold up every export; the Evidence page still does it."""


def evidence_sheets(
    study: Study, result: Result, watch: Watch = UNWATCHED, *, without: Collection[str] = ()
) -> tuple[Table, ...]:
    """Empty where there are no past orders; once stopped, just the tables that are complete.

    ``without`` names the tables that the caller already has.
    """
    if not any(history.deliveries or history.open_ages for history in study.histories):
        return ()
    tables = [offers_table(study, result.plan), scorecard_table(study)]
    with suppress(Cancelled):
        if backtest.TITLE not in without and (found := replay(study, watch)):
            tables.append(backtest.backtest_table(found, study.calendar.unit()))
            tables += [backtest.kits_table(found, study.calendar.unit())] * bool(found.kits)
        if firmness.TITLE not in without:
            few = len(varying_offers(study)) <= MOST_RESAMPLED
            runs = redrawn_plans(study, result.plan, watch) if few else []
            tables.append(firmness.firmness_table(study, result.plan, runs))
    return tuple(table for table in tables if table.title not in without)
