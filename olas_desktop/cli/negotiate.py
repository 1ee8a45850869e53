"""``olas negotiate``: break-even prices as text or JSON, and every answer as a workbook."""

from __future__ import annotations

import argparse
import json
from collections.abc import Iterator
from contextlib import contextmanager

from tqdm import tqdm

from olas_core.analysis.break_even import OfferRanking
from olas_core.watch import Watch
from olas_desktop.cli.console import fault_text, print_faults
from olas_desktop.cli.text import paragraph, table_text
from olas_planner.report.negotiation.answer import DESCRIPTION, Answer, own_amount, own_currency
from olas_planner.report.negotiation.prices import as_quoted
from olas_planner.report.negotiation.questions import Negotiation
from olas_planner.study.study import Study


def run(study: Study, args: argparse.Namespace) -> int:
    negotiation = Negotiation(study)
    with _progress_bar() as watch:
        prices = negotiation.prices(watch)
        if args.output:
            from olas_planner.export.results import export_tables
            from olas_planner.report.scenarios import scenario_sheets

            tables = (*negotiation.all_sheets(watch), *scenario_sheets(study, watch))
            export_tables(args.output, study.document, tables)
    if args.json:
        print(json.dumps(_as_json(study, prices), indent=2, allow_nan=False))
        return 0
    (table,) = prices.sheets
    sections = (
        paragraph(prices.headline),
        table_text(table.without(DESCRIPTION)),
        paragraph(table.note),
        *([f"Written to {args.output}"] if args.output else []),
    )
    print("\n\n".join(sections), flush=True)
    print_faults(study.warnings)
    return 0


@contextmanager
def _progress_bar() -> Iterator[Watch]:
    """On standard error, and only if that is a terminal."""
    with tqdm(total=1.0, disable=None, leave=False, bar_format="{l_bar}{bar}| {elapsed}") as bar:

        def show(activity: str, share: float | None) -> None:
            bar.set_description(activity, refresh=False)
            bar.update((share or 0.0) - bar.n)

        yield Watch(show=show)


def _as_json(study: Study, prices: Answer[OfferRanking]) -> dict[str, object]:
    best = prices.found.best
    return {
        "offers": [
            {
                "component": component.name,
                "supplier": offer.supplier,
                "policy": offer.policy,
                "price": price,
                "break_even_price": break_even,
                "price_unit": unit,
                "currency": own_currency(study, key),
                "landed_cost": offer.price,
                "chosen": choice.offer == found.offer,
                "excluded": offer.excluded,
                "exact": found.exact,
                "may_be_off_by": own_amount(study, key, found.doubt) * unit,
                "obstacle": found.obstacle,
            }
            for component, choice, break_evens in zip(
                study.problem.components, best.plan, prices.found.break_evens, strict=True
            )
            for offer, found in zip(component.offers, break_evens, strict=True)
            for key, (price, break_even, unit) in [
                ((found.component, found.offer), as_quoted(study, found))
            ]
        ],
        "total": best.total,
        "exact": prices.exact,
        "currency": study.currency,
        "headline": prices.headline,
        "warnings": [fault_text(warning) for warning in study.warnings],
    }
