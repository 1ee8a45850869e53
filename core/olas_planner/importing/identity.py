"""One spelling for each part, supplier and policy, across all tables."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal

from olas_planner.base.faults import Fault
from olas_planner.base.spelling import quoted
from olas_planner.importing.tables.columnar import Columnar
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import BadCell, Value
from olas_planner.workbook.sheets import COMPONENTS

_FAMILIES = (
    (Name.COMPONENT, Name.PARENT, Name.PRODUCT),
    (Name.SUPPLIER, Name.CURRENT_SUPPLIER),
    (Name.POLICY, Name.CURRENT_POLICY),
)
NAMING_COLUMNS = frozenset(name for family in _FAMILIES for name in family)
_NUMERAL = re.compile(r"\d{1,30}(\.\d{1,30})?(e[+-]?\d\d?)?", re.IGNORECASE | re.ASCII)
_AS_SPREADSHEETS_WRITE = re.compile(r"(0|[1-9]\d*)(\.0|\.\d*[1-9])?|\d(\.\d+)?E[+-]\d\d")
_CODE_AND_NAME = re.compile(r"\[([^]]+)] (.+)|(\d{4,}) (?:- )?(\D.+)|(.+) \((\d{3,})\)")
"""As Odoo, SAP's lists and SAP's web apps write them."""


def code_and_name(text: str) -> tuple[str, ...]:
    """The two halves of ``[B8] Bolt``, ``100123 Acme`` or ``Acme (100123)``; else nothing."""
    match = _CODE_AND_NAME.fullmatch(text)
    return tuple(filter(None, match.groups())) if match else ()


def short_key(name: str) -> str:
    return name.lstrip("0") if name.isdecimal() else name.casefold()


def unify_names(tables: Sequence[Columnar]) -> list[Fault]:
    """Gives names that differ in letter case their first spelling, and 417 its zeros back."""
    notes: list[Fault] = []
    for family in _FAMILIES:
        columns = [(table, name) for table in tables for name in family if name in table.values]
        used = [dict.fromkeys(table.values[name]) for table, name in columns]
        first: dict[str, str] = {}
        spelling: dict[Value, Value] = {
            name: first.setdefault(name.casefold(), name)
            for names in used
            for name in names
            if isinstance(name, str)
        }
        texts = {text for t, name in columns for text in t.stored_as_text.get(name, ())}
        # Two spellings in a list of parts, or in a table that is all text, are two things.
        apart = [
            names
            for (table, name), names in zip(columns, used, strict=True)
            if name not in table.stored_as_text
            or (table.sheet, name) == (COMPONENTS, Name.COMPONENT)
        ]
        restored = {}
        for number, others in _numbers_among(list(first.values()), texts):
            if not any(number in names and other in names for names in apart for other in others):
                restored[number] = others[0] if len(others) == 1 else _unclear(number, others)
        spelling.update(restored.items())
        certain = {number: text for number, text in restored.items() if isinstance(text, str)}
        for (table, name), names in zip(columns, used, strict=True):
            if found := [each for each in certain if each in names]:
                more = f", and {len(found) - 1:,} more likewise" if len(found) > 1 else ""
                cause = f"The number {found[0]} was taken for {quoted(certain[found[0]])}{more}."
                row = table.values[name].index(found[0])
                notes.append(table.note(row, name, cause, "If they differ, store both as text."))
            if any(spelling.get(each, each) != each for each in names):
                table.values[name] = [spelling.get(each, each) for each in table.values[name]]
        notes += _complete_names(columns) if Name.POLICY not in family else ()
    return notes


def _complete_names(columns: Sequence[tuple[Columnar, str]]) -> Iterator[Fault]:
    """Where one table says ``100123 Acme``, another's ``100123`` or ``Acme`` is the same."""
    if all(table.layout.has_our_name for table, _ in columns):
        return
    used = [
        [each for each in dict.fromkeys(table.values[name]) if isinstance(each, str)]
        for table, name in columns
    ]
    wholes = defaultdict(set)
    for whole in set().union(*used):
        for half in code_and_name(whole):
            wholes[short_key(half)].add(whole)
    for (table, name), names in zip(columns, used, strict=True):
        own = set(names)
        found: dict[Value, str] = {
            short: min(same)
            for short in names
            if len(same := wholes.get(short_key(short), set())) == 1 and not same & own
        }
        if found:
            short, whole = next(iter(found.items()))
            more = f", and {len(found) - 1:,} more likewise" if len(found) > 1 else ""
            cause = f"{quoted(str(short))} was taken for {quoted(whole)}{more}."
            yield table.note(
                table.values[name].index(short), name, cause, "If they differ, rename one."
            )
            table.values[name] = [found.get(each, each) for each in table.values[name]]


def _numbers_among(names: Sequence[str], texts: set[str]) -> Iterator[tuple[str, list[str]]]:
    """Each name that a spreadsheet may have made of other names, with those."""
    by_value = defaultdict(list)
    for name in names:
        if _NUMERAL.fullmatch(name):
            by_value[Decimal(name)].append(name)
    for alike in by_value.values():
        numbers = [n for n in alike if n not in texts and _AS_SPREADSHEETS_WRITE.fullmatch(n)]
        others = [name for name in alike if name not in numbers] or [min(numbers, key=len)]
        yield from ((number, others) for number in numbers if number not in others)


def _unclear(number: str, others: Sequence[str]) -> BadCell:
    cause = f"The number {number} could be {' or '.join(map(quoted, others))}."
    return BadCell(number, cause, "Format the cell as text and type it in full.")


def name_numbers(tables: Sequence[Columnar], lists: Sequence[Columnar]) -> None:
    """Puts the names from lists of vendors and products in place of their numbers."""
    for table in lists:
        key = table.sheet.columns[0].name
        pairs = list(zip(table.column(key), table.column(Name.DESCRIPTION), strict=True))
        uses = Counter(name for _, name in set(pairs))
        names = {
            short_key(number): name if uses[name] == 1 else f"{name} ({number})"
            for number, name in pairs
            if isinstance(number, str) and isinstance(name, str)
        }
        family = next(each for each in _FAMILIES if key in each)
        for other, name in ((t, n) for t in tables for n in family if n in t.values):
            known = {
                v: names.get(short_key(v), v) for v in set(other.values[name]) if isinstance(v, str)
            }
            other.values[name] = [
                known.get(v, v) if isinstance(v, str) else v for v in other.values[name]
            ]
