"""How much the guess at the backlog cost matters."""

from __future__ import annotations

from olas_core.analysis.sensitivity import Limit, Sensitivity, WrongGuess
from olas_core.analysis.variations import changed_offers
from olas_planner.base.formatting import money
from olas_planner.base.table import Field, Marked, Style, build_table
from olas_planner.report.negotiation.answer import (
    ON_TIME,
    PROOF,
    Answer,
    moves,
    per_product,
    proof_cell,
    settled,
)
from olas_planner.study.study import Study
from olas_planner.workbook.column import Name

_BACKLOG = Field(Name.BACKLOG_COST, Style.MONEY, "Of one product that is one period late.")
_GUESS_FIELDS = (
    _BACKLOG,
    Field("Offers to change", Style.COUNT, "How many parts are then best bought elsewhere."),
    Field("Loss, same suppliers", Style.MONEY, "If you keep the offers and re-time the orders."),
    Field("Loss, same plan", Style.MONEY, "If you change nothing."),
    ON_TIME,
    PROOF,
)
_NOTE = "What you lose per product if this is the true backlog cost."


def backlog_answer(study: Study, found: Sensitivity) -> Answer[Sensitivity]:
    own = study.problem.backlog_cost
    guesses = build_table(
        "If the backlog cost is wrong",
        _GUESS_FIELDS,
        (
            (
                Marked(guess.backlog_cost, "best" if guess.backlog_cost == own else None),
                len(changed_offers(found.best.plan, guess.best.plan)),
                *losses(guess),
                guess.best.cost.on_time_probability,
                proof_cell(guess.best.proved and guess.retimed.proved),
            )
            for guess in found.guesses
        ),
        _NOTE,
    )
    limits = build_table(
        "Backlog cost range",
        (Field("Point"), _BACKLOG, Field("Beyond it")),
        (
            ("Lowest", found.low.backlog_cost, _beyond(study, found, found.low)),
            ("Your figure", study.problem.backlog_cost, ""),
            ("Highest", found.high.backlog_cost, _beyond(study, found, found.high)),
        ),
        "The chosen suppliers and policies stay best throughout; their lead times may change.",
    )
    return Answer(found, _headline(study, found), (guesses, limits), found.complete, found.exact)


def losses(guess: WrongGuess) -> tuple[float, float]:
    """Per product, by keeping the chosen offers, and by keeping the whole plan."""
    best = guess.best.total
    return settled(guess.retimed.total - best, best), settled(guess.unchanged - best, best)


def consequences(study: Study, found: Sensitivity) -> str:
    """What happens beyond the range, and how little or much a wrong guess costs."""
    sentences = [
        f"{side} {money(limit.backlog_cost)}, move {moves(study, found.best.plan, limit.beyond)}."
        for side, limit in (("Below", found.low), ("Above", found.high))
        if limit.beyond
    ]
    own = study.problem.backlog_cost
    lost = [losses(each)[1] for each in found.guesses if each.backlog_cost in (own / 2, own * 2)]
    if len(lost) == 2:
        # The loss is convex in the backlog cost, so it is greatest at an end.
        loss = f"at most {per_product(study, max(lost))}" if max(lost) else "nothing"
        sentences.append(f"If the truth is half to twice your figure, the plan loses {loss}.")
    return " ".join(sentences)


def _beyond(study: Study, found: Sensitivity, limit: Limit) -> str:
    if limit.beyond is None:
        return "The search ended here; the range may be wider."
    return f"Move {moves(study, found.best.plan, limit.beyond)}."


def _headline(study: Study, found: Sensitivity) -> str:
    own = study.problem.backlog_cost
    unit = f"{study.currency} per product and {study.calendar.unit(1)}".strip()
    if not any(sum(map(part.allows, part.offers)) > 1 for part in study.problem.components):
        return (
            f"No part has a choice of offer, so the backlog cost of {money(own)} {unit} decides "
            "only the lead times."
        )
    low, high = money(found.low.backlog_cost), money(found.high.backlog_cost)
    span = f"from {low} to {high} {unit}"
    if not (found.low.beyond and found.high.beyond):
        side = "higher" if found.low.beyond else "lower" if found.high.beyond else "wider"
        span += f", and perhaps {side}"
    stay = "stay best" if found.exact else "seem to stay best"
    return f"The chosen suppliers {stay} for any backlog cost {span}. Your figure is {money(own)}."
