"""Whom to replace first."""

from __future__ import annotations

from olas_core import Plan
from olas_core.analysis.replacement import Replacement, Replacements
from olas_core.analysis.resolving import is_cheaper
from olas_core.analysis.variations import changed_offers
from olas_planner.base.formatting import counted, money
from olas_planner.base.table import Entry, Field, Style, Table, build_table
from olas_planner.report.negotiation.answer import (
    COMPONENT,
    DESCRIPTION,
    ON_TIME,
    PROOF,
    Answer,
    offer_label,
    part_label,
    per_product,
    proof_cell,
    settled,
)
from olas_planner.study.study import Study

NO_CURRENT_PLAN = (
    "Say whom you buy from today, under Current supplier on the Components sheet, "
    "to see whom to replace first."
)
_MOVE = (COMPONENT, DESCRIPTION, Field("From"), Field("To"))
_SAVING = Field("Saving", Style.MONEY, "Per product, after the switching cost.")
_MOST_OF_IT = 0.8


def replacements_answer(study: Study, today: Plan, found: Replacements) -> Answer[Replacements]:
    ignored = (
        " Today's suppliers cannot meet the on-time target, so it is left aside here."
        if found.target_ignored
        else ""
    )
    singles = build_table(
        "Single replacements",
        (*_MOVE, _SAVING, Field("Switching cost", Style.MONEY, "Per product."), ON_TIME, PROOF),
        (
            (
                *_move(study, today, each),
                settled(each.saving, each.cost.total),
                study.problem.components[each.component].offers[each.offer].switching_cost or None,
                each.cost.on_time_probability,
                proof_cell(each.exact),
            )
            for each in found.singles
        ),
        "Each replacement on its own, against today's suppliers at their best lead times."
        + ignored,
    )
    exact = found.retimed.proved and found.best.proved
    exact &= all(each.exact for each in (*found.singles, *found.turns))
    tables = (_turns_table(study, today, found, ignored), singles)
    return Answer(found, _headline(study, today, found), tables, found.complete, exact)


def _move(study: Study, today: Plan, move: Replacement) -> tuple[str, str, str, str]:
    part = study.problem.components[move.component]
    old, new = offer_label(part, today[move.component].offer), offer_label(part, move.offer)
    return part.name, study.descriptions[move.component], old, new


def _turns_table(study: Study, today: Plan, found: Replacements, ignored: str) -> Table:
    start, best = found.retimed, found.best
    rows: list[tuple[Entry, ...]] = [
        (
            step,
            *_move(study, today, turn),
            turn.saving,
            start.total - turn.cost.total,
            turn.cost.on_time_probability,
            proof_cell(turn.exact),
        )
        for step, turn in enumerate(found.turns, 1)
    ]
    reached = found.turns[-1].cost.total if found.turns else start.total
    note = "The best replacements in order. Savings are per product, on top of re-timing."
    if found.shortlist:
        note += f" Each step after the first is the best of the {found.shortlist} likeliest parts."
    if is_cheaper(best.total, reached):
        changes = counted(len(changed_offers(today, best.plan)), "replacement")
        note += f" The best plan, with {changes}, saves {money(start.total - best.total)}."
    fields = (
        Field("Step", Style.COUNT),
        *_MOVE,
        _SAVING,
        Field("Saving so far", Style.MONEY, "Of this step and those before it."),
        ON_TIME,
        PROOF,
    )
    return build_table("Replace in turn", fields, rows, note + ignored)


def _headline(study: Study, today: Plan, found: Replacements) -> str:
    retiming = settled(found.today.total - found.retimed.total, found.today.total)
    if retiming > 0:
        opening = f"Re-timing today's orders saves {per_product(study, retiming)}."
    elif retiming < 0:
        opening = (
            "Keeping to your target, pins and release dates with today's suppliers costs "
            f"{per_product(study, -retiming)} more than today."
        )
    else:
        opening = "Today's orders are timed as well as they can be."
    if not found.turns:
        return f"{opening} No single replacement saves anything." if found.complete else opening
    first = found.turns[0]
    _, _, old, new = _move(study, today, first)
    sentence = (
        f"{opening} The best replacement saves a further {money(first.saving)}: {new} in place of "
        f"{old} for {part_label(study, first.component)}."
    )
    whole = found.retimed.total - found.best.total
    for count, turn in enumerate(found.turns, 1):
        if 1 < count < len(found.turns) and (
            found.retimed.total - turn.cost.total >= _MOST_OF_IT * whole > first.saving
        ):
            saved = found.retimed.total - turn.cost.total
            return f"{sentence} The best {count} save {money(saved)} of a possible {money(whole)}."
    return sentence
