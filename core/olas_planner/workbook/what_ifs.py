"""What a row of Scenarios can change besides a setting or a column."""

from olas_core.distribution import LONGEST_LEAD_TIME
from olas_planner.workbook.column import Column, Kind, Name

PRICE_CHANGE = Column(
    Name.PRICE_CHANGE,
    Kind.SHARE,
    "Raises or lowers prices, such as 5% or -3%.",
    required=True,
    minimum=-1,
    maximum=1,
)
EXTRA_LEAD_TIME = Column(
    Name.EXTRA_LEAD_TIME,
    Kind.PERIODS,
    "Every delivery takes this many periods longer, or shorter if it is negative.",
    required=True,
    minimum=-LONGEST_LEAD_TIME,
    maximum=LONGEST_LEAD_TIME,
)
RATE_CHANGE = Column(
    Name.RATE_CHANGE,
    Kind.SHARE,
    "Makes other currencies dearer or cheaper, such as 10% or -5%.",
    required=True,
    above=-1,
    maximum=1,
)
WHAT_IFS = (PRICE_CHANGE, EXTRA_LEAD_TIME, RATE_CHANGE)
