"""The orders that are on their way, from Open orders and from the open lines of Deliveries."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

from olas_core import Distribution
from olas_core.distribution import LONGEST_LEAD_TIME
from olas_core.watch import UNWATCHED
from olas_planner.base.formatting import counted, listed, number
from olas_planner.base.spelling import did_you_mean
from olas_planner.importing.erp.statuses import Status, status_of
from olas_planner.replanning.stock import Items
from olas_planner.study.findings import Findings
from olas_planner.study.names import NearNames, name_key
from olas_planner.study.records import Record, filled_rows, text_of
from olas_planner.study.study import Study
from olas_planner.workbook.column import Name
from olas_planner.workbook.sheets import DELIVERIES, OPEN_ORDERS

_PEG = re.compile(
    r"(?:back-up of (\S+ ordered \S+) )?for (\d{4}-\d\d-\d\d)(?:, (.+))?", re.IGNORECASE
)


class Peg(NamedTuple):
    """The build that an order was placed for, as Status says. No earlier build takes it."""

    due: date
    product: str
    backs_up: str
    """The ``label`` of the order that it doubles, if any."""

    def __str__(self) -> str:
        first = f"back-up of {self.backs_up} " if self.backs_up else ""
        return f"{first}for {self.due}{self.product and ', '}{self.product}"


@dataclass(frozen=True, eq=False)
class OpenOrder:
    record: Record
    """Its row of Open orders or of Deliveries."""
    part: int
    offer: int | None
    """None where the supplier is not known to offer the part."""
    supplier: str
    policy: str
    ordered: date
    quantity: float
    """Still due."""
    age: int
    """In periods."""
    remaining: Distribution
    """The periods from today until it is usable."""
    is_overdue: bool
    """It is older than any known lead time, so ``remaining`` is an assumption."""
    peg: Peg | None

    @property
    def number(self) -> str:
        return self.record.text(Name.ORDER)

    @property
    def label(self) -> str:
        """Tells it from the part's other orders, of which many have no number."""
        return f"{self.record.number(Name.QUANTITY):.10g} ordered {self.ordered}"

    @property
    def confirmed(self) -> date | None:
        return self.record.day(Name.CONFIRMED_DATE)


def read_open_orders(study: Study, items: Items, findings: Findings) -> list[OpenOrder]:
    table, today = study.document.table(OPEN_ORDERS), study.today
    records = [Record(table, index, findings.add) for index, _ in filled_rows(table, UNWATCHED)]
    orders, unknown, receipts = [], list[Record](), _receipts(study, records)
    for record in records:
        name, ordered = record.offer_name.component, record.day(Name.ORDER_DATE)
        if record.faulty or not ordered or not (due := _still_due(record, receipts)):
            continue
        if ordered > today:
            cause = f"This order is dated {ordered}, which is after Today, {today}."
            record.error(Name.ORDER_DATE, cause, "Correct the date, or the setting Today.")
        elif (part := items.part(name)) is not None:
            orders.append(_open_order(study, record, part, ordered, due))
        elif near := items.near(name):
            cause = f"The plan has no part “{name}”, so these {number(due)} would be ordered again."
            record.error(Name.COMPONENT, cause, f"Did you mean {near}? Spell them alike.")
        else:
            unknown.append(record)
    if unknown:
        names = listed(list(dict.fromkeys(each.text(Name.COMPONENT) for each in unknown)))
        cause = f"The open orders for {names} are not counted, since the plan buys no such part."
        unknown[0].warn(Name.COMPONENT, cause, "Check the spelling if you need them.")
    orders = _without_echoes(orders)
    _check_duplicates(orders)
    return [*orders, *_from_deliveries(study, items, records, findings)]


def _identity(component: str, order: str, line: str) -> tuple[str, str, str]:
    return name_key(component), name_key(order), name_key(line).lstrip("0")


