"""The workbook's sheets and columns, each declared once."""

from dataclasses import replace

from olas_planner.workbook.column import Column, Kind, Name, Sheet, periods, since

_COMPONENT = Column(Name.COMPONENT, Kind.TEXT, "The part's number or name.", required=True)
_SUPPLIER = Column(Name.SUPPLIER, Kind.TEXT, "The supplier's name.", required=True)
_POLICY = Column(
    Name.POLICY, Kind.TEXT, "Tells one supplier's offers apart, such as standard and express."
)
_PRICE = Column(Name.PRICE, Kind.NUMBER, "Per unit.")
_PRICE_UNIT = Column(
    Name.PRICE_UNIT, Kind.NUMBER, "How many units the price is for. Blank means 1.", above=0
)
_CURRENCY = Column(Name.CURRENCY, Kind.TEXT, "The price's currency. Rates converts it.")
_DUTY = Column(Name.DUTY, Kind.SHARE, "On price and freight, such as 4.5%.", minimum=0, maximum=3)
_ORDER_DATE = Column(
    Name.ORDER_DATE, Kind.DATE, "When the order went to the supplier.", required=True
)
_ORDER_LINE = Column(Name.ORDER_LINE, Kind.TEXT, "The line's number within the order.")
_STOCK = Column(Name.STOCK, Kind.NUMBER, "Units on hand today, for replanning.", minimum=0)
_CONFIRMED_DATE = Column(Name.CONFIRMED_DATE, Kind.DATE, "When the supplier says it will arrive.")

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
        periods(Name.CURRENT_PLANNED_LEAD_TIME, "How many periods ahead you order today."),
        periods(Name.PINNED_LEAD_TIME, "Fixes the planned lead time at this many periods."),
        *since(
            2,
            periods(Name.HANDLING_TIME, "From receipt until usable. It adds to every lead time."),
            periods(Name.LONGEST_PLANNED_LEAD_TIME, "For this part, in place of the setting."),
            _STOCK,
        ),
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
        periods(Name.QUOTED_LEAD_TIME, "The lead time that the supplier states, in periods."),
        periods(Name.SHORTEST, "Your estimate of the shortest lead time."),
        periods(Name.MOST_LIKELY, "Your estimate of the most likely lead time."),
        periods(Name.LONGEST, "Your estimate of the longest lead time."),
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
        *since(
            2,
            Column(Name.FREIGHT, Kind.NUMBER, "Per unit, in the offer's currency.", minimum=0),
            Column(Name.ORDER_COST, Kind.NUMBER, "Per order, in the offer's currency.", minimum=0),
            replace(_DUTY, help=f"{_DUTY.help} Blank means the supplier's."),
            Column(
                Name.ORDER_MULTIPLE,
                Kind.NUMBER,
                "Each order is rounded up to a multiple of this many units.",
                minimum=0,
            ),
            periods(Name.TRANSIT_TIME, "Adds to a stated or quoted lead time, not to deliveries."),
        ),
    ),
)
LEAD_TIMES = Sheet(
    "Lead times",
    "How likely each lead time of an offer is. Give probabilities or counts.",
    (
        _COMPONENT,
        _SUPPLIER,
        _POLICY,
        periods(Name.LEAD_TIME, "In periods. A fraction rounds up.", required=True),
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
        _ORDER_DATE,
        Column(
            Name.RECEIPT_DATE, Kind.DATE, "When it arrived. Blank if still open.", required=True
        ),
        _PRICE,
        Column(Name.ORDER, Kind.TEXT, "The order's number. Its part deliveries count once."),
        Column(Name.STATUS, Kind.TEXT, "Cancelled lines, returns and reversals are left out."),
        _ORDER_LINE,
        Column(Name.QUANTITY, Kind.NUMBER, "Units received. A negative quantity is a return."),
        _PRICE_UNIT,
        _CURRENCY,
        *since(2, _CONFIRMED_DATE),
    ),
)
DEMAND = Sheet(
    "Demand",
    "How many products are due, and when.",
    (
        Column(Name.DUE_DATE, Kind.DATE, "When the parts must all be there.", required=True),
        Column(Name.QUANTITY, Kind.NUMBER, "Finished products.", required=True, minimum=0),
        *since(2, Column(Name.PRODUCT, Kind.TEXT, "Which product, if there are several.")),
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
        Column(
            Name.CHANGE,
            Kind.TEXT,
            "A setting, a column, Price change, Rate change or Extra lead time.",
        ),
        Column(Name.COMPONENT, Kind.TEXT, "The part to change. Blank means all."),
        Column(Name.SUPPLIER, Kind.TEXT, "The supplier to change. Blank means all."),
        _POLICY,
        Column(Name.VALUE, Kind.ANY, "The value in this scenario."),
        *since(2, Column(Name.CURRENCY, Kind.TEXT, "The currency to change. Blank means all.")),
    ),
)
RATES = Sheet(
    "Rates",
    "What other currencies are worth in the plan's.",
    (
        Column(Name.CURRENCY, Kind.TEXT, "A currency of your prices, such as USD.", required=True),
        Column(
            Name.RATE,
            Kind.NUMBER,
            "The plan's Currency for one unit of it.",
            required=True,
            above=0,
        ),
    ),
    since=2,
)
SUPPLIERS = Sheet(
    "Suppliers",
    "What holds for all of a supplier's offers.",
    (
        _SUPPLIER,
        replace(_CURRENCY, help="Of its prices, where an offer names none."),
        _DUTY,
        Column(Name.COUNTRY, Kind.TEXT, "Whose weekends and public holidays it keeps."),
    ),
    since=2,
)
PRODUCTS = Sheet(
    "Products",
    "The finished products, if there are several.",
    (
        Column(Name.PRODUCT, Kind.TEXT, "The product's number or name.", required=True),
        Column(
            Name.BACKLOG_COST,
            Kind.NUMBER,
            "Of one that is one period late. Blank means the setting.",
            above=0,
        ),
        Column(
            Name.VOLUME,
            Kind.NUMBER,
            "Its weight in the mean cost. Blank means its Demand, else 1.",
            above=0,
        ),
        Column(
            Name.ON_TIME_TARGET,
            Kind.SHARE,
            "Its least chance of being on time. Blank means the setting.",
            minimum=0,
            maximum=1,
        ),
    ),
    since=2,
)
BILL_OF_MATERIALS = Sheet(
    "Bill of materials",
    "What goes into each product and sub-assembly.",
    (
        Column(Name.PARENT, Kind.TEXT, "A product or a sub-assembly.", required=True),
        replace(_COMPONENT, help="A bought part or a sub-assembly that goes into it."),
        Column(Name.QUANTITY, Kind.NUMBER, "Units in one parent. Blank means 1.", minimum=0),
        periods(Name.OFFSET, "How many periods before its parent it is needed. Blank means 0."),
        Column(Name.VALID_FROM, Kind.DATE, "The first day on which this row holds."),
        Column(Name.VALID_TO, Kind.DATE, "The last day on which this row holds."),
    ),
    since=2,
)
OPEN_ORDERS = Sheet(
    "Open orders",
    "Orders that are placed and have not arrived, for replanning.",
    (
        _COMPONENT,
        _SUPPLIER,
        _POLICY,
        _ORDER_DATE,
        Column(Name.QUANTITY, Kind.NUMBER, "Units ordered.", required=True, minimum=0),
        Column(Name.ORDER, Kind.TEXT, "The order's number."),
        _ORDER_LINE,
        Column(Name.RECEIVED_QUANTITY, Kind.NUMBER, "Units that have arrived so far.", minimum=0),
        _CONFIRMED_DATE,
        Column(
            Name.STATUS,
            Kind.TEXT,
            "Cancelled and closed lines are left out. “for 2027-06-01” keeps it for that build.",
        ),
    ),
    since=2,
)

STOCK_LIST = Sheet(
    "Stock list",
    "What is on hand today, as an ERP lists it. A part's rows add up.",
    (_COMPONENT, replace(_STOCK, required=True)),
    since=2,
)

SHEETS = (
    *(SETTINGS, COMPONENTS, OFFERS, LEAD_TIMES, DELIVERIES, DEMAND, CLOSURES, SCENARIOS),
    *(RATES, SUPPLIERS, PRODUCTS, BILL_OF_MATERIALS, OPEN_ORDERS, STOCK_LIST),
)

RESULTS_MARK = "OLAS Planner result"
"""Cell A1 of every sheet that the program derives starts with this, so reading passes it over."""


def sheets_in(version: int) -> tuple[Sheet, ...]:
    """Those of this format version."""
    return tuple(sheet for sheet in SHEETS if sheet.since <= version)
