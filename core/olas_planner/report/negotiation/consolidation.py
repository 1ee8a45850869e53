"""What it is worth to buy more parts from one supplier, where its parts are late together."""

from __future__ import annotations

from olas_core.analysis.consolidation import Consolidations
from olas_planner.base.formatting import counted, listed
from olas_planner.base.table import Field, Style, build_table
from olas_planner.report.negotiation.answer import ON_TIME, SUPPLIER, Answer, per_product, settled
from olas_planner.study.study import Study

_FIELDS = (
    SUPPLIER,
    Field("Parts in the plan", Style.COUNT),
    Field("Parts to move"),
    Field("More in price", Style.MONEY, "Per product."),
    Field("Less in stock and lateness", Style.MONEY, "Per product."),
    Field("Discount needed", Style.MONEY, "Per product, for the move to pay."),
    ON_TIME,
)
_NOTE = "For each supplier, the best plan that buys from it every part that it offers."


def consolidation_answer(study: Study, found: Consolidations) -> Answer[Consolidations]:
    best, parts, rows = found.best, study.problem.components, []
    for each in found.options:
        extra = settled(each.solved.total - best.total, best.total)
        price = settled(each.solved.cost.purchase - best.cost.purchase, best.total)
        names = listed([parts[at].name for at in each.moved])
        chance = each.solved.cost.on_time_probability
        rows.append((each.supplier, len(each.kept), names, price, price - extra, extra, chance))
    headline = "No supplier offers a part that it does not have in the plan, beside another."
    if found.options:
        first, extra = found.options[0], rows[0][5]
        effect = f"{'costs' if extra >= 0 else 'saves'} {per_product(study, abs(extra))}"
        moved = counted(len(first.moved), "more part")
        headline = f"The best consolidation gives {first.supplier} {moved}, and {effect}."
    exact = best.proved and all(each.solved.proved for each in found.options)
    table = build_table("Consolidation", _FIELDS, rows, _NOTE)
    return Answer(found, headline, (table,), found.complete, exact)