def _receipts(study: Study, records: Sequence[Record]) -> dict[tuple[str, str, str], float]:
    """The units that Deliveries has received on these orders, by part, order and line."""
    numbers = {name_key(record.text(Name.ORDER)) for record in records} - {""}
    table, units = study.document.table(DELIVERIES), defaultdict[tuple[str, str, str], float](float)
    names = (Name.ORDER, Name.COMPONENT, Name.ORDER_LINE, Name.RECEIPT_DATE, Name.QUANTITY)
    rows = zip(*map(table.column, (*names, Name.STATUS)), strict=True) if numbers else ()
    for order, part, line, day, quantity, status in rows:
        is_receipt = isinstance(day, date) and day <= study.today
        if is_receipt and isinstance(quantity, float) and name_key(text_of(order)) in numbers:
            is_valid = status_of(text_of(status)) in (Status.ORDINARY, Status.COMPLETE)
            units[_identity(*map(text_of, (part, order, line)))] += quantity * is_valid
    return units


def _still_due(record: Record, receipts: dict[tuple[str, str, str], float]) -> float:
    status, ordered = record.text(Name.STATUS), record.number(Name.QUANTITY) or 0.0
    if not _peg(record) and status_of(status) is not Status.ORDINARY:
        return 0.0
    key = _identity(*map(record.text, (Name.COMPONENT, Name.ORDER, Name.ORDER_LINE)))
    if not record.has(Name.RECEIVED_QUANTITY) and ordered and receipts.get(key) == ordered:
        cause = f"Deliveries shows these {number(ordered)} as received, so they are not counted."
        remedy = f"Delete the row. If so many are still due, enter 0 as {Name.RECEIVED_QUANTITY}."
        record.warn(Name.ORDER, cause, remedy)
        return 0.0
    return max(0.0, round(ordered - (record.number(Name.RECEIVED_QUANTITY) or 0.0), 9))


def _peg(record: Record) -> Peg | None:
    if found := _PEG.fullmatch(record.text(Name.STATUS)):
        with suppress(ValueError):
            return Peg(date.fromisoformat(found[2]), found[3] or "", found[1] or "")
    return None


def _without_echoes(orders: Sequence[OpenOrder]) -> list[OpenOrder]:
    """An order that was marked as placed comes back in the ERP's export, which then has the say."""
    kept, exported = {order: order for order in orders}, defaultdict[int, list[OpenOrder]](list)
    for order in (order for order in orders if not order.peg):
        exported[order.part].append(order)
    for marked in (order for order in orders if order.peg):
        echoes = [each for each in exported[marked.part] if _is_echo(marked, each)]
        for echo in sorted(echoes, key=lambda each: each.label != marked.label)[:1]:
            exported[marked.part].remove(echo)
            kept[echo] = replace(echo, peg=marked.peg)
            del kept[marked]
            place = f"{_file_of(echo)}, row {echo.record.line}"
            cause = f"This order also stands in {place}, and counts once."
            remedy = "Delete this row. If they are two orders, clear its Status."
            marked.record.warn(Name.STATUS, cause, remedy)
    return list(kept.values())


def _is_echo(marked: OpenOrder, other: OpenOrder) -> bool:
    if _file_of(other) in ("", _file_of(marked)):
        return False
    if marked.number and name_key(marked.number) == name_key(other.number):
        return True
    return marked.label == other.label and name_key(marked.supplier) == name_key(other.supplier)


def _file_of(order: OpenOrder) -> str:
    source = order.record.table.rows[order.record.index].source
    return source.file if source else ""


def _check_duplicates(orders: Sequence[OpenOrder]) -> None:
    """Equal rows may be two call-offs, so both count."""
    seen: dict[tuple[object, ...], OpenOrder] = {}
    for order in (order for order in orders if order.number):
        facts = (order.part, order.number, order.ordered, order.quantity, order.confirmed)
        first = seen.setdefault((*facts, order.record.text(Name.ORDER_LINE)), order)
        if first is not order:
            cause = f"This order looks like that in row {first.record.line}. Both are counted."
            order.record.warn(Name.ORDER, cause, "Delete one, or give each its Order line.")


