"""What to buy from whom, and when: the recommended policies, the orders and the MRP figures."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date

from olas_planner.base.formatting import counted, with_unit
from olas_planner.base.table import Entry, Field, Marked, Style, Table, build_table
from olas_planner.report.plan.lines import PlanLine
from olas_planner.study.study import Study
from olas_planner.workbook.column import Name
from olas_planner.workbook.results import CHANCE, LANDED_COST, PLANNED, POLICIES, SCHEDULE

COMPONENT = Field(Name.COMPONENT, key=True)
DESCRIPTION = Field(Name.DESCRIPTION)
SUPPLIER = Field(Name.SUPPLIER)
POLICY = Field(Name.POLICY)
CHANGE = Field("Change", help="Against what you do today.")
SAVING = Field("Saving", Style.MONEY, "Its share of the saving against today, per product.")
PRICE_AGE = Field(
    "Price age (months)", Style.COUNT, "Since the order that the price is taken from."
)
CAUTION = Field("Caution")
PRICE_TAKEN = Field("Price taken")
RELEASE = Field("Release date", Style.DATE, "When the order goes to the supplier.")
QUANTITY = Field(Name.QUANTITY, Style.NUMBER)
REQUESTED = Field("Requested delivery date", Style.DATE, "The due date less the safety time.")
DUE = Field(Name.DUE_DATE, Style.DATE, "When assembly needs it.", key=True)
_NAMES = (COMPONENT, DESCRIPTION, SUPPLIER, POLICY)
_OVERDUE = "Release date has passed"


def policies_table(study: Study, lines: Sequence[PlanLine], today: date) -> Table:
    landed = _has_landed_costs(lines)

    def row(line: PlanLine) -> tuple[Entry | Marked, ...]:
        overdue = line.is_overdue(today)
        cautions = (_OVERDUE * overdue, line.caution, _beyond_history(line, study))
        caution = "; ".join(filter(None, cautions))
        return (
            line.component.name,
            line.description,
            Marked(line.offer.supplier, "changed" if line.changes_supplier else None),
            Marked(line.offer.policy, "changed" if line.changes_policy else None),
            *_prices(line, landed, study),
            Marked(line.planned, "changed" if line.ordered_earlier_by else None),
            Marked(line.releases[0] if line.releases else None, "warning" if overdue else None),
            "unknown" if line.chance is None else line.chance,
            _change(line, study),
            line.saving,
            Marked(caution, "warning" if caution else None),
            months_since(line.facts.paid_on, today),
            line.facts.price_note,
        )

    fields = (
        *_NAMES,
        *_price_fields(study, landed),
        _planned_field(study),
        Field("First release", Style.DATE, RELEASE.help) if len(study.demand) > 1 else RELEASE,
        Field(CHANCE, Style.PERCENT, "That this part is there by the due date."),
        CHANGE,
        SAVING,
        CAUTION,
        PRICE_AGE,
        PRICE_TAKEN,
    )
    note = "For each part: whom to buy from, and how long before the due date to order."
    if any(line.current_offer for line in lines):
        note += " Highlighted cells differ from today."
    return build_table(POLICIES, fields, map(row, lines), note)


def _beyond_history(line: PlanLine, study: Study) -> str:
    if line.seen is None:
        return ""
    more = counted(line.planned - line.seen.part, study.calendar.period)
    return f"{more} beyond its slowest order"


def months_since(day: date | None, today: date) -> int | None:
    return None if day is None else max(0, int((today - day).days / 30.4375))


def _change(line: PlanLine, study: Study) -> str:
    current = line.current_offer
    if current is None:
        return ""
    changes = []
    if line.changes_supplier:
        changes.append(f"replaces {current.supplier}")
    elif line.changes_policy:
        changes.append(f"replaces policy {current.policy or 'without a name'}")
    if shift := line.ordered_earlier_by:
        periods = f"{abs(shift)} {study.calendar.unit(abs(shift))}"
        changes.append(f"order {periods} {'earlier' if shift > 0 else 'later'}")
    text = "; ".join(changes) or "as today"
    return text[0].upper() + text[1:]


def schedule_table(study: Study, lines: Sequence[PlanLine], today: date) -> Table:
    landed = _has_landed_costs(lines)
    orders = [(order, line) for line in lines for order in line.orders]
    orders.sort(key=lambda pair: (pair[0].release, pair[1].offer.supplier, pair[0].due))
    rounded = any(order.quantity != order.needed for order, _ in orders)
    rows = (
        (
            Marked(order.release, "warning" if order.release < today else None),
            *_names(line),
            *(order.quantity, order.needed if rounded else None, *_prices(line, landed, study)),
            *(order.quantity * line.offer.price, order.requested, order.due),
            _OVERDUE * (order.release < today),
        )
        for order, line in orders
    )
    fields = (
        *(RELEASE, *_NAMES, QUANTITY),
        Field("Needed", Style.NUMBER, "On the due date. A surplus serves the next."),
        *_price_fields(study, landed),
        Field(with_unit("Order value", study.currency), Style.MONEY),
        *(REQUESTED, DUE, CAUTION),
    )
    note = (
        "One order per due date and part, earliest release first. Give the supplier the requested "
        "delivery date, not the due date: the time between them is your buffer."
    )
    if not study.demand:
        note = "Enter a Due date in Settings, or due dates in Demand, to get order dates."
    elif study.quantity is None:
        note += " No Quantity is set, so quantities are for one product."
    return build_table(SCHEDULE, fields, rows, note)


def mrp_table(study: Study, lines: Sequence[PlanLine]) -> Table:
    unit = study.calendar.unit()
    fields = (
        *_NAMES,
        Field(f"Quoted lead time ({unit})", Style.COUNT, "The planned delivery time."),
        Field(f"Transit time ({unit})", Style.COUNT),
        Field(f"Handling time ({unit})", Style.COUNT, "The goods receipt processing time."),
        Field(f"Safety time ({unit})", Style.COUNT, "Planned less quoted lead time."),
        _planned_field(study),
        Field("Note"),
    )
    rows = (
        (
            *_names(line),
            line.usual - line.handling - (transit := _quoted_transit(line)),
            transit or None,
            line.handling or None,
            Marked(line.safety, "warning" if line.safety < 0 else None),
            line.planned,
            _mrp_note(line),
        )
        for line in lines
    )
    note = "The figures to enter in your ERP system: planned lead time = quoted + safety time."
    if any(line.handling or _quoted_transit(line) for line in lines):
        note = note.replace("quoted +", "quoted + transit + handling +")
    return build_table("MRP parameters", fields, rows, note)


def _quoted_transit(line: PlanLine) -> int:
    """A median of deliveries has the transit in it."""
    return 0 if line.facts.quote is None else line.facts.transit


def _mrp_note(line: PlanLine) -> str:
    notes = (
        "No quote: the median lead time stands in." if line.offer.quoted_lead_time is None else "",
        "Enter the planned lead time, with no safety time." if line.safety < 0 else "",
    )
    return " ".join(filter(None, notes))


def _names(line: PlanLine) -> tuple[str, str, str, str]:
    return line.component.name, line.description, line.offer.supplier, line.offer.policy


def _has_landed_costs(lines: Sequence[PlanLine]) -> bool:
    return not all(line.facts.landing.is_plain for line in lines)


def _price_fields(study: Study, landed: bool) -> tuple[Field, ...]:
    if not landed:
        return (Field(with_unit(Name.PRICE, study.currency), Style.MONEY, "Per unit."),)
    return (
        Field(Name.PRICE, Style.MONEY, "Per unit, in the supplier's currency."),
        Field(Name.CURRENCY),
        landed_field(study),
    )


def landed_field(study: Study) -> Field:
    help = "Per unit, with freight, duty and order cost."
    return Field(with_unit(LANDED_COST, study.currency), Style.MONEY, help)


def _prices(line: PlanLine, landed: bool, study: Study) -> tuple[Entry, ...]:
    landing = line.facts.landing
    own = (landing.price, landing.currency or study.currency) if landed else ()
    return (*own, line.offer.price)


def _planned_field(study: Study) -> Field:
    header = f"{PLANNED} ({study.calendar.unit()})"
    return Field(header, Style.COUNT, "Order this long before it is due.")
