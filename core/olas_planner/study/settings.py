"""The checked Settings sheet."""

from __future__ import annotations

import difflib
from dataclasses import replace

from olas_core.watch import UNWATCHED
from olas_planner.base.faults import Fault, InputError, Spot
from olas_planner.study.findings import Findings, Severity
from olas_planner.study.names import name_key
from olas_planner.study.records import CheckedValues, filled_rows, objection, text_of
from olas_planner.workbook.column import Column, Name
from olas_planner.workbook.document import Document, Value
from olas_planner.workbook.settings import FORMAT_VERSION, SETTING_COLUMNS
from olas_planner.workbook.sheets import SETTINGS

_ENTER_IT = "Enter it in Settings."
_KNOWN = {name_key(column.name): column for column in SETTING_COLUMNS}


class Settings(CheckedValues):
    """By setting name."""

    def __init__(self, document: Document, findings: Findings) -> None:
        self._table = document.table(SETTINGS)
        self._findings = findings
        self._known = {k: c for k, c in _KNOWN.items() if c.since <= document.format_version}
        self._rows: dict[str, int] = {}
        self._values = {}
        self.faulty: set[str] = set()
        for index, row in filled_rows(self._table, UNWATCHED):
            name, value = row.values[:2]
            if document.is_own_setting(text_of(name)):
                continue
            if column := _KNOWN.get(name_key(text_of(name))):
                self._take(index, column, text_of(value) if isinstance(value, str) else value)
            else:
                self._report_unknown(index, name)
        self._refuse_newer_format()

    def require_backlog_cost(self) -> None:
        what = _KNOWN[name_key(Name.BACKLOG_COST)].help
        self.require(Name.BACKLOG_COST, f"It is {what[0].lower()}{what[1:]}")

    def require(self, name: str, reason: str) -> None:
        """Report the setting as missing, unless it is given or already reported."""
        if name not in self._values and name not in self.faulty:
            self.faulty.add(name)
            fault = self._fault(
                name, f"The setting {name} is missing. {reason}", _ENTER_IT, "error"
            )
            self._findings.add(replace(fault, option=f'Or give --set "{name}=…".'))

    def report(self, name: str, cause: str, remedy: str, severity: Severity = "error") -> None:
        self._findings.add(self._fault(name, cause, remedy, severity))

    def _fault(self, name: str, cause: str, remedy: str, severity: Severity) -> Fault:
        if name in self._rows:
            return self._table.fault(self._rows[name], Name.VALUE, cause, remedy, severity)
        fault = self._findings.of_sheet(SETTINGS, cause, remedy, severity)
        return replace(fault, spot=Spot(SETTINGS.name, missing=name))

    def _take(self, index: int, column: Column, value: Value) -> None:
        name = column.name
        if found := objection(value, replace(column, required=False)):
            self.faulty.add(name)
            self._findings.add(self._table.fault(index, Name.VALUE, *found))
        elif value is None or value == "":
            self._rows.setdefault(name, index)
        elif name not in self._values:
            self._rows[name], self._values[name] = index, value
        else:
            agree = value == self._values[name]
            cause = f"{name} is set twice" + ("." if agree else ", to different values.")
            remedy = "Delete one of the two rows."
            self._findings.add(
                self._table.fault(
                    index, Name.SETTING, cause, remedy, "warning" if agree else "error"
                )
            )

    def _report_unknown(self, index: int, name: Value) -> None:
        text = text_of(name)
        close = difflib.get_close_matches(name_key(text), self._known, n=1, cutoff=0.8)
        if not text:
            cause, remedy = "This value has no setting's name.", "Name it, or delete the row."
        elif close:
            cause, remedy = f"“{text}” is not a setting.", f"Did you mean {_KNOWN[close[0]].name}?"
        else:
            cause = f"“{text}” is not a setting and has no effect."
            remedy = f"The settings are {', '.join(column.name for column in SETTING_COLUMNS)}."
        self._findings.add(
            self._table.fault(index, Name.SETTING, cause, remedy, "error" if close else "warning")
        )

    def _refuse_newer_format(self) -> None:
        """Alone, since other faults of a newer workbook may be none."""
        version = self.number(Name.FORMAT_VERSION) or 1
        if version > FORMAT_VERSION:
            cause = (
                f"This workbook has format version {version:g}, and this program reads up to "
                f"version {FORMAT_VERSION}."
            )
            remedy = "Install a newer OLAS Planner."
            row = self._rows[Name.FORMAT_VERSION]
            raise InputError([self._table.fault(row, Name.VALUE, cause, remedy)])
