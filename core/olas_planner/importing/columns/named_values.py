"""Values whose type depends on the name beside them: those of Settings and Scenarios."""

from __future__ import annotations

from collections.abc import Iterable

from olas_planner.importing.tables.headings import LOOSELY, match_heading
from olas_planner.workbook.column import Column
from olas_planner.workbook.settings import SETTING_COLUMNS
from olas_planner.workbook.sheets import COMPONENTS, OFFERS
from olas_planner.workbook.what_ifs import WHAT_IFS


def setting_named(name: str) -> Column | None:
    """The setting that ``backlog_cost`` or ``Backlog cost (EUR per day)`` names."""
    return _best(name, SETTING_COLUMNS)


def change_named(name: str) -> Column | None:
    """The setting or column that a row of Scenarios changes."""
    return _best(name, (*WHAT_IFS, *SETTING_COLUMNS, *COMPONENTS.columns, *OFFERS.columns))


def _best(name: str, columns: Iterable[Column]) -> Column | None:
    found = [(match.rank, each) for each in columns if (match := match_heading(name, each))]
    rank, column = min(found, key=lambda pair: pair[0], default=(LOOSELY, None))
    # "Backlog cost (last year)" is a line of the user's own.
    return column if rank < LOOSELY else None
