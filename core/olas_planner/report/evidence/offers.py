"""What each offer's lead time rests on, and whether that is enough."""

from __future__ import annotations

from olas_core import Plan
from olas_planner.base.formatting import counted
from olas_planner.base.table import Entry, Field, Marked, Style, Table, build_table
from olas_planner.evidence.basis import history_of, offer_places
from olas_planner.study.study import Study
from olas_planner.workbook.column import Name

FEW_DELIVERIES = 8
"""With fewer, the file and the quote say more about an offer's long delays than it does itself."""

FEW_FOR_A_HISTOGRAM = 100
"""With fewer, the next delivery has more than a 1% chance of being the slowest yet."""

_SOURCES = {
    "stated": "Your probabilities",
    "deliveries": "Deliveries",
    "counts": "Delivery counts",
    "three-point": "Your three points",
    "quote": "Quote only",
}


def thin_data_flag(study: Study, component_index: int, offer_index: int) -> str:
    """A few words on why this offer's lead time is poorly known; empty if it is sound."""
    if (history := history_of(study, component_index, offer_index)) is None:
        return ""
    if not history.deliveries:
        if history.open_ages:
            return "Open orders only"
        return "Quote only" if history.quoted_lead_time is not None else "No deliveries"
    enough = FEW_DELIVERIES if study.estimation == "predictive" else FEW_FOR_A_HISTOGRAM
    if history.deliveries >= enough:
        return ""
    return f"Only {counted(history.deliveries, 'delivery', 'deliveries')}"


def reliability_is_unknown(study: Study, component_index: int, offer_index: int) -> bool:
    """Whether a lead time counts as certain only for want of anything to go on."""
    lead_time = study.problem.components[component_index].offers[offer_index].lead_time
    history = history_of(study, component_index, offer_index)
    return bool(history and not history.deliveries and lead_time.shortest == lead_time.longest)


def describe_basis(study: Study, component_index: int, offer_index: int) -> str:
    """A sentence or two for under an offer's chart."""
    source = study.facts[component_index][offer_index].source
    history = history_of(study, component_index, offer_index)
    if reliability_is_unknown(study, component_index, offer_index):
        return (
            "Reliability unknown: with no deliveries to go on, the plan takes this lead time as "
            "certain. Add deliveries, or Shortest, Most likely and Longest."
        )
    if history is None:
        if source == "stated":
            return "Your stated probabilities, used exactly as given."
        return "From your estimate of the shortest, most likely and longest lead time."
    seen = counted(history.deliveries, "delivery", "deliveries")
    if study.estimation == "histogram":
        return f"{seen}, taken as they are: nothing slower is allowed for."
    if history.open_ages:
        seen += f" and {counted(len(history.open_ages), 'open order')}"
    if history.deliveries:
        return f"From {seen}, with room for delays not yet seen."
    start = "the quote and " if history.quoted_lead_time is not None else ""
    return f"No deliveries yet: judged from {start}the other orders in your file."


def offers_table(study: Study, plan: Plan | None = None) -> Table:
    unit, components = study.calendar.unit(), study.problem.components
    fields = (
        Field(Name.COMPONENT),
        Field(Name.SUPPLIER),
        Field(Name.POLICY),
        Field("In plan", help="The recommended offer of its component."),
        Field("Based on"),
        Field("Deliveries", Style.NUMBER, "Those in the history window."),
        Field("Open orders", Style.COUNT, "Each counts as taking at least as long as it has."),
        Field(f"Quoted ({unit})", Style.COUNT),
        Field(f"Expected ({unit})", Style.NUMBER, "The mean lead time that the plan reckons with."),
        Field(f"95% within ({unit})", Style.COUNT, "One order in twenty takes longer."),
        Field("Chance within quote", Style.PERCENT),
        Field("Caution", kept=True),
    )
    rows: list[tuple[Entry | Marked, ...]] = []
    for part, index in offer_places(study):
        offer, history = components[part].offers[index], history_of(study, part, index)
        known, quote = not reliability_is_unknown(study, part, index), offer.quoted_lead_time
        kept = None if quote is None else offer.lead_time.probability_within(quote)
        rows.append(
            (
                components[part].name,
                offer.supplier,
                offer.policy,
                "Yes" if plan and plan[part].offer == index else "",
                _SOURCES[study.facts[part][index].source],
                history.deliveries if history else None,
                (len(history.open_ages) or None) if history else None,
                quote,
                round(offer.lead_time.mean, 1),
                offer.lead_time.quantile(0.95) if known else "unknown",
                kept if known else "unknown",
                caution(thin_data_flag(study, part, index)),
            )
        )
    return build_table("Evidence by offer", fields, rows, "What each offer's lead time rests on.")


def caution(text: str) -> Marked:
    return Marked(text, "warning" if text else None)
