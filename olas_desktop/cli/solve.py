"""``olas solve``: the plan as text or JSON, and as a workbook."""

from __future__ import annotations

import argparse
import json
import sys
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from olas_core import Evaluation
from olas_desktop.cli.console import fault_text, print_faults, print_notes, stop_on_interrupt
from olas_desktop.cli.results import require_dates, run_options, write_orders, write_workbook
from olas_desktop.cli.text import paragraph, table_text
from olas_planner.base.faults import Fault, naming_options
from olas_planner.export.selection import Selection, Sheets
from olas_planner.planning import make_plan
from olas_planner.report.plan.changes import TITLE as CHANGES
from olas_planner.report.plan.costs import MEANING, broken_rule
from olas_planner.report.plan.lines import PlanLine
from olas_planner.report.plan.orders import DESCRIPTION, PRICE_TAKEN
from olas_planner.report.plan.records import REMEDY
from olas_planner.report.plan.report import PlanReport
from olas_planner.study.study import Study

_MOST_ROWS = 10


def run(study: Study, args: argparse.Namespace) -> int:
    require_dates(args, bool(study.demand))
    with stop_on_interrupt() as interrupted:
        report = make_plan(study, *run_options(args, interrupted))
        selection = Selection(study, Sheets.PLAN, report)
        told = write_workbook(args, selection, interrupted, update=False)
        told += write_orders(args, report.purchase_orders) if args.orders or args.csv else []
        told += write_workbook(args, selection, interrupted, update=True)
    warnings = naming_options(report.warnings)
    if args.json:
        print(json.dumps(_as_json(report, warnings), indent=2, allow_nan=False))
        print_notes(told if args.update or args.orders else [], sys.stderr)
        return 0
    print("\n\n".join(_sections(report)), end="\n\n" if told else "\n")
    print_notes(told, sys.stdout)
    print_faults(warnings)
    return 0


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
    if changes := [table for table in report.details if table.title == CHANGES]:
        yield table_text(changes[0])
    yield from map(paragraph, filter(None, (report.caveat, report.within_history_sentence)))


def _as_json(report: PlanReport, warnings: Sequence[Fault]) -> dict[str, object]:
    study, result, cost = report.study, report.result, report.result.cost
    rows = study.delivery_rows
    return {
        "cost": cost_as_json(cost),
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
                **cost_as_json(each.cost),
                "on_time_probability": each.cost.on_time_probability,
                "broken_rule": broken_rule(study, each) or None,
            }
            for each in report.strategies
        },
        "products": [
            {
                "product": each.name or study.product,
                "cost": cost_as_json(own),
                "on_time_probability": own.on_time_probability,
                "expected_delay": own.expected_delay,
            }
            for each, own in zip(study.problem.assemblies, cost.by_assembly, strict=True)
        ],
        "shared_delays": study.problem.shared_delays,
        "imports": [
            {
                "file": table.file,
                "sheet": table.sheet,
                "read_as": table.read_as or None,
                "columns": {each.header: each.used_as or None for each in table.columns},
            }
            for table in study.document.imports
        ],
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


def cost_as_json(cost: Evaluation) -> dict[str, float]:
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
        "quoted_lead_time": line.facts.quote,
        "caution": line.caution,
    }
