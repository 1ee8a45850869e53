"""The products that are planned, with their bought parts and their builds."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from olas_core import Product
from olas_core.watch import UNWATCHED, Watch
from olas_planner.base.formatting import listed
from olas_planner.base.spelling import did_you_mean
from olas_planner.study.findings import Findings
from olas_planner.study.names import name_key
from olas_planner.study.products.bill import Bill, Use
from olas_planner.study.products.demand import Listed, read_demand
from olas_planner.study.products.needs import Demand
from olas_planner.study.records import Record, filled_rows
from olas_planner.study.settings import Settings
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import Document
from olas_planner.workbook.sheets import BILL_OF_MATERIALS, PRODUCTS


class Made(NamedTuple):
    """A product; or, where its bill changes between due dates, one version of it."""

    name: str
    item: str
    """Its key in the bill."""
    uses: Mapping[str, Use]
    """By the key of each bought part."""
    volume: float
    record: Record | None
    """Its row of Products."""

    def product(self, names: Mapping[str, str]) -> Product:
        """``names`` spells each part's key."""
        number = self.record.number if self.record else lambda _: None
        return Product(
            self.name,
            {names[key]: use.quantity for key, use in self.uses.items()},
            backlog_cost=number(Name.BACKLOG_COST),
            volume=self.volume,
            on_time_target=number(Name.ON_TIME_TARGET),
        )


@dataclass(frozen=True)
class Range:
    bill: Bill | None
    made: tuple[Made, ...]
    """Empty without a bill: there is then one product, made of all the parts."""
    demand: tuple[Demand, ...]
    """Earliest first."""
    quantity: float | None
    """Products in all."""
    name: str
    """Of the only product, if it has one."""


def read_range(
    document: Document, settings: Settings, today: date, findings: Findings, watch: Watch
) -> Range:
    bill = Bill(document.table(BILL_OF_MATERIALS), findings, watch)
    listed_rows = _listed_products(document, findings)
    builds = read_demand(document, settings, findings)
    name, each = settings.text(Name.PRODUCT), settings.number(Name.QUANTITY)
    if not bill.links:
        _refuse_products_without_bill(listed_rows, builds)
        settings.require_backlog_cost()
        name = name or next((build.product for build in builds if build.product), "")
        demand = _merged([Demand(build.due_date, build.quantity) for build in builds])
        return Range(None, (), demand, _total(builds, demand, each), name)

    bill.on(today)
    items = _planned_items(bill, listed_rows, builds, findings)
    by_item = _builds_by_item(items, builds, bill)
    made: list[Made] = []
    dated: list[Demand] = []
    for item in items:
        versions = _versions(bill, item, by_item[item], listed_rows.get(item), today)
        for version, own in versions:
            dated += [Demand(build.due_date, build.quantity, len(made)) for build in own]
            made.append(version)
    if not all(one.record and one.record.has(Name.BACKLOG_COST) for one in made):
        settings.require_backlog_cost()
    findings.stop_on_errors_in(BILL_OF_MATERIALS, PRODUCTS)
    demand, name = _merged(dated), name or (made[0].name if len(made) == 1 else "")
    return Range(bill, tuple(made), demand, _total(builds, demand, each and each * len(made)), name)


def _listed_products(document: Document, findings: Findings) -> dict[str, Record]:
    table, rows = document.table(PRODUCTS), dict[str, Record]()
    for index, _ in filled_rows(table, UNWATCHED):
        row = Record(table, index, findings.add)
        name = row.text(Name.PRODUCT)
        if name and (first := rows.setdefault(name_key(name), row)) is not row:
            cause = f"{name} is a duplicate of row {first.line}."
            row.error(Name.PRODUCT, cause, "Keep one row for the product.")
    return rows


def _refuse_products_without_bill(rows: Mapping[str, Record], builds: Sequence[Listed]) -> None:
    remedy = f"List each product's parts in {BILL_OF_MATERIALS.name}."
    for row in rows.values():
        row.error(Name.PRODUCT, f"{row.text(Name.PRODUCT)} has no parts.", remedy)
    named = {name_key(build.product): build for build in builds if build.product}
    if len(named) > 1 and not rows and (record := [*named.values()][1].record):
        names = listed([build.product for build in named.values()])
        record.error(Name.PRODUCT, f"Demand names {names}, but no product has parts.", remedy)