def _from_deliveries(
    study: Study, items: Items, listed_rows: Sequence[Record], findings: Findings
) -> Iterator[OpenOrder]:
    """Open orders has the say on an order that stands in both sheets."""
    numbers, days, unnumbered = set(), set(), set()
    for row in listed_rows:
        part = items.part(row.text(Name.COMPONENT))
        placed = (part, name_key(row.text(Name.SUPPLIER)), row.day(Name.ORDER_DATE))
        numbers.add((part, name_key(row.text(Name.ORDER))))
        days.add(placed)
        unnumbered |= set() if row.text(Name.ORDER) else {placed}
    table = study.document.table(DELIVERIES)
    for line in study.open_lines:
        part = items.part(line.name.component)
        is_listed = (line.order and (part, name_key(line.order)) in numbers) or (
            (part, name_key(line.name.supplier), line.ordered)
            in (unnumbered if line.order else days)
        )
        if part is None or line.set_aside or is_listed:
            continue
        record = Record(table, line.row, findings.add, is_checked=True)
        if line.ordered > study.today:
            cause = f"This order is dated after Today, {study.today}, so it is not counted."
            record.warn(Name.ORDER_DATE, cause, "Correct the date, or the setting Today.")
        elif line.quantity is None:
            cause = f"The open order of {line.name} has no quantity, so it is not counted."
            record.warn(Name.QUANTITY, cause, "Fill it in, or the part is ordered again.")
        elif line.quantity > 0:
            yield _open_order(study, record, part, line.ordered, line.quantity)


def _open_order(study: Study, record: Record, part: int, ordered: date, due: float) -> OpenOrder:
    offers, handling = study.problem.components[part].offers, study.parts[part].handling
    index, is_known = _offer_of(study, record, part)
    offer = offers[index]
    supplier = offer.supplier if is_known else record.text(Name.SUPPLIER)
    age, whole = study.calendar.periods_until(ordered, study.today, supplier), offer.lead_time
    is_overdue = age > 0 and age + handling >= whole.longest
    if is_overdue:
        remaining = _assumed(study, record, whole, age, handling)
    else:
        remaining = whole.given_longer_than(age + handling).shifted(-age) if age else whole
    own, policy = (index, offer.policy) if is_known else (None, "")
    return OpenOrder(
        record,
        part,
        own,
        supplier,
        policy,
        ordered,
        due,
        age,
        remaining,
        is_overdue,
        _peg(record),
    )


def _offer_of(study: Study, record: Record, part: int) -> tuple[int, bool]:
    """And whether it is this supplier's. Where in doubt, the slowest stands in."""
    component, (_, supplier, policy) = study.problem.components[part], record.offer_name
    offers = dict(enumerate(component.offers))
    names = {name_key(each.supplier): each.supplier for each in component.offers}
    if name_key(supplier) not in names and (near := NearNames(names.values()).near(supplier)):
        # As a stranger's, the order could be backed up from the very supplier that has it.
        cause = f"“{supplier}” nearly matches “{near}”, so this order counts as theirs."
        record.warn(Name.SUPPLIER, cause, "Spell them alike, or add its offer if it is another.")
        supplier = near
    own = [at for at, each in offers.items() if name_key(each.supplier) == name_key(supplier)]
    exact = [at for at in own if name_key(offers[at].policy) == name_key(policy)]
    usual = [at for at in own if at == component.current_offer and not policy]
    index = max(exact or usual or own or offers, key=lambda at: offers[at].lead_time.mean)
    if not own:
        cause = (
            f"{supplier} is no known supplier of {component.name}. The order counts, with the "
            f"lead time of the slowest, {offers[index].supplier}."
        )
        hint = did_you_mean(supplier, list(names.values()))
        record.warn(Name.SUPPLIER, cause, f"{hint}Add its offer if it is new.")
    elif not (exact or usual) and (policy or len(own) > 1):
        taken = offers[index].policy or "without a name"
        cause = f"This order names none of {supplier}'s policies, so it counts as {taken}."
        record.warn(Name.POLICY, cause, "Enter its Policy.")
    return index, bool(own)


def _assumed(
    study: Study, record: Record, whole: Distribution, age: int, handling: int
) -> Distribution:
    confirmed, calendar, name = record.day(Name.CONFIRMED_DATE), study.calendar, record.offer_name
    remaining, assumption = whole, "to take as long again as a new order"
    if confirmed and confirmed >= study.today:
        wait = calendar.periods_between(study.today, confirmed, name.supplier) + handling
        remaining = Distribution({min(wait, LONGEST_LEAD_TIME): 1.0})
        assumption = f"to come on its confirmed date, {confirmed}"
    cause = (
        f"{name} has been on order for {counted(age, calendar.period)}, which uses up every "
        f"known lead time. It is assumed {assumption}."
    )
    record.warn(Name.ORDER_DATE, cause, f"Ask the supplier, and enter a {Name.CONFIRMED_DATE}.")
    return remaining
