"""What is on hand today."""

from __future__ import annotations

from collections import defaultdict

from olas_core.watch import UNWATCHED
from olas_planner.base.formatting import listed, number
from olas_planner.edits.revision import Revision
from olas_planner.study.findings import Findings
from olas_planner.study.names import NearNames, name_key
from olas_planner.study.records import Record, filled_rows
from olas_planner.study.study import Study
from olas_planner.workbook.column import Name, Sheet
from olas_planner.workbook.sheets import COMPONENTS, STOCK_LIST


class Items:
    """The bought parts, sub-assemblies and products of a study, found by any spelling."""

    def __init__(self, study: Study) -> None:
        self._parts, self.part = study.problem.components, Revision(study).component_named
        self._made = study.bill.parents if study.bill else {}
        self.near = NearNames(part.name for part in self._parts).near

    def key(self, name: str) -> str | None:
        if (index := self.part(name)) is not None:
            return name_key(self._parts[index].name)
        return name_key(name) if name_key(name) in self._made else None


def read_stock(study: Study, items: Items, findings: Findings) -> dict[str, float]:
    """Units by item's key. A stock list is newer than a figure typed into Components, and wins."""
    typed, stock = (_records(study, sheet, findings) for sheet in (COMPONENTS, STOCK_LIST))
    units, unknown = defaultdict[str, float](float), list[Record]()
    for record in stock:
        name = record.text(Name.COMPONENT)
        if (key := items.key(name)) is not None:
            units[key] += record.number(Name.STOCK) or 0.0
        elif near := items.near(name):
            cause = f"The stock of “{name}” is not counted, since the plan has only {near}."
            record.warn(Name.COMPONENT, cause, "If they are one part, spell them alike.")
        else:
            unknown.append(record)
    if unknown:
        names = listed(list(dict.fromkeys(each.text(Name.COMPONENT) for each in unknown)))
        cause = f"The stock of {names} is not counted, since the plan has no such part."
        unknown[0].warn(Name.COMPONENT, cause, "Check the spelling if you need it.")
    for record in typed:
        name, own = record.text(Name.COMPONENT), record.number(Name.STOCK) or 0.0
        if (key := items.key(name)) is not None and units.setdefault(key, own) != own:
            cause = f"{STOCK_LIST.name} has {number(units[key])} of {name}, which is what counts."
            record.warn(Name.STOCK, cause, "Clear this cell, or correct the list.")
    return dict(units)


def _records(study: Study, sheet: Sheet, findings: Findings) -> list[Record]:
    table = study.document.table(sheet)
    if sheet is COMPONENTS and not table.uses(Name.STOCK):
        return []
    records = (Record(table, index, findings.add) for index, _ in filled_rows(table, UNWATCHED))
    return [each for each in records if each.number(Name.STOCK) is not None and not each.faulty]
