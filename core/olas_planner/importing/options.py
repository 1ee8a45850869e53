"""The command line's --column and --set."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from olas_planner.base.faults import Fault, InputError
from olas_planner.base.spelling import did_you_mean, fold, quoted, tidy
from olas_planner.importing.columns.column_match import ColumnChoice
from olas_planner.importing.columns.named_values import rate_named, setting_named
from olas_planner.importing.values.entry import parse_entry
from olas_planner.importing.values.question import DATE_ORDER, DECIMAL_MARK, TOPICS
from olas_planner.workbook.column import Column, Kind, Name
from olas_planner.workbook.document import BadCell, Value
from olas_planner.workbook.settings import SETTING_COLUMNS
from olas_planner.workbook.sheets import RATES, SHEETS

_COLUMN_NAMES = {fold(column.name): column.name for sheet in SHEETS for column in sheet.columns}
_TOPICS = {fold(name): Column(name, Kind.CHOICE, "", choices=TOPICS[name]) for name in TOPICS}
_COMPONENTS = "Components"


@dataclass
class Options:
    choices: list[ColumnChoice] = field(default_factory=list)
    answers: dict[str, str] = field(default_factory=dict)
    components: list[str] = field(default_factory=list)
    texts: dict[Column, str] = field(default_factory=dict)
    """The settings as typed: what ``70 per week`` means depends on the files' period."""

    def settings(self, period: str) -> dict[str, Value]:
        """Raises ``InputError`` for values that cannot be read."""
        order, mark = self.answers.get(DATE_ORDER), self.answers.get(DECIMAL_MARK)
        values, faults = {}, []
        for column, text in self.texts.items():
            values[column.name] = value = parse_entry(
                text,
                column,
                decimal_comma=(None if mark is None else mark == "comma") if "," in text else False,
                day_first=None if order is None else order == "day first",
                period=period,
            )
            if isinstance(value, BadCell):
                faults.append(_fault("--set", f"{column.name}={text}", value.cause, value.remedy))
        if faults:
            raise InputError(faults)
        return values


def parse_options(columns: Sequence[str], settings: Sequence[str]) -> Options:
    """Raises ``InputError`` for names that we do not know."""
    options = Options()
    faults = [fault for text in columns for fault in _add_column(options, text)]
    faults += [fault for text in settings for fault in _add_setting(options, text)]
    if faults:
        raise InputError(faults)
    return options


def _add_column(options: Options, text: str) -> Iterator[Fault]:
    name, equals, header = map(tidy, text.partition("="))
    if not equals:
        yield _fault("--column", text, 'It has no "=".', 'Write "our name=their header".')
    elif fold(name) in _COLUMN_NAMES:
        options.choices.append(ColumnChoice(_COLUMN_NAMES[fold(name)], header))
    else:
        remedy = did_you_mean(name, _COLUMN_NAMES.values())
        remedy += 'Write our name first, as in "Supplier=Vendor".'
        if fold(header) in _COLUMN_NAMES:
            remedy = f'Our name comes first: write "{header}={name}".'
        yield _fault("--column", text, f"No column is called {quoted(name)}.", remedy)


def _add_setting(options: Options, text: str) -> Iterator[Fault]:
    name, equals, value = map(tidy, text.partition("="))
    if not equals:
        yield _fault("--set", text, 'It has no "=".', 'Write it as in "Backlog cost=50".')
    elif fold(name) == fold(_COMPONENTS):
        options.components += filter(None, map(tidy, value.split(";")))
    elif topic := _TOPICS.get(fold(name)):
        answer = parse_entry(value, topic)
        if isinstance(answer, str):
            options.answers[topic.name] = answer
        else:
            remedy = f"Write {' or '.join(topic.choices)}."
            yield _fault("--set", text, f"{quoted(value)} is no answer to that.", remedy)
    elif code := rate_named(name):
        options.texts[replace(RATES.columns[1], name=f"{Name.RATE} {code}")] = value
    elif (column := setting_named(name)) and "(" not in name:
        options.texts[column] = value
    else:
        names = [*(column.name for column in SETTING_COLUMNS), _COMPONENTS, *TOPICS]
        remedy = did_you_mean(name, names) + f"The settings are {', '.join(names)}."
        yield _fault("--set", text, f"No setting is called {quoted(name)}.", remedy)


def _fault(option: str, text: str, cause: str, remedy: str) -> Fault:
    return Fault(f'{option} "{text}": {cause}', remedy)
