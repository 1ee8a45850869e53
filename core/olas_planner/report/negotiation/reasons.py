"""Why each offer was chosen over its runner-up, in one sentence."""

from __future__ import annotations

from olas_core.analysis.break_even import OfferRanking
from olas_planner.base.formatting import counted, listed, money
from olas_planner.base.table import Field, Style, build_table
from olas_planner.report.negotiation.answer import (
    COMPONENT,
    DESCRIPTION,
    PROOF,
    Answer,
    offer_label,
    own_currency,
    part_label,
    per_product,
    periods,
    proof_cell,
    settled,
)
from olas_planner.report.negotiation.prices import OBSTACLES, is_exact, price_change
from olas_planner.study.study import Study

_FIELDS = (
    COMPONENT,
    DESCRIPTION,
    Field("Chosen"),
    Field("Runner-up", help="Whom the best plan would use without the chosen offer."),
    Field("Ahead by", Style.MONEY, "What the best plan with the runner-up costs more."),
    Field("Why"),
    Field("Today", help="The offer that you buy today, where that is another."),
    Field("Against today's"),
    PROOF,
)


def reasons_answer(study: Study, ranking: OfferRanking) -> Answer[OfferRanking]:
    best, rows, leads = ranking.best, [], {}
    for index, second in enumerate(ranking.runners_up):
        part, chosen, rival = study.problem.components[index], best.plan[index].offer, ""
        if second:
            rival = offer_label(part, second.offer)
            leads[index] = settled(second.outcome.total - best.total, best.total)
        names = part.name, study.descriptions[index], offer_label(part, chosen), rival
        today = _against_today(study, ranking, index)
        proof = proof_cell(ranking.break_evens[index][chosen].exact)
        rows.append((*names, leads.get(index), _reason(study, ranking, index), *today, proof))
    note = "Each chosen offer against its runner-up, per product, with all lead times replanned."
    table = build_table("Why chosen", _FIELDS, rows, note)
    headline = _headline(study, ranking, leads) if ranking.complete else "Why each offer was chosen"
    return Answer(ranking, headline, (table,), ranking.complete, is_exact(ranking))


def _against_today(study: Study, ranking: OfferRanking, index: int) -> tuple[str, str]:
    part, number = study.problem.components[index], ranking.best.plan[index].offer
    if (current := part.current_offer) is None or current == number:
        return "", ""
    chosen, old = part.offers[number], part.offers[current]
    if not part.allows(old):
        return offer_label(part, current), "Today's offer is ruled out."
    dearer = part.quantity * (chosen.price - old.price)
    spreads = (
        each.lead_time.quantile(0.95) - each.lead_time.quantile(0.5) for each in (chosen, old)
    )
    slip, old_slip = spreads
    sentences = [
        f"It costs {money(abs(dearer))} {'more' if dearer > 0 else 'less'} in price."
        if dearer
        else "The price is the same.",
        f"One order in 20 comes {periods(study, slip)} later than usual, against {old_slip}.",
    ]
    found = ranking.break_evens[index][current]
    if (change := price_change(study, ranking, found)) and (found.price or 0) > 0:
        amount = money(abs(change), own_currency(study, (index, current)))
        sentences.append(f"{old.supplier} would need {amount} off per unit to keep it.")
    return offer_label(part, current), " ".join(sentences)


def _reason(study: Study, ranking: OfferRanking, index: int) -> str:
    best, second = ranking.best, ranking.runners_up[index]
    part, number = study.problem.components[index], best.plan[index].offer
    if second is None:
        return OBSTACLES[ranking.break_evens[index][number].obstacle or "sole_source"]
    chosen, rival, other = part.offers[number], part.offers[second.offer], second.outcome.cost
    lead = settled(other.total - best.total, best.total)
    if lead <= 0:
        return "It ties with the runner-up." if lead == 0 else "Too close to call."
    price = part.quantity * (rival.price - chosen.price)
    switching = rival.switching_cost - chosen.switching_cost
    elsewhere = other.purchase - best.cost.purchase - price - switching
    terms = [
        (settled(amount, best.total), what)
        for amount, what in (
            (price, "in price"),
            (switching, "in switching cost"),
            (lead - price - switching - elsewhere, "in stock and lateness"),
            (elsewhere, "on other parts"),
        )
    ]
    gains = listed([f"{money(amount)} less {what}" for amount, what in terms if amount > 0])
    losses = listed([f"{money(-amount)} more {what}" for amount, what in terms if amount < 0])
    outweighed = f", which outweighs {losses}" if losses else ""
    return f"It costs {gains or 'a little less'}{outweighed}."


def _headline(study: Study, ranking: OfferRanking, leads: dict[int, float]) -> str:
    if not leads:
        return "No part has a second offer that may be chosen, so there is no runner-up."
    parts, plan = study.problem.components, ranking.best.plan
    dearer = sum(
        parts[i].offers[plan[i].offer].price
        > min(offer.price for offer in parts[i].offers if parts[i].allows(offer))
        for i in leads
    )
    closest = min(leads, key=leads.__getitem__)
    return (
        f"The lowest price wins for {len(leads) - dearer:,} of the {counted(len(leads), 'part')} "
        f"with a choice. The closest call is {part_label(study, closest)}, "
        f"by {per_product(study, max(0.0, leads[closest]))}."
    )
