"""What the program must know again of the result sheets that it has written."""

from __future__ import annotations

import re
from collections.abc import Sequence

from olas_planner.workbook.sheets import RESULTS_MARK

SUMMARY, CONTENTS = "Summary", "Contents"
SUMMARY_HEADING = "Supply plan"
POLICIES, SCHEDULE = "Recommended policies", "Order schedule"
OTHER_FILES = "Other files"
PLANNED, CHANCE, LANDED_COST = "Planned lead time", "Chance in time", "Landed cost"


def result_title(corner: Sequence[Sequence[str]]) -> str | None:
    """The title under the mark in a sheet's first cells; None for a sheet of the user's."""
    for line, row in enumerate(corner):
        for column, text in enumerate(row):
            if text.startswith(RESULTS_MARK):
                below = (each[column] for each in corner[line + 1 :] if each[column:])
                title = next(filter(None, below), "")
                return SUMMARY if title.startswith(SUMMARY_HEADING) else title
    return None


def bare(header: str) -> str:
    """Without its unit, which may differ from one run to the next."""
    return re.sub(r" \([^()]*\)$", "", header.strip())
