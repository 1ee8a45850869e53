"""How a column or a setting is declared."""

from __future__ import annotations

import tomllib
from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass, replace
from enum import Enum, auto
from functools import cached_property
from importlib.resources import files

from olas_core.distribution import LONGEST_LEAD_TIME

_ALIASES: dict[str, dict[str, list[str]]] = tomllib.loads(
    (files("olas_planner.workbook") / "aliases.toml").read_text("utf-8")
)


class Name:
    """The header of each column and setting. Code refers to one through here, never by its text."""

    SETTING = "Setting"
    VALUE = "Value"
    COMPONENT = "Component"
    DESCRIPTION = "Description"
    QUANTITY_PER_PRODUCT = "Quantity per product"
    HOLDING_COST = "Holding cost"
    CURRENT_SUPPLIER = "Current supplier"
    CURRENT_POLICY = "Current policy"
    CURRENT_PLANNED_LEAD_TIME = "Current planned lead time"
    PINNED_LEAD_TIME = "Pinned lead time"
    SUPPLIER = "Supplier"
    POLICY = "Policy"
    PRICE = "Price"
    QUOTED_LEAD_TIME = "Quoted lead time"
    SHORTEST = "Shortest"
    MOST_LIKELY = "Most likely"
    LONGEST = "Longest"
    SWITCHING_COST = "Switching cost"
    RULE = "Rule"
    MINIMUM_QUANTITY = "Minimum quantity"
    VALID_FROM = "Valid from"
    VALID_TO = "Valid to"
    PRICE_UNIT = "Price unit"
    CURRENCY = "Currency"
    LEAD_TIME = "Lead time"
    PROBABILITY = "Probability"
    COUNT = "Count"
    ORDER_DATE = "Order date"
    RECEIPT_DATE = "Receipt date"
    ORDER = "Order"
    STATUS = "Status"
    ORDER_LINE = "Order line"
    QUANTITY = "Quantity"
    DUE_DATE = "Due date"
    FROM = "From"
    TO = "To"
    SCENARIO = "Scenario"
    CHANGE = "Change"
    BACKLOG_COST = "Backlog cost"
    PERIOD = "Period"
    EARLIEST_RELEASE_DATE = "Earliest release date"
    ANNUAL_HOLDING_RATE = "Annual holding rate"
    ORDERS = "Orders"
    ON_TIME_TARGET = "On-time target"
    CONTRACT_VOLUME = "Contract volume"
    COUNTRY = "Country"
    PRODUCT = "Product"
    ESTIMATION = "Estimation"
    HISTORY_WINDOW = "History window"
    HISTORY_AS_OF = "History as of"
    FORMAT_VERSION = "Format version"
    PRICE_CHANGE = "Price change"
    EXTRA_LEAD_TIME = "Extra lead time"
    RATE_CHANGE = "Rate change"
    RATE = "Rate"
    DUTY = "Duty"
    FREIGHT = "Freight"
    ORDER_COST = "Order cost"
    ORDER_MULTIPLE = "Order multiple"
    TRANSIT_TIME = "Transit time"
    HANDLING_TIME = "Handling time"
    LONGEST_PLANNED_LEAD_TIME = "Longest planned lead time"
    DORMANT_AFTER = "Dormant after"
    VOLUME = "Volume"
    PARENT = "Parent"
    OFFSET = "Offset"
    STOCK = "Stock"
    TODAY = "Today"
    RECEIVED_QUANTITY = "Received quantity"
    CONFIRMED_DATE = "Confirmed date"
    SHARED_DELAYS = "Shared delays"
    IGNORED_COLUMNS = "Ignored columns"


class Kind(Enum):
    """What a cell holds, and so its Python type in a document."""

    TEXT = auto()
    """str"""
    NUMBER = auto()
    """float"""
    PERIODS = auto()
    """float: a lead time as written; it rounds up when the problem is built."""
    SHARE = auto()
    """float: 0.25 for 25%."""
    DATE = auto()
    """datetime.date"""
    CHOICE = auto()
    """str: one of ``Column.choices``, spelled as there."""
    ANY = auto()
    """The kind of the setting or column that the row names."""


@dataclass(frozen=True)
class Column:
    """A table column, or one line of Settings."""

    name: str
    kind: Kind
    help: str
    _: KW_ONLY
    required: bool = False
    aliases: tuple[str, ...] = ()
    """Other headers that mean the same, likeliest first, from aliases.toml."""
    choices: tuple[str, ...] = ()
    minimum: float | None = None
    above: float | None = None
    """An exclusive minimum."""
    maximum: float | None = None
    words: tuple[str, ...] = ()
    """What may stand in place of a number. A document holds it as text, spelled as here."""
    since: int = 1
    """The format version that brought it. What came after 1 stays out of sight until used."""


@dataclass(frozen=True)
class Sheet:
    """A plain table of the workbook."""

    name: str
    help: str
    columns: tuple[Column, ...]
    since: int = 1
    """As for a column."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "columns", with_aliases(self.name, *self.columns))

    @property
    def aliases(self) -> list[str]:
        """Other names for the sheet."""
        return _ALIASES["sheet names"].get(self.name, [])

    def index(self, column: str) -> int:
        """The position of the column of this name."""
        return self._names.index(column)

    def columns_in(self, version: int) -> tuple[Column, ...]:
        """Those of this format version. Later ones come last, so the positions stay the same."""
        return tuple(each for each in self.columns if each.since <= version)

    @cached_property
    def _names(self) -> list[str]:
        return [each.name for each in self.columns]


def since(version: int, *columns: Column) -> tuple[Column, ...]:
    return tuple(replace(each, since=version) for each in columns)


def periods(name: str, help: str, *, required: bool = False) -> Column:
    return Column(name, Kind.PERIODS, help, required=required, minimum=0, maximum=LONGEST_LEAD_TIME)


def with_aliases(section: str, *columns: Column) -> tuple[Column, ...]:
    """The columns, each with the other headers that this section of aliases.toml gives it."""
    shared, own = _ALIASES["every sheet"], _ALIASES.get(section, {})

    def aliases(name: str) -> Iterator[str]:
        for alias in own.get(name, ["..."]):
            yield from shared.get(name, ()) if alias == "..." else (alias,)

    return tuple(replace(each, aliases=tuple(aliases(each.name))) for each in columns)
