"""What ``solve`` and ``replan`` share: their solver's options, and the files that they write."""

from __future__ import annotations

import argparse
import math
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from olas_core import TimeLimit
from olas_core.genetic_settings import GeneticSettings
from olas_core.stopping import StoppingRule
from olas_core.watch import Watch
from olas_planner.base.atomic import SaveError
from olas_planner.export.selection import ALL_OF_THE_PLAN, PATIENCE_SECONDS, Selection
from olas_planner.planning import RunOptions

if TYPE_CHECKING:
    from olas_planner.report.purchase_orders import PurchaseOrder


def run_options(args: argparse.Namespace, stop: StoppingRule) -> tuple[RunOptions, StoppingRule]:
    """The time limit starts now."""
    out_of_time = TimeLimit(math.inf if args.time_limit is None else args.time_limit)
    options = RunOptions(args.method, GeneticSettings(variant=args.variant), args.seed)
    return options, lambda: stop() or out_of_time()


def write_orders(args: argparse.Namespace, orders: Sequence[PurchaseOrder]) -> list[str]:
    """Returns what to tell the user."""
    from olas_planner.export.orders import export_by_supplier, export_csv

    paths = export_by_supplier(args.orders, orders) if args.orders else []
    if args.csv:
        export_csv(args.csv, orders)
    return [f"Written to {path}" for path in (*paths, args.csv) if path]


def write_workbook(
    args: argparse.Namespace, short: Selection, stop: StoppingRule, *, update: bool
) -> list[str]:
    """``-o`` or ``--update``, if it was given. Returns what to tell the user."""
    if not (args.update if update else args.output):
        return []
    is_long = args.sheets == "all" or not (args.sheets or update or short.week)
    selection = replace(
        short,
        wanted=short.wanted | ALL_OF_THE_PLAN if is_long else short.wanted,
        seconds=min(PATIENCE_SECONDS, math.inf if args.time_limit is None else args.time_limit),
    )
    if not update:
        from olas_planner.export.results import export_selection

        export_selection(args.output, selection, Watch(stop))
        return [f"Written to {args.output}"]
    from olas_planner.export.update import saving

    saved = saving.update(selection.study.document, selection)
    return [*saved.notes, f"Written to {saved.path}"]


def require_dates(args: argparse.Namespace, has_dates: bool) -> None:
    if (args.orders or args.csv) and not has_dates:
        remedy = 'List them in Demand, or give --set "Due date=…".'
        raise SaveError("There are no orders to write without a due date.", remedy)
