"""How much the guess at the backlog cost matters."""

from __future__ import annotations

from olas_core.analysis.sensitivity import Limit, Sensitivity, WrongGuess
from olas_core.analysis.variations import changed_offers
from olas_desktop.report.formatting import money
from olas_desktop.report.negotiation.answer import (
    ON_TIME,
    PROOF,
    Answer,
    build_table,
    moves,
    proof_cell,
    settled,
)
from olas_desktop.report.table import Field, Style
from olas_desktop.study.study import Study

_BACKLOG = Field("Backlog cost", Style.MONEY, "Of one product that is one period late.")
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
    guesses = build_table(
        "If the backlog cost is wrong",
        _GUESS_FIELDS,
        (
            (
                guess.backlog_cost,
                len(changed_offers(found.best.plan, guess.best.plan)),
                *losses(guess),
                guess.best.cost.on_time_probability,
                proof_cell(guess.best.proved and guess.retimed.proved),
            )
            for guess in found.guesses
        ),
        _NOTE,
        {
            (row, _BACKLOG): "best"
            for row, guess in enumerate(found.guesses)
            if guess.backlog_cost == study.problem.backlog_cost
        },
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


def limits_sentence(study: Study, found: Sensitivity) -> str:
    return " ".join(
        f"{side} {money(limit.backlog_cost)}, move {moves(study, found.best.plan, limit.beyond)}."
        for side, limit in (("Below", found.low), ("Above", found.high))
        if limit.beyond
    )


def _beyond(study: Study, found: Sensitivity, limit: Limit) -> str:
    if limit.beyond is None:
        return "The search ended here; the range may be wider."
    return f"Move {moves(study, found.best.plan, limit.beyond)}."


def _headline(study: Study, found: Sensitivity) -> str:
    low, high = money(found.low.backlog_cost), money(found.high.backlog_cost, study.currency)
    low += "" if found.low.beyond else " or less"
    high += "" if found.high.beyond else " or more"
    about = "" if found.exact else "about "
    return (
        f"The chosen suppliers stay best for any backlog cost from {about}"
        f"{low} to {high} per product and {study.calendar.unit(1)}. "
        f"Your figure is {money(study.problem.backlog_cost)}."
    )
