"""Which recommendations rest on thin data, or flip when the deliveries are redrawn."""

from __future__ import annotations

from statistics import median

from olas_core import Plan
from olas_core.estimation.resampling import Rerun
from olas_planner.base.formatting import counted, money
from olas_planner.base.table import Entry, Field, Marked, Style, Table, build_table
from olas_planner.evidence.basis import history_of
from olas_planner.evidence.firmness import firmness_of, varying_offers
from olas_planner.report.evidence.offers import caution, thin_data_flag
from olas_planner.study.study import Study
from olas_planner.workbook.column import Name

TITLE = "Firmness of the plan"
FIRM = 0.7
"""A recommendation flips if it is chosen again in fewer than this share of the reruns."""


def firmness_table(study: Study, plan: Plan, runs: list[Rerun]) -> Table:
    """A row per component, the flagged ones first. Without reruns only thin data is flagged."""
    note = "No lead time rests on deliveries, so there is nothing to redraw."
    if runs:
        note = (
            f"The plan was made again {len(runs)} times, each from a random redraw of your past "
            "deliveries. An offer that flips won narrowly, or by luck."
        )
    elif varying_offers(study):
        note = (
            "Only thin data is flagged here. To see which choices flip as well, open Firmness on "
            "the Evidence page and export again."
        )
    fields = (
        Field(Name.COMPONENT),
        Field("Recommended"),
        Field("Deliveries", Style.NUMBER, "Of the recommended offer."),
        Field("Chosen again", Style.PERCENT, "The share of reruns that pick the same offer."),
        Field("Chosen instead", help="The offer that the other reruns pick most often."),
        Field(f"Planned ({study.calendar.unit()})", Style.COUNT),
        Field("Lowest in reruns", Style.COUNT, "Of the planned lead times with this offer."),
        Field("Highest in reruns", Style.COUNT, "Of the planned lead times with this offer."),
        Field("Caution", help=f"Flips: chosen again in under {FIRM:.0%} of the reruns.", kept=True),
    )
    rows = (_row(study, plan, part, runs) for part in range(len(plan)))
    return build_table(TITLE, fields, sorted(rows, key=lambda row: row[-1] == caution("")), note)


def _row(study: Study, plan: Plan, index: int, runs: list[Rerun]) -> tuple[Entry | Marked, ...]:
    part, (chosen, planned) = study.problem.components[index], plan[index]
    names = [", ".join(filter(None, (offer.supplier, offer.policy))) for offer in part.offers]
    kept, rival, lead_times = firmness_of(study, plan, index, runs)
    history = history_of(study, index, chosen)
    flips = "Flips" if kept is not None and kept < FIRM else ""
    return (
        part.name,
        names[chosen],
        history.deliveries if history else None,
        "only offer" if sum(map(part.allows, part.offers)) == 1 else kept,
        "" if rival is None else names[rival],
        planned,
        min(lead_times, default=None),
        max(lead_times, default=None),
        caution("; ".join(filter(None, (thin_data_flag(study, index, chosen), flips)))),
    )


def firmness_headline(study: Study, table: Table, runs: list[Rerun]) -> str:
    doubt = "thin data or a close call"
    if flagged := len(table.marks):
        verb = "rests" if flagged == 1 else "rest"
        text = f"{flagged:,} of {counted(len(table.rows), 'recommendation')} {verb} on {doubt}."
    else:
        text = f"No recommendation rests on {doubt}." if runs else "Nothing is flagged."
    if runs and (saving := median(run.saving for run in runs)):
        amount = money(saving, study.currency)
        text += f" In a typical rerun, changing the plan would save {amount} a product."
    return text
