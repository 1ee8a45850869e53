"""What to buy from whom, and when: the recommended policies, the orders and the MRP figures."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date

from olas_planner.base.formatting import with_unit
from olas_planner.base.table import Entry, Field, Marked, Style, Table, build_table
from olas_planner.report.plan.lines import PlanLine
from olas_planner.study.study import Study
from olas_planner.workbook.column import Name

COMPONENT = Field(Name.COMPONENT, key=True)
DESCRIPTION = Field(Name.DESCRIPTION)
SUPPLIER = Field(Name.SUPPLIER)
POLICY = Field(Name.POLICY)
CHANGE = Field("Change", help="Against what you do today.")
CAUTION = Field("Caution")
PRICE_TAKEN = Field("Price taken")
RELEASE = Field("Release date", Style.DATE, "When the order goes to the supplier.")
QUANTITY = Field(Name.QUANTITY, Style.NUMBER)
REQUESTED = Field("Requested delivery date", Style.DATE, "The due date less the safety time.")
DUE = Field(Name.DUE_DATE, Style.DATE, "When assembly needs it.", key=True)
_NAMES = (COMPONENT, DESCRIPTION, SUPPLIER, POLICY)
_OVERDUE = "Release date has passed"


def policies_table(study: Study, lines: Sequence[PlanLine], today: date) -> Table:
    def row(line: PlanLine) -> tuple[Entry | Marked, ...]:
        overdue = line.is_overdue(today)
        caution = "; ".join(filter(None, (_OVERDUE * overdue, line.caution)))
        return (
            line.component.name,
            line.description,
            Marked(line.offer.supplier, "changed" if line.changes_supplier else None),
            Marked(line.offer.policy, "changed" if line.changes_policy else None),
            line.offer.price,
            Marked(line.planned, "changed" if line.ordered_earlier_by else None),
            Marked(line.releases[0] if line.releases else None, "warning" if overdue else None),
            "unknown" if line.chance is None else line.chance,
            _change(line, study),
            Marked(caution, "warning" if caution else None),
            line.facts.price_note,
        )

    fields = (
        *_NAMES,
        _price_field(study),
        _planned_field(study),
        Field("First release", Style.DATE, RELEASE.help) if len(study.demand) > 1 else RELEASE,
        Field("Chance in time", Style.PERCENT, "That this part is there by the due date."),
        CHANGE,
        CAUTION,
        PRICE_TAKEN,
    )
    note = "For each part: whom to buy from, and how long before the due date to order."
    if any(line.current_offer for line in lines):
        note += " Highlighted cells differ from today."
    return build_table("Recommended policies", fields, map(row, lines), note)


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
    orders = [
        (release, line, due, round(products * line.component.quantity, 9), requested)
        for line in lines
        for (due, products), release, requested in zip(
            study.demand, line.releases, line.requested, strict=True
        )
    ]
    orders.sort(key=lambda order: (order[0], order[1].offer.supplier, order[2]))
    rows = (
        (
            Marked(release, "warning" if release < today else None),
            *_names(line),
            *(quantity, line.offer.price, quantity * line.offer.price, requested, due),
            _OVERDUE * (release < today),
        )
        for release, line, due, quantity, requested in orders
    )
    value = Field(with_unit("Order value", study.currency), Style.MONEY)
    fields = (RELEASE, *_NAMES, QUANTITY, _price_field(study), value, REQUESTED, DUE, CAUTION)
    note = (
        "One order per due date and part, earliest release first. Give the supplier the requested "
        "delivery date, not the due date: the time between them is your buffer."
    )
    if not study.demand:
        note = "Enter a Due date in Settings, or due dates in Demand, to get order dates."
    elif study.quantity is None:
        note += " No Quantity is set, so quantities are for one product."
    return build_table("Order schedule", fields, rows, note)


def mrp_table(study: Study, lines: Sequence[PlanLine]) -> Table:
    unit = study.calendar.unit()
    fields = (
        *_NAMES,
        Field(f"Quoted lead time ({unit})", Style.COUNT, "The planned delivery time."),
        Field(f"Safety time ({unit})", Style.COUNT, "Planned less quoted lead time."),
        _planned_field(study),
        Field("Note"),
    )
    rows = (
        (
            *_names(line),
            line.usual,
            Marked(line.safety, "warning" if line.safety < 0 else None),
            line.planned,
            _mrp_note(line),
        )
        for line in lines
    )
    note = "The figures to enter in your ERP system: planned lead time = quoted + safety time."
    return build_table("MRP parameters", fields, rows, note)


def _mrp_note(line: PlanLine) -> str:
    notes = (
        "No quote: the median lead time stands in." if line.offer.quoted_lead_time is None else "",
        "Enter the planned lead time, with no safety time." if line.safety < 0 else "",
    )
    return " ".join(filter(None, notes))


def _names(line: PlanLine) -> tuple[str, str, str, str]:
    return line.component.name, line.description, line.offer.supplier, line.offer.policy


def _price_field(study: Study) -> Field:
    return Field(with_unit(Name.PRICE, study.currency), Style.MONEY, "Per unit.")


def _planned_field(study: Study) -> Field:
    header = f"Planned lead time ({study.calendar.unit()})"
    return Field(header, Style.COUNT, "Order this long before it is due.")
