"""The workbook's sheets and columns, each declared once."""

from olas_core.distribution import LONGEST_LEAD_TIME
from olas_desktop.workbook.column import Column, Kind, Sheet


def _periods(name: str, help: str, *, required: bool = False) -> Column:
    return Column(name, Kind.PERIODS, help, required=required, minimum=0, maximum=LONGEST_LEAD_TIME)


_COMPONENT = Column("Component", Kind.TEXT, "The part's number or name.", required=True)
_SUPPLIER = Column("Supplier", Kind.TEXT, "The supplier's name.", required=True)
_POLICY = Column(
    "Policy", Kind.TEXT, "Tells one supplier's offers apart, such as standard and express."
)
_PRICE_UNIT = Column(
    "Price unit", Kind.NUMBER, "How many units the price is for. Blank means 1.", above=0
)
_CURRENCY = Column("Currency", Kind.TEXT, "The price's currency. All prices must share one.")

SETTINGS = Sheet(
    "Settings",
    "Figures that hold for the whole product.",
    (
        Column("Setting", Kind.TEXT, "The setting's name.", required=True),
        Column("Value", Kind.ANY, "The setting's value.", required=True),
    ),
)
COMPONENTS = Sheet(
    "Components",
    "The parts that go into one product.",
    (
        _COMPONENT,
        Column("Description", Kind.TEXT, "Shown beside the part's number."),
        Column(
            "Quantity per product", Kind.NUMBER, "Units in one product. Blank means 1.", above=0
        ),
        Column(
            "Holding cost",
            Kind.NUMBER,
            "Cost of keeping one unit for one period. Blank uses the annual holding rate.",
            minimum=0,
        ),
        Column("Current supplier", Kind.TEXT, "Whom you buy from today."),
        Column("Current policy", Kind.TEXT, "The policy you buy under today."),
        _periods("Current planned lead time", "How many periods ahead you order today."),
        _periods("Pinned lead time", "Fixes the planned lead time at this many periods."),
    ),
)
OFFERS = Sheet(
    "Offers",
    "Who can supply each part, and at what price.",
    (
        _COMPONENT,
        _SUPPLIER,
        _POLICY,
        Column("Price", Kind.NUMBER, "Per unit.", required=True, minimum=0),
        _periods("Quoted lead time", "The lead time that the supplier states, in periods."),
        _periods("Shortest", "Your estimate of the shortest lead time."),
        _periods("Most likely", "Your estimate of the most likely lead time."),
        _periods("Longest", "Your estimate of the longest lead time."),
        Column(
            "Switching cost",
            Kind.NUMBER,
            "Paid once on leaving the current supplier for this offer.",
            minimum=0,
        ),
        Column(
            "Rule",
            Kind.CHOICE,
            "Forces this offer into the plan, or keeps it out.",
            choices=("required", "excluded"),
        ),
        Column("Minimum quantity", Kind.NUMBER, "The least order at this price.", minimum=0),
        Column("Valid from", Kind.DATE, "The first day of this price."),
        Column("Valid to", Kind.DATE, "The last day of this price."),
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
        _periods("Lead time", "In periods. A fraction rounds up.", required=True),
        Column("Probability", Kind.SHARE, "An offer's add up to 100%.", minimum=0, maximum=1),
        Column("Count", Kind.NUMBER, "How many deliveries took this long.", minimum=0),
    ),
)
DELIVERIES = Sheet(
    "Deliveries",
    "Past order lines, from which lead times are estimated.",
    (
        _COMPONENT,
        _SUPPLIER,
        _POLICY,
        Column("Order date", Kind.DATE, "When the order went to the supplier.", required=True),
        Column("Receipt date", Kind.DATE, "When it arrived. Blank if still open.", required=True),
        Column("Price", Kind.NUMBER, "Per unit."),
        Column("Order", Kind.TEXT, "The order's number. Its part deliveries count once."),
        Column("Status", Kind.TEXT, "Cancelled lines, returns and reversals are left out."),
        Column("Order line", Kind.TEXT, "The line's number within the order."),
        Column("Quantity", Kind.NUMBER, "Units received. A negative quantity is a return."),
        _PRICE_UNIT,
        _CURRENCY,
    ),
)
DEMAND = Sheet(
    "Demand",
    "How many products are due, and when.",
    (
        Column("Due date", Kind.DATE, "When the parts must all be there.", required=True),
        Column("Quantity", Kind.NUMBER, "Finished products.", required=True, minimum=0),
    ),
)
CLOSURES = Sheet(
    "Closures",
    "Days on which no order can be released.",
    (
        Column("From", Kind.DATE, "The first closed day.", required=True),
        Column("To", Kind.DATE, "The last closed day. Blank means one day."),
        Column("Supplier", Kind.TEXT, "Who is closed. Blank means everyone."),
    ),
)
SCENARIOS = Sheet(
    "Scenarios",
    "Named what-ifs. Each row is one change to the other sheets.",
    (
        Column("Scenario", Kind.TEXT, "The scenario's name.", required=True),
        Column("Change", Kind.TEXT, "A setting, or a column of Components or Offers."),
        Column("Component", Kind.TEXT, "The part to change. Blank means all."),
        Column("Supplier", Kind.TEXT, "The supplier to change. Blank means all."),
        _POLICY,
        Column("Value", Kind.ANY, "The value in this scenario."),
    ),
)

SHEETS = (SETTINGS, COMPONENTS, OFFERS, LEAD_TIMES, DELIVERIES, DEMAND, CLOSURES, SCENARIOS)

RESULTS_MARK = "OLAS Planner result"
"""Cell A1 of every sheet that the program derives starts with this, so reading passes it over."""
