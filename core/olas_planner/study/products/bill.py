"""The bill of materials: from a product down to its bought parts."""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable
from datetime import date, timedelta
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

from olas_core.watch import Watch
from olas_planner.study.findings import Findings
from olas_planner.study.names import NearNames, name_key
from olas_planner.study.records import Record, filled_rows
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import InputTable


class Use(NamedTuple):
    quantity: float
    offset: int = 0
    """Periods before the product's due date."""


class Link(NamedTuple):
    """One row. ``parent`` and ``child`` are keys."""

    parent: str
    child: str
    use: Use
    first: date
    last: date
    record: Record


class Version(NamedTuple):
    """The bill as it stands between two changes."""

    children: dict[str, list[Link]]
    ranks: dict[str, int]
    """Every parent comes before its children."""


class Bill:
    """Items go by the keys of their names."""

    def __init__(self, table: InputTable, findings: Findings, watch: Watch) -> None:
        records = (Record(table, index, findings.add) for index, _ in filled_rows(table, watch))
        self.links = [link for record in records if (link := _link(record))]
        self.names: dict[str, str] = {}
        self.parents: dict[str, Link] = {}
        """Each with its first row."""
        for link in self.links:
            self.names.setdefault(link.parent, link.record.text(Name.PARENT))
            self.names.setdefault(link.child, link.record.text(Name.COMPONENT))
            self.parents.setdefault(link.parent, link)
        self._warn_of_near_parents()
        self._warn_of_repeats()
        ends = (link.last + timedelta(1) for link in self.links if link.last < date.max)
        self._changes = sorted({*ends, *(link.first for link in self.links)})
        self._versions: dict[int, Version] = {}

    @property
    def roots(self) -> list[str]:
        children = {link.child for link in self.links}
        return [parent for parent in self.parents if parent not in children]

    def on(self, day: date) -> Version:
        """A loop is reported, and then cut."""
        version = bisect_right(self._changes, day)
        if version not in self._versions:
            children = defaultdict(list)
            for link in self.links:
                if link.first <= day <= link.last and link.use.quantity:
                    children[link.parent].append(link)
            self._versions[version] = Version(children, self._ranks(children))
        return self._versions[version]

    def bought(
        self,
        item: str,
        day: date,
        units: float = 1.0,
        less_stock: Callable[[str, float], float] = lambda item, units: units,
    ) -> dict[str, Use]:
        """The bought parts in so many units. Quantities add over paths; the largest offset counts.

        ``less_stock`` is given each product and sub-assembly with the units needed, and returns
        how many are still to be made.
        """
        children, ranks = self.on(day)
        reached, waiting = {item: Use(units)}, [item]
        for parent in waiting:
            for link in children.get(parent, ()):
                if link.child not in reached:
                    reached[link.child] = Use(0.0)
                    waiting.append(link.child)
        for parent in sorted(reached.keys() & ranks.keys(), key=ranks.__getitem__):
            needed, offset = reached[parent]
            made = less_stock(parent, needed) if parent in self.parents and needed else 0.0
            for link in children.get(parent, ()) if made else ():
                so_far = reached[link.child]
                reached[link.child] = Use(
                    so_far.quantity + made * link.use.quantity,
                    max(so_far.offset, offset + link.use.offset),
                )
        return {
            key: use for key, use in reached.items() if key not in self.parents and use.quantity
        }

    def emptied(self, item: str, day: date) -> Iterable[str]:
        """The sub-assemblies under this item of which no row holds on this day."""
        children, seen = self.on(day).children, {item: None}
        for parent in (waiting := [item]):
            new = {link.child: None for link in children.get(parent, ()) if link.child not in seen}
            seen |= new
            waiting += new
        return [key for key in seen if key in self.parents and key not in children]

    def _warn_of_near_parents(self) -> None:
        """A misspelt parent would pass for a product, and the real one would lack its row."""
        known, roots = NearNames(), set(self.roots)
        for key, link in self.parents.items():
            name = self.names[key]
            if (near := known.near(name)) and roots & {key, name_key(near)}:
                cause = f"“{name}” nearly matches “{near}”, and each is planned with its own rows."
                link.record.warn(Name.PARENT, cause, "If they are the same, spell both alike.")
            known.add(name)

    def _warn_of_repeats(self) -> None:
        """They may be two positions, or two versions of one bill."""
        seen: defaultdict[tuple[str, str], list[Link]] = defaultdict(list)
        for link in self.links:
            earlier = seen[link.parent, link.child]
            if any(each.first <= link.last and link.first <= each.last for each in earlier):
                child, parent = self.names[link.child], self.names[link.parent]
                cause = f"{child} is listed again under {parent}. Such rows add up."
                remedy = "If the list holds several versions of a bill, keep the one in use."
                link.record.warn(Name.COMPONENT, cause, remedy)
                return
            earlier.append(link)

    def _ranks(self, children: dict[str, list[Link]]) -> dict[str, int]:
        while True:
            graph = {parent: [link.child for link in links] for parent, links in children.items()}
            try:
                order = list(TopologicalSorter(graph).static_order())
            except CycleError as error:
                loop = error.args[1][::-1]
                links = [
                    next(link for link in children[parent] if link.child == child)
                    for parent, child in pairwise(loop)
                ]
                last = max(links, key=lambda link: link.record.index)
                path = " → ".join(self.names[key] for key in loop)
                cause = f"The bill of materials has a loop: {path}."
                remedy = "Nothing can be a part of itself. Correct or delete one of these rows."
                last.record.error(Name.COMPONENT, cause, remedy)
                children[last.parent].remove(last)
            else:
                return {key: -rank for rank, key in enumerate(order)}


def _link(record: Record) -> Link | None:
    parent, child = name_key(record.text(Name.PARENT)), name_key(record.text(Name.COMPONENT))
    first, last = record.day(Name.VALID_FROM) or date.min, record.day(Name.VALID_TO) or date.max
    if last < first:
        record.error(Name.VALID_TO, f"The row ends on {last}, before it starts.", "Correct a date.")
    quantity = record.number(Name.QUANTITY)
    use = Use(1.0 if quantity is None else quantity, record.periods(Name.OFFSET) or 0)
    return Link(parent, child, use, first, last, record) if parent and child else None