def _planned_items(
    bill: Bill, rows: Mapping[str, Record], builds: Sequence[Listed], findings: Findings
) -> list[str]:
    """Those of Products, else the tops of the bill; and whatever else of it Demand asks for."""
    parents = [bill.names[key] for key in bill.parents]
    for key, row in rows.items():
        if key not in bill.parents:
            name = row.text(Name.PRODUCT)
            remedy = f"{did_you_mean(name, parents)}List its parts in {BILL_OF_MATERIALS.name}."
            row.error(Name.PRODUCT, f"{name} has no parts.", remedy)
    asked = (name_key(build.product) for build in builds)
    items = [key for key in dict.fromkeys((*(rows or bill.roots), *asked)) if key in bill.parents]
    if unplanned := [bill.names[key] for key in bill.roots if key not in items]:
        record = bill.parents[name_key(unplanned[0])].record
        cause = f"Not planned, since Products does not list it: {listed(unplanned)}."
        record.warn(Name.PARENT, cause, "Add a row to Products for each that you make.")
    if not items and not findings.failed:
        record = bill.links[0].record
        record.error(Name.PARENT, "Everything here is a part of something else.", "List Products.")
    return items


def _builds_by_item(
    items: Sequence[str], builds: Sequence[Listed], bill: Bill
) -> defaultdict[str, list[Listed]]:
    """The Due date of Settings holds for every product."""
    by_item, names = defaultdict(list), [bill.names[item] for item in items]
    for build in builds:
        key = name_key(build.product)
        if build.record is None or (not key and len(items) == 1):
            for item in items:
                by_item[item].append(build)
        elif key in bill.parents:
            by_item[key].append(build)
        elif key:
            remedy = did_you_mean(build.product, names) + f"The products are {listed(names, 6)}."
            build.record.error(Name.PRODUCT, f"{build.product} has no parts.", remedy)
        else:
            cause = "This row does not say which product is due."
            build.record.error(Name.PRODUCT, cause, f"Enter one of {listed(names, 6)}.")
    return by_item


def _versions(
    bill: Bill, item: str, builds: Sequence[Listed], row: Record | None, today: date
) -> list[tuple[Made, list[Listed]]]:
    """Each build is made to the bill that holds on its due date."""
    by_version: dict[int, tuple[date, list[Listed]]] = {}
    for build in sorted(builds, key=lambda build: build.due_date):
        by_version.setdefault(id(bill.on(build.due_date)), (build.due_date, []))[1].append(build)
    found: list[tuple[date, dict[str, Use], list[Listed]]] = []
    for day, own in by_version.values() or [(today, [])]:
        uses = bill.bought(item, day)
        for key in bill.emptied(item, day):
            cause = f"{bill.names[key]} has no parts on {day}."
            remedy = "Check the quantities and validity dates of its rows."
            bill.parents[key].record.error(Name.PARENT, cause, remedy)
        if found and found[-1][1] == uses:
            found[-1][2].extend(own)
        else:
            found.append((day, uses, own))
    stated, total = row and row.number(Name.VOLUME), sum(build.quantity for build in builds)
    versions = []
    for at, (day, uses, own) in enumerate(found):
        share = sum(build.quantity for build in own) / total if total else 1.0
        name = bill.names[item] + (f" (from {day})" if at else "")
        versions.append((Made(name, item, uses, share * (stated or total or 1.0), row), own))
    return versions


def _merged(builds: Sequence[Demand]) -> tuple[Demand, ...]:
    sums: defaultdict[tuple[date, int], float] = defaultdict(float)
    for due, quantity, product in builds:
        sums[due, product] += quantity
    return tuple(Demand(due, sums[due, product], product) for due, product in sorted(sums))


def _total(
    builds: Sequence[Listed], demand: Sequence[Demand], stated: float | None
) -> float | None:
    is_listed = any(build.record for build in builds)
    return sum(build.quantity for build in demand) if is_listed else stated
