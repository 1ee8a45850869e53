"""Collects a document's faults, so that all are reported at once."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from typing import Literal, TypeAlias

from olas_planner.base.faults import Fault, InputError, Spot
from olas_planner.workbook.column import Sheet
from olas_planner.workbook.document import Document
from olas_planner.workbook.sheets import SHEETS

Severity: TypeAlias = Literal["error", "warning"]

_SHEET_NAMES = [sheet.name for sheet in SHEETS]
_MOST_ERRORS = 500
"""Per sheet."""
_MOST_WARNINGS = 10
"""Per topic."""


class Findings:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._faults: dict[Fault, None] = dict.fromkeys(document.notes)
        self._counts: Counter[tuple[str, bool]] = Counter()
        self._first_unlisted: dict[tuple[str, bool], Fault] = {}
        self.failed = any(note.severity == "error" for note in document.notes)

    def add(self, fault: Fault) -> None:
        """Faults that share a remedy are one topic, of which only so many are listed."""
        if fault in self._faults:
            return
        is_error = fault.severity == "error"
        self.failed |= is_error
        topic = (fault.sheet if is_error else fault.remedy, is_error)
        self._counts[topic] += 1
        if self._counts[topic] <= _most(is_error):
            self._faults[fault] = None
        else:
            self._first_unlisted.setdefault(topic, fault)

    def extend(self, faults: Iterable[Fault]) -> None:
        for fault in faults:
            self.add(fault)

    def about_sheet(
        self, sheet: Sheet, cause: str, remedy: str, severity: Severity = "error"
    ) -> None:
        self.add(self.of_sheet(sheet, cause, remedy, severity))

    def of_sheet(self, sheet: Sheet, cause: str, remedy: str, severity: Severity) -> Fault:
        """A fault with no cell of its own, such as something missing."""
        rows = self._document.table(sheet).rows
        source = rows[0].source if rows else None
        file = source.file if source else ", ".join(self._document.files)
        name = source.sheet if source else sheet.name
        return Fault(cause, remedy, file=file, sheet=name, severity=severity, spot=Spot(sheet.name))

    def listed(self) -> tuple[Fault, ...]:
        """Errors first, in the sheets' order. A topic's last fault says how many more there are."""
        last = [
            replace(fault, remedy=f"{fault.remedy} {more:,} more like this are not listed.")
            if (more := self._counts[topic] - _most(topic[1]) - 1)
            else fault
            for topic, fault in self._first_unlisted.items()
        ]
        return tuple(sorted([*self._faults, *last], key=_rank))

    def stop_on_errors(self) -> None:
        if self.failed:
            raise InputError(self.listed())

    def stop_on_errors_in(self, *sheets: Sheet) -> None:
        """Where going on would only report what follows from them."""
        names = {sheet.name for sheet in sheets}
        if any(f.severity == "error" and f.spot and f.spot.sheet in names for f in self._faults):
            raise InputError(self.listed())


def _rank(fault: Fault) -> tuple[int, ...]:
    if fault.severity != "error":
        return (len(SHEETS),)
    if fault.spot is None:
        return (-1,)
    return _SHEET_NAMES.index(fault.spot.sheet), fault.spot.row or 0, fault.spot.column or 0


def _most(is_error: bool) -> int:
    return _MOST_ERRORS if is_error else _MOST_WARNINGS
