"""``olas solve``: the plan as text or JSON, and as a workbook."""

from __future__ import annotations

import argparse
import json
import math
import sys
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

from olas_core import Evaluation, TimeLimit
from olas_core.genetic_settings import GeneticSettings
from olas_core.stopping import StoppingRule
from olas_desktop.cli.console import fault_text, print_faults, stop_on_interrupt
from olas_desktop.cli.text import paragraph, table_text
from olas_planner.base.faults import Fault, naming_options
from olas_planner.planning import RunOptions, make_plan
from olas_planner.report.plan.costs import MEANING, broken_rule
from olas_planner.report.plan.lines import PlanLine
from olas_planner.report.plan.orders import DESCRIPTION, PRICE_TAKEN
from olas_planner.report.plan.records import REMEDY
from olas_planner.report.plan.report import PlanReport
from olas_planner.study.study import Study

_MOST_ROWS = 10


def run(study: Study, args: argparse.Namespace) -> int:
    options = RunOptions(args.method, GeneticSettings(variant=args.variant), args.seed)
    time_limit = math.inf if args.time_limit is None else args.time_limit
    out_of_time = TimeLimit(time_limit)
    with stop_on_interrupt() as interrupted:
        report = make_plan(study, options, lambda: interrupted() or out_of_time())
        if args.output:
            _export(args.output, report, interrupted, time_limit)
    warnings = naming_options(report.warnings)
    if args.json:
        print(json.dumps(_as_json(report, warnings), indent=2, allow_nan=False))
        return 0
    print("\n\n".join(_sections(report)))
    if args.output:
        print(f"\nWritten to {args.output}")
    sys.stdout.flush()
    print_faults(warnings)
    return 0


def _export(path: Path, report: PlanReport, stop: StoppingRule, time_limit: float) -> None:
    from olas_core.watch import Watch
    from olas_planner.export.analyses import PATIENCE_SECONDS, analysis_tables
    from olas_planner.export.results import export_results

    seconds = min(PATIENCE_SECONDS, time_limit)
    export_results(path, report, analysis_tables(report, Watch(stop=stop), seconds=seconds))


def _sections(report: PlanReport) -> Iterator[str]:
    yield paragraph(report.headline)
    has_price_list = any(line.facts.row is not None for line in report.lines)
    wordy = (DESCRIPTION,) if has_price_list else (DESCRIPTION, PRICE_TAKEN)
    yield table_text(report.policies.without(*wordy))
    yield table_text(report.comparison.without(MEANING))
    if rows := report.left_out.rows:
        shown = table_text(replace(report.left_out, rows=rows[:_MOST_ROWS]).without(REMEDY))
        more = len(rows) - _MOST_ROWS
        yield shown + (f"\nAnd {more:,} more, which -o and --json list." if more > 0 else "")
    yield paragraph(report.caveat)


def _as_json(report: PlanReport, warnings: Sequence[Fault]) -> dict[str, object]:
    study, result, cost = report.study, report.result, report.result.cost
    rows = study.delivery_rows
    return {
        "cost": _cost_as_json(cost),
        "lower_bound": result.lower_bound,
        "optimal": result.optimal,
        "gap": result.gap,
        "ending": result.ending,
        "on_time_probability": cost.on_time_probability,
        "expected_delay": cost.expected_delay,
        "seconds": result.seconds,
        "currency": study.currency,
        "period": study.calendar.period,
        "headline": report.headline,
        "warnings": [fault_text(warning) for warning in warnings],
        "plan": [_line_as_json(line, report.today) for line in report.lines],
        "comparison": {
            each.kind: {
                **_cost_as_json(each.cost),
                "on_time_probability": each.cost.on_time_probability,
                "broken_rule": broken_rule(study, each) or None,
            }
            for each in report.strategies
        },
        "decomposition_bound": report.decomposition_bound,
        "deliveries": {
            "rows": rows.total,
            "usable": rows.usable,
            "items": rows.items,
            "left_out": dict(rows.reasons),
            "rows_left_out": [
                {"file": row.file, "sheet": row.sheet, "cell": row.cell, "cause": row.cause}
                for row in study.left_out
            ],
        },
    }


def _cost_as_json(cost: Evaluation) -> dict[str, float]:
    return {name: getattr(cost, name) for name in ("total", "purchase", "holding", "backlog")}


def _line_as_json(line: PlanLine, today: date) -> dict[str, object]:
    releases = [day.isoformat() for day in line.releases]
    return {
        "component": line.component.name,
        "supplier": line.offer.supplier,
        "policy": line.offer.policy,
        "planned_lead_time": line.planned,
        "release_date": releases[0] if releases else None,
        "release_dates": releases,
        "release_date_passed": line.is_overdue(today),
        "price": line.offer.price,
        "price_note": line.facts.price_note,
        "quoted_lead_time": line.offer.quoted_lead_time,
        "caution": line.caution,
    }
