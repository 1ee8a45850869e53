"""What a file leaves open, and only the user can say."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from olas_planner.base.faults import Fault
from olas_planner.importing.values.dates import DAY_FIRST, MONTH_FIRST, YEAR_FIRST

DATE_ORDER, DECIMAL_MARK, BLANK_NAMES = "Date order", "Decimal mark", "Blank names"
SWAPPED_DATES, DISTRIBUTION, DISCOUNT = "Swapped dates", "Distribution", "Discount"
PACK_SIZE, BARE_NUMBERS, BILL_QUANTITIES = "Pack prices", "Bare lead times", "Bill quantities"
UNUSED = "Unused column"
"""It is asked for each header, and answered with ``IGNORE`` or the name of one of our columns."""
IGNORE = "ignore"

TOPICS = {
    DATE_ORDER: (DAY_FIRST, MONTH_FIRST, YEAR_FIRST),
    DECIMAL_MARK: ("point", "comma"),
    SWAPPED_DATES: ("yes", "no"),
    DISTRIBUTION: ("probabilities", "percent", "counts"),
    DISCOUNT: ("percent", "share", "amount", "ignore"),
    BLANK_NAMES: ("as above", "missing"),
    PACK_SIZE: ("per pack", "per piece"),
    BARE_NUMBERS: ("as the others", "periods"),
    BILL_QUANTITIES: ("per parent", "per product"),
}
"""The possible answers, as ``--set`` takes them."""


@dataclass(frozen=True)
class Question:
    topic: str
    column: str
    text: str
    options: Mapping[str, str]
    """What each answer would mean, in the user's own example."""
    answer: str | None
    """None while it is open."""
    place: Fault
    """Its cause is ``text``, and its option says how to answer on the command line."""
    assumed: bool = False
    """The answer is our guess, which the user may change."""

    @property
    def key(self) -> tuple[str, str]:
        return self.topic, self.column
