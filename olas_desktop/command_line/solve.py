"""``olas solve``: the plan as text or JSON, and as a workbook."""

from __future__ import annotations

import argparse
import json
import math

from olas_core import TimeLimit
from olas_core.genetic_settings import GeneticSettings
from olas_desktop.command_line.console import print_faults, stop_on_interrupt
from olas_desktop.command_line.text import paragraph, table_text
from olas_desktop.planning import RunOptions, make_plan
from olas_desktop.report.plan import PlanReport
from olas_desktop.report.plan_lines import PlanLine
from olas_desktop.study.study import Study


def run(study: Study, args: argparse.Namespace) -> int:
    options = RunOptions(args.method, GeneticSettings(variant=args.variant), args.seed)
    out_of_time = TimeLimit(math.inf if args.time_limit is None else args.time_limit)
    with stop_on_interrupt() as interrupted:
        report = make_plan(study, options, lambda: interrupted() or out_of_time())
        if args.output:
            from olas_desktop.export.results import export_results
            from olas_desktop.report.evidence import evidence_tables

            export_results(args.output, report, evidence_tables(study, report.result, interrupted))
    if args.json:
        print(json.dumps(_as_json(report), indent=2, allow_nan=False))
        return 0
    sections = (
        paragraph(report.headline),
        table_text(report.policies, without=("Description", "Price taken")),
        table_text(report.comparison, without=("What it is",)),
        paragraph(report.caveat),
        *([f"Written to {args.output}"] if args.output else []),
    )
    print("\n\n".join(sections), flush=True)
    print_faults(report.warnings)
    return 0


def _as_json(report: PlanReport) -> dict[str, object]:
    study, result, cost = report.study, report.result, report.result.cost
    rows = study.delivery_rows
    return {
        "cost": {
            "total": cost.total,
            "purchase": cost.purchase,
            "holding": cost.holding,
            "backlog": cost.backlog,
        },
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
        "warnings": [str(warning) for warning in report.warnings],
        "plan": [_line_as_json(line) for line in report.lines],
        "comparison": {
            each.kind: {
                "total": each.cost.total,
                "on_time_probability": each.cost.on_time_probability,
            }
            for each in report.strategies
        },
        "deliveries": {
            "rows": rows.total,
            "usable": rows.usable,
            "items": rows.items,
            "left_out": dict(rows.reasons),
        },
    }


def _line_as_json(line: PlanLine) -> dict[str, object]:
    releases = [day.isoformat() for day in line.releases]
    return {
        "component": line.component.name,
        "supplier": line.offer.supplier,
        "policy": line.offer.policy,
        "planned_lead_time": line.planned,
        "release_date": releases[0] if releases else None,
        "release_dates": releases,
        "price": line.offer.price,
        "price_note": line.facts.price_note,
        "quoted_lead_time": line.offer.quoted_lead_time,
        "caution": line.caution,
    }
