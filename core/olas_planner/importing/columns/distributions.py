"""Lead-time distributions laid out wide, in percent, as counts or cumulative."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise

from olas_planner.base.faults import Fault
from olas_planner.base.spelling import folded, quoted, words
from olas_planner.importing.columns.table_cells import TableCells
from olas_planner.importing.tables.block import Block
from olas_planner.importing.tables.columnar import Columnar, map_distinct
from olas_planner.importing.tables.headings import heading_units, says_cumulative
from olas_planner.importing.values.cell_value import (
    Notation,
    amount_of,
    cell_text,
    from_percent,
    read_value,
)
from olas_planner.importing.values.notation import Doubt
from olas_planner.importing.values.question import DISTRIBUTION
from olas_planner.importing.values.units import duration_in, time_unit_of
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import BadCell, Value
from olas_planner.workbook.sheets import LEAD_TIMES

_PROBABILITY = LEAD_TIMES.columns[LEAD_TIMES.index(Name.PROBABILITY)]
_LEAD_TIME_HEADER = re.compile(
    r"(?:P ?\()?(?P<before>[^\W\d]+(?: [^\W\d]+)?)?[ _]?(?P<open>>=?|≥)?[ =≤<+]*"
    r"(?:\d+ ?(?:-|–|to|à|bis) ?)?(?P<number>\d+(?:[.,]\d+)?)(?P<plus> ?\+)?"
    r"[ _]?(?P<after>[^\d()]*)\)?",
    re.IGNORECASE,
)
_PREFIXES = folded("L, LT, P, T, lead time, period, periods, délai, Lieferzeit, within, up to")
_OPEN_ENDS = folded("over, more, longer, plus, über, mehr, above")
_COUNT_WORDS = folded("count, counts, deliveries, frequency, nombre, effectifs, Anzahl, Häufigkeit")
_SHARE_WORDS = folded("percent, probability, probabilities, probabilité, Wahrscheinlichkeit")


def wide_columns(block: Block, taken: Collection[int]) -> tuple[int, ...]:
    """The columns whose headers are lead times, if there are at least two."""
    found = tuple(
        c
        for c, header in block.headers.items()
        if c not in taken and wide_lead_time(header, "", "day") is not None
    )
    return found if len(found) > 1 else ()


def wide_lead_time(header: str, unit: str, period: str) -> Value:
    """In periods, of ``5``, ``Week 3``, ``≤ 10 days`` or ``6-10``; None if it is no lead time."""
    match = _LEAD_TIME_HEADER.fullmatch(header)
    if not match:
        return None
    number = float(match["number"].replace(",", "."))
    is_open = bool(match["open"] or match["plus"])
    for text in filter(None, (match["before"], match["after"].strip())):
        if time_unit_of(text):
            unit = time_unit_of(text)
        elif _OPEN_ENDS.intersection(words(text)):
            is_open = True
        elif "".join(words(text)) not in _PREFIXES:
            return None
    if 1900 < number < 2200:
        return None
    if is_open:
        cause = f"The column {quoted(header)} has no longest lead time."
        return BadCell(header, cause, "Head it with the longest lead time that you think possible.")
    return duration_in(period, number, unit or period)


def spread(source: TableCells, wide: Columnar) -> Columnar:
    """One row of Lead times for each cell of the wide columns that is neither blank nor zero."""
    layout, block = source.layout, source.layout.block
    read = partial(read_value, column=_PROBABILITY, notation=Notation())
    chances = {c: map_distinct(read, source.cells(c)) for c in layout.wide}
    places = [(row, c) for row in range(len(wide.lines)) for c in layout.wide if chances[c][row]]
    keys = [name for name in (Name.COMPONENT, Name.SUPPLIER, Name.POLICY) if name in wide.values]
    table = replace(wide, sheet=LEAD_TIMES, values={name: wide.values[name] for name in keys})
    table.origins = {name: c for name, c in wide.origins.items() if name in keys}
    table.extras = wide.extras if wide.sheet is LEAD_TIMES else {}
    table.keep([row for row, _ in places])
    table.spread_from = [c for _, c in places]
    # A title such as "Lead time in weeks" gives the unit of the headers.
    units = (heading_units(text).time for text in (*block.titles, block.grid.sheet))
    unit = next((unit for unit in units if unit not in ("", "year")), "")
    times = {c: wide_lead_time(block.headers[c], unit, source.context.period) for c in layout.wide}
    table.values[Name.LEAD_TIME] = [times[c] for c in table.spread_from]
    table.values[Name.PROBABILITY] = [chances[c][row] for row, c in places]
    measure: str | Doubt | None = source.context.answers.get(DISTRIBUTION) or _wide_measure(table)
    if isinstance(measure, Doubt):
        measure = source.ask(measure, Name.LEAD_TIME, block.header, layout.wide[0])
    if measure == "counts":
        table.values[Name.COUNT] = table.values.pop(Name.PROBABILITY)
    source.notes += normalise(table, measure)
    return table


def looks_like_distributions(block: Block, wide: Sequence[int]) -> bool:
    """In a price list, numbered columns could as well be quantity breaks or months."""
    if any(time_unit_of(w) for c in wide for w in re.findall(r"[^\W\d]+", block.headers[c])):
        return True
    rows = [
        [a.value(False) or 0 for c in wide if (a := amount_of(block.grid.rows[line][c]))]
        for line in block.body[:50]
    ]
    rows = [row for row in rows if row]
    return any(_mostly(map(sum, rows), n) or _rise_to(rows, n) for n in (1, 100))


def _wide_measure(table: Columnar) -> str | Doubt:
    """Whether wide cells are probabilities, percent or counts."""
    block = table.layout.block
    groups = [_numbers(table, rows) for rows in _offers(table)]
    said = {word for text in (*block.titles, block.grid.sheet) for word in words(text)}
    cumulative = _is_said_cumulative(table) or _rise_to(groups, 1) or _rise_to(groups, 100)
    totals = [max(group) if cumulative else sum(group) for group in groups if group]
    whole = all(number.is_integer() for group in groups for number in group)
    if whole and said & _COUNT_WORDS and not said & _SHARE_WORDS:
        return "counts"
    if _mostly(totals, 100):
        return "percent"
    if not whole or _mostly(totals, 1):
        return "probabilities"
    if not any(90 <= total <= 110 for total in totals) or min(totals) < 80:
        return "counts"
    text = "These figures add up to nearly 100, so they could be percentages or counts."
    options = {"percent": "Percentages", "counts": "Numbers of deliveries"}
    return Doubt(DISTRIBUTION, "", text, options)


def normalise(table: Columnar, measure: str | None) -> list[Fault]:
    """Turns percentages and running totals into plain probabilities or counts."""
    offers = _offers(table)
    groups = [_numbers(table, rows) for rows in offers]
    if not measure and Name.PROBABILITY not in table.values and _are_shares(groups):
        table.values[Name.PROBABILITY] = table.values.pop(Name.COUNT)
        table.origins[Name.PROBABILITY] = table.origins.pop(Name.COUNT)
    name = _measured(table)
    values = table.column(name)
    notes = []
    rising = name == Name.PROBABILITY and (_rise_to(groups, 1) or _rise_to(groups, 100))
    cumulative = rising or _is_said_cumulative(table)
    totals = [max(group) if cumulative else sum(group) for group in groups if group]
    if name == Name.PROBABILITY and (
        measure == "percent" or (not measure and _are_percent(totals))
    ):
        for rows, group in zip(offers, groups, strict=True):
            # An offer written as fractions among percentages is right as it is.
            if not math.isclose(max(group, default=0) if cumulative else sum(group), 1):
                for row in rows:
                    if isinstance(value := values[row], float):
                        values[row] = from_percent(value)
    if cumulative:
        for rows in offers:
            _take_differences(values, rows)
        if not _is_said_cumulative(table) and not table.layout.confirmed:
            cause = "Each offer's probabilities rise to 100%, so they were read as cumulative."
            notes.append(table.note(-1, name, cause, "Correct them if they are not."))
    elif name == Name.COUNT and _all_rise(groups):
        cause = "Each offer's counts rise with the lead time, as running totals would."
        remedy = "If they are running totals, write Cumulative in the header or above the table."
        notes.append(table.note(-1, name, cause, remedy))
    return notes


def _all_rise(groups: Sequence[Sequence[float]]) -> bool:
    steps = [b - a for group in groups for a, b in pairwise(group)]
    return len(steps) > 3 and min(steps) >= 0 and 2 * steps.count(0) < len(steps)


def _are_percent(totals: Sequence[float]) -> bool:
    """Also where they miss 100, so that the checks can say by how much."""
    return 2 * sum(50 <= total <= 150 for total in totals) >= len(totals) > 0


def _are_shares(groups: Sequence[Sequence[float]]) -> bool:
    """A "Frequency" may be a count or a share."""
    has_fractions = not all(number.is_integer() for group in groups for number in group)
    return has_fractions and any(_mostly(map(sum, groups), whole) for whole in (1, 100))


def _measured(table: Columnar) -> str:
    return Name.PROBABILITY if Name.PROBABILITY in table.values else Name.COUNT


def _is_said_cumulative(table: Columnar) -> bool:
    layout = table.layout
    if layout.wide:
        texts = [
            *layout.block.titles,
            layout.block.grid.sheet,
            layout.block.headers[layout.wide[0]],
        ]
    else:
        texts = [layout.block.headers.get(table.origins.get(_measured(table), -1), "")]
    # A first class of "≤ 5" before "6-10" is no running total.
    return any(map(says_cumulative, texts[:-1])) or all(
        map(says_cumulative, [layout.block.headers[c] for c in layout.wide[1:-1]] + texts[-1:])
    )


def _offers(table: Columnar) -> list[list[int]]:
    """Each offer's rows, by rising lead time."""
    names = (table.column(name) for name in (Name.COMPONENT, Name.SUPPLIER, Name.POLICY))
    rows = defaultdict(list)
    for row, key in enumerate(zip(*names, strict=True)):
        rows[key].append(row)
    times = [time if isinstance(time, float) else math.inf for time in table.column(Name.LEAD_TIME)]
    return [sorted(each, key=times.__getitem__) for each in rows.values()]


def _numbers(table: Columnar, rows: Sequence[int]) -> list[float]:
    values = table.column(_measured(table))
    return [value for row in rows if isinstance(value := values[row], float)]


def _mostly(totals: Iterable[float], whole: float) -> bool:
    close = [abs(total - whole) <= whole * 0.015 for total in totals]
    return bool(close) and 2 * sum(close) >= len(close)


def _rise_to(groups: Sequence[Sequence[float]], whole: float) -> bool:
    """Whether they are running totals; a few faulty ones among many do not change that."""
    telling = [g for g in groups if g and not (math.isclose(sum(g), whole) and max(g) == whole)]
    rising = [
        math.isclose(group[-1], whole) and all(a <= b for a, b in pairwise(group))
        for group in telling
    ]
    return sum(rising) > 0.75 * len(rising)


def _take_differences(values: list[Value], rows: Sequence[int]) -> None:
    before = 0.0
    for row in rows:
        value = values[row]
        if not isinstance(value, float):
            continue
        if value < before:
            cause = "This cumulative figure is lower than that of a shorter lead time."
            values[row] = BadCell(cell_text(value), cause, "Correct one of the two.")
        else:
            values[row], before = round(value - before, 15), value
