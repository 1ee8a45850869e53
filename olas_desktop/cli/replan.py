"""``olas replan``: this week's actions as text or JSON, and as a workbook."""

from __future__ import annotations

import argparse
import json
import sys
from collections.abc import Iterator

from olas_core.watch import Watch
from olas_desktop.cli.console import fault_text, print_faults, print_notes, stop_on_interrupt
from olas_desktop.cli.results import run_options, write_orders, write_workbook
from olas_desktop.cli.solve import cost_as_json
from olas_desktop.cli.text import paragraph, table_text
from olas_planner.base.formatting import counted
from olas_planner.export.selection import Selection, Sheets
from olas_planner.planning import make_week
from olas_planner.replanning.marking import numbered, with_placed, with_received
from olas_planner.report.plan.orders import DESCRIPTION
from olas_planner.report.week.builds import promise
from olas_planner.report.week.report import WeekReport
from olas_planner.study.build import build_study
from olas_planner.study.study import Study


def run(study: Study, args: argparse.Namespace) -> int:
    if args.received:
        study = build_study(with_received(study, numbered(study, args.received)).document)
    with stop_on_interrupt() as interrupted:
        options, stop = run_options(args, interrupted)
        report = make_week(study, options, Watch(stop))
        selection = Selection(study, Sheets.WEEK, week=report)
        told = write_workbook(args, selection, interrupted, update=False)
        told += write_orders(args, report.purchase_orders) if args.orders or args.csv else []
        if args.placed is not None and (orders := report.week.to_release):
            after = build_study(with_placed(study, orders, args.placed).document)
            selection = Selection(after, Sheets.WEEK, week=make_week(after, options, Watch(stop)))
            told.append(f"Recorded {counted(len(orders), 'order')} as placed.")
        told += write_workbook(args, selection, interrupted, update=True)
    if args.json:
        print(json.dumps(_as_json(report), allow_nan=False, indent=2))
        print_notes(told, sys.stderr)
        return 0
    print("\n\n".join(_sections(report)), end="\n\n" if told else "\n")
    print_notes(told, sys.stdout)
    print_faults(report.week.warnings)
    return 0


def _sections(report: WeekReport) -> Iterator[str]:
    yield paragraph(report.headline)
    for table in (report.release, report.chase, report.builds):
        if table.rows:
            yield table_text(table.without(DESCRIPTION))
    if report.later:
        yield f"-o and --json list {counted(len(report.later), 'later order')}."


def _as_json(report: WeekReport) -> dict[str, object]:
    week, study = report.week, report.week.study
    parts = study.problem.components
    return {
        "today": study.today.isoformat(),
        "headline": report.headline,
        "currency": study.currency,
        "period": study.calendar.period,
        "shared_delays": study.problem.shared_delays,
        "builds": [
            {
                "product": build.product,
                "due_date": build.due.isoformat(),
                "quantity": build.quantity,
                "on_time_probability": build.on_time_probability,
                "expected_delay": build.expected_delay,
                "cost": cost_as_json(build.result.cost),
                "optimal": build.result.optimal,
                "lower_bound": build.result.lower_bound,
                "promise_90": promise(study, build, 0.9).isoformat(),
                "promise_95": promise(study, build, 0.95).isoformat(),
                "held_up_by": (weakest := build.weakest) and parts[weakest.lot.part].name,
            }
            for build in week.builds
        ],
        "actions": [
            {
                "action": action.kind,
                "component": parts[action.lot.part].name,
                "supplier": action.supplier,
                "policy": action.policy,
                "quantity": action.quantity,
                "release_date": action.release and action.release.isoformat(),
                "due_date": action.due.isoformat(),
                "product": build.product,
                "needed": action.lot.units,
                "this_week": action.is_now,
            }
            for build in week.builds
            for action in build.actions
        ],
        "balance": [
            {"component": part.name, **units._asdict()}
            for part, units in zip(parts, week.balances, strict=True)
        ],
        "warnings": [fault_text(warning) for warning in week.warnings],
    }
