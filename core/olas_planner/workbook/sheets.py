"""The workbook's sheets and columns, each declared once."""

from dataclasses import replace

from olas_core.distribution import LONGEST_LEAD_TIME
from olas_planner.workbook.column import Column, Kind, Name, Sheet


def _periods(name: str, help: str, *, required: bool = False) -> Column:
    column = Column(name, Kind.PERIODS, help, required=required)
    return replace(column, minimum=0, maximum=LONGEST_LEAD_TIME)


_COMPONENT = Column(Name.COMPONENT, Kind.TEXT, "The part's number or name.", required=True)
_SUPPLIER = Column(Name.SUPPLIER, Kind.TEXT, "The supplier's name.", required=True)
_POLICY = Column(
    Name.POLICY, Kind.TEXT, "Tells one supplier's offers apart, such as standard and express."
)
_PRICE = Column(Name.PRICE, Kind.NUMBER, "Per unit.")
_PRICE_UNIT = Column(
    Name.PRICE_UNIT, Kind.NUMBER, "How many units the price is for. Blank means 1.", above=0
)
_CURRENCY = Column(Name.CURRENCY, Kind.TEXT, "The price's currency. All prices must share one.")

SETTINGS = Sheet(
    "Settings",
    "Figures that hold for the whole product.",
    (
        Column(Name.SETTING, Kind.TEXT, "The setting's name.", required=True),
        Column(Name.VALUE, Kind.ANY, "The setting's value.", required=True),
    ),
)
COMPONENTS = Sheet(
    "Components",
    "The parts that go into one product.",
    (
        _COMPONENT,
        Column(Name.DESCRIPTION, Kind.TEXT, "Shown beside the part's number."),
        Column(
            Name.QUANTITY_PER_PRODUCT, Kind.NUMBER, "Units in one product. Blank means 1.", above=0
        ),
        Column(
            Name.HOLDING_COST,
            Kind.NUMBER,
            "Cost of keeping one unit for one period. Blank uses the annual holding rate.",
            minimum=0,
        ),
        Column(Name.CURRENT_SUPPLIER, Kind.TEXT, "Whom you buy from today."),
        Column(Name.CURRENT_POLICY, Kind.TEXT, "The policy you buy under today."),
        _periods(Name.CURRENT_PLANNED_LEAD_TIME, "How many periods ahead you order today."),
        _periods(Name.PINNED_LEAD_TIME, "Fixes the planned lead time at this many periods."),
    ),
)
OFFERS = Sheet(
    "Offers",
    "Who can supply each part, and at what price.",
    (
        _COMPONENT,
        _SUPPLIER,
        _POLICY,
        replace(_PRICE, required=True, minimum=0),
        _periods(Name.QUOTED_LEAD_TIME, "The lead time that the supplier states, in periods."),
        _periods(Name.SHORTEST, "Your estimate of the shortest lead time."),
        _periods(Name.MOST_LIKELY, "Your estimate of the most likely lead time."),
        _periods(Name.LONGEST, "Your estimate of the longest lead time."),
        Column(
            Name.SWITCHING_COST,
            Kind.NUMBER,
            "Paid once on leaving the current supplier for this offer.",
            minimum=0,
        ),
        Column(
            Name.RULE,
            Kind.CHOICE,
            "Forces this offer into the plan, or keeps it out.",
            choices=("required", "excluded"),
        ),
        Column(Name.MINIMUM_QUANTITY, Kind.NUMBER, "The least order at this price.", minimum=0),
        Column(Name.VALID_FROM, Kind.DATE, "The first day of this price."),
        Column(Name.VALID_TO, Kind.DATE, "The last day of this price."),
        _PRICE_UNIT,
        _CURRENCY,
    ),
)
LEAD_TIMES = Sheet(
    "Lead times",
    "How likely each lead time of an offer is. Give probabilities or counts.",
    (
        _COMPONENT,
        _SUPPLIER,
        _POLICY,
        _periods(Name.LEAD_TIME, "In periods. A fraction rounds up.", required=True),
        Column(Name.PROBABILITY, Kind.SHARE, "An offer's add up to 100%.", minimum=0, maximum=1),
        Column(Name.COUNT, Kind.NUMBER, "How many deliveries took this long.", minimum=0),
    ),
)
DELIVERIES = Sheet(
    "Deliveries",
    "Past order lines, from which lead times are estimated.",
    (
        _COMPONENT,
        _SUPPLIER,
        _POLICY,
        Column(Name.ORDER_DATE, Kind.DATE, "When the order went to the supplier.", required=True),
        Column(
            Name.RECEIPT_DATE, Kind.DATE, "When it arrived. Blank if still open.", required=True
        ),
        _PRICE,
        Column(Name.ORDER, Kind.TEXT, "The order's number. Its part deliveries count once."),
        Column(Name.STATUS, Kind.TEXT, "Cancelled lines, returns and reversals are left out."),
        Column(Name.ORDER_LINE, Kind.TEXT, "The line's number within the order."),
        Column(Name.QUANTITY, Kind.NUMBER, "Units received. A negative quantity is a return."),
        _PRICE_UNIT,
        _CURRENCY,
    ),
)
DEMAND = Sheet(
    "Demand",
    "How many products are due, and when.",
    (
        Column(Name.DUE_DATE, Kind.DATE, "When the parts must all be there.", required=True),
        Column(Name.QUANTITY, Kind.NUMBER, "Finished products.", required=True, minimum=0),
    ),
)
CLOSURES = Sheet(
    "Closures",
    "Days on which no order can be released.",
    (
        Column(Name.FROM, Kind.DATE, "The first closed day.", required=True),
        Column(Name.TO, Kind.DATE, "The last closed day. Blank means one day."),
        replace(_SUPPLIER, help="Who is closed. Blank means everyone.", required=False),
    ),
)
SCENARIOS = Sheet(
    "Scenarios",
    "Named what-ifs. Each row is one change to the other sheets.",
    (
        Column(Name.SCENARIO, Kind.TEXT, "The scenario's name.", required=True),
        Column(Name.CHANGE, Kind.TEXT, "A setting, a column, Price change or Extra lead time."),
        Column(Name.COMPONENT, Kind.TEXT, "The part to change. Blank means all."),
        Column(Name.SUPPLIER, Kind.TEXT, "The supplier to change. Blank means all."),
        _POLICY,
        Column(Name.VALUE, Kind.ANY, "The value in this scenario."),
    ),
)

SHEETS = (SETTINGS, COMPONENTS, OFFERS, LEAD_TIMES, DELIVERIES, DEMAND, CLOSURES, SCENARIOS)

RESULTS_MARK = "OLAS Planner result"
"""Cell A1 of every sheet that the program derives starts with this, so reading passes it over."""
