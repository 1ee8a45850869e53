"""What to buy from whom, and when: the recommended policies, the orders and the MRP figures."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from datetime import date
from typing import Generic, Literal, NamedTuple, TypeVar

from olas_planner.base.formatting import with_unit
from olas_planner.base.table import Entry, Field, Style, Table
from olas_planner.report.plan.lines import PlanLine
from olas_planner.study.study import Study
from olas_planner.workbook.column import Name

_Item = TypeVar("_Item")
_OVERDUE = "Release date has passed"


class _Column(NamedTuple, Generic[_Item]):
    field: Field
    entry: Callable[[_Item], Entry]
    optional: bool = False
    """Left out where it would be empty."""
    marked: Callable[[_Item], object] | None = None
    why: Literal["changed", "warning"] = "changed"


class _Order(NamedTuple):
    line: PlanLine
    due: date
    quantity: float
    release: date
    requested: date


def policies_table(study: Study, lines: Sequence[PlanLine], today: date) -> Table:
    unit = study.calendar.unit()
    release = "First release" if len(study.demand) > 1 else "Release date"

    def caution(line: PlanLine) -> str:
        return "; ".join(filter(None, (_OVERDUE if line.is_overdue(today) else "", line.caution)))

    columns: list[_Column[PlanLine]] = [
        *_names(lambda line: line, changes=True),
        _Column(_price_field(study), lambda line: line.offer.price),
        _Column(
            Field(f"Planned lead time ({unit})", Style.COUNT, "Order this long before it is due."),
            lambda line: line.planned,
            marked=lambda line: line.ordered_earlier_by,
        ),
        _Column(
            Field(release, Style.DATE, "When the order goes to the supplier."),
            lambda line: line.releases[0] if line.releases else None,
            optional=True,
            marked=lambda line: line.is_overdue(today),
            why="warning",
        ),
        _Column(
            Field("Chance in time", Style.PERCENT, "That this part is there by the due date."),
            lambda line: "unknown" if line.chance is None else line.chance,
        ),
        _Column(
            Field(Name.CHANGE, help="Against what you do today."),
            lambda line: _change(line, study),
            optional=True,
        ),
        _Column(Field("Caution"), caution, optional=True, marked=caution, why="warning"),
        _Column(Field("Price taken"), lambda line: line.facts.price_note, optional=True),
    ]
    note = "For each part: whom to buy from, and how long before the due date to order."
    if any(line.current_offer for line in lines):
        note += " Highlighted cells differ from today."
    return _table("Recommended policies", columns, lines, note)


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
    def line_of(order: _Order) -> PlanLine:
        return order.line

    orders = [
        _Order(line, due, round(products * line.component.quantity, 9), release, requested)
        for line in lines
        for (due, products), release, requested in zip(
            study.demand, line.releases, line.requested, strict=True
        )
    ]
    orders.sort(key=lambda order: (order.release, order.line.offer.supplier, order.due))
    columns: list[_Column[_Order]] = [
        _Column(
            Field("Release date", Style.DATE, "When the order goes to the supplier."),
            lambda order: order.release,
            marked=lambda order: order.release < today,
            why="warning",
        ),
        *_names(line_of),
        _Column(Field(Name.QUANTITY, Style.NUMBER), lambda order: order.quantity),
        _Column(_price_field(study), lambda order: order.line.offer.price),
        _Column(
            Field(with_unit("Order value", study.currency), Style.MONEY),
            lambda order: order.quantity * order.line.offer.price,
        ),
        _Column(
            Field("Requested delivery date", Style.DATE, "The due date less the safety time."),
            lambda order: order.requested,
        ),
        _Column(
            Field(Name.DUE_DATE, Style.DATE, "When assembly needs it."), lambda order: order.due
        ),
        _Column(Field("Caution"), lambda o: _OVERDUE if o.release < today else "", optional=True),
    ]
    note = (
        "One order per due date and part, earliest release first. Give the supplier the requested "
        "delivery date, not the due date: the time between them is your buffer."
    )
    if not study.demand:
        note = "Enter a Due date in Settings, or due dates in Demand, to get order dates."
    elif study.quantity is None:
        note += " No Quantity is set, so quantities are for one product."
    return _table("Order schedule", columns, orders, note)


def mrp_table(study: Study, lines: Sequence[PlanLine]) -> Table:
    unit = study.calendar.unit()
    columns: list[_Column[PlanLine]] = [
        *_names(lambda line: line),
        _Column(
            Field(f"Quoted lead time ({unit})", Style.COUNT, "The planned delivery time."),
            lambda line: line.usual,
        ),
        _Column(
            Field(f"Safety time ({unit})", Style.COUNT, "Planned less quoted lead time."),
            lambda line: line.safety,
            marked=lambda line: line.safety < 0,
            why="warning",
        ),
        _Column(Field(f"Planned lead time ({unit})", Style.COUNT), lambda line: line.planned),
        _Column(Field("Note"), _mrp_note, optional=True),
    ]
    note = "The figures to enter in your ERP system: planned lead time = quoted + safety time."
    return _table("MRP parameters", columns, lines, note)


def _mrp_note(line: PlanLine) -> str:
    notes = (
        "No quote: the median lead time stands in." if line.offer.quoted_lead_time is None else "",
        "Enter the planned lead time, with no safety time." if line.safety < 0 else "",
    )
    return " ".join(filter(None, notes))


def _names(line: Callable[[_Item], PlanLine], *, changes: bool = False) -> list[_Column[_Item]]:
    return [
        _Column(Field(Name.COMPONENT), lambda item: line(item).component.name),
        _Column(Field(Name.DESCRIPTION), lambda item: line(item).description, optional=True),
        _Column(
            Field(Name.SUPPLIER),
            lambda item: line(item).offer.supplier,
            marked=(lambda item: line(item).changes_supplier) if changes else None,
        ),
        _Column(
            Field(Name.POLICY),
            lambda item: line(item).offer.policy,
            optional=True,
            marked=(lambda item: line(item).changes_policy) if changes else None,
        ),
    ]


def _price_field(study: Study) -> Field:
    return Field(with_unit(Name.PRICE, study.currency), Style.MONEY, "Per unit.")


def _table(
    title: str, columns: Sequence[_Column[_Item]], items: Sequence[_Item], note: str
) -> Table:
    shown = [each for each in columns if not each.optional or any(map(each.entry, items))]
    return Table(
        title,
        tuple(column.field for column in shown),
        tuple(zip(*(map(column.entry, items) for column in shown), strict=True)),
        note=note,
        marks=tuple(
            (row, index, column.why)
            for index, column in enumerate(shown)
            if column.marked
            for row, item in enumerate(items)
            if column.marked(item)
        ),
    )
