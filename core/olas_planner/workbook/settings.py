"""The lines of the Settings sheet, each declared once."""

from olas_planner.workbook.column import Column, Kind, Name, periods, since, with_aliases

FORMAT_VERSION = 2
NEVER, LEARN = "never", "learn"

SETTING_COLUMNS = with_aliases(
    "setting names",
    Column(
        Name.BACKLOG_COST,
        Kind.NUMBER,
        "What it costs you when one finished product is one period late.",
        required=True,
        above=0,
    ),
    Column(
        Name.PERIOD,
        Kind.CHOICE,
        "The unit of lead times, holding cost and backlog cost. Blank means day.",
        choices=("day", "working day", "week"),
    ),
    Column(Name.DUE_DATE, Kind.DATE, "When the parts must all be there."),
    Column(Name.QUANTITY, Kind.NUMBER, "Finished products due on that date.", above=0),
    Column(Name.EARLIEST_RELEASE_DATE, Kind.DATE, "No order can go out before this day."),
    Column(
        Name.ANNUAL_HOLDING_RATE,
        Kind.SHARE,
        "A year in stock costs this share of a part's price, such as 25%.",
        minimum=0,
    ),
    Column(
        Name.ORDERS,
        Kind.CHOICE,
        "Dedicated if each order serves its own due date; pooled if you order the same quantity "
        "every period and use whatever arrives.",
        choices=("dedicated", "pooled"),
    ),
    Column(
        Name.ON_TIME_TARGET,
        Kind.SHARE,
        "The least chance of being on time that the plan must have.",
        minimum=0,
        maximum=1,
    ),
    Column(
        Name.CONTRACT_VOLUME,
        Kind.NUMBER,
        "Products over which a switching cost is spread.",
        above=0,
    ),
    Column(Name.COUNTRY, Kind.TEXT, "Whose public holidays are closed days, such as DE or France."),
    Column(Name.CURRENCY, Kind.TEXT, "The currency of all amounts. Rates converts others to it."),
    Column(Name.PRODUCT, Kind.TEXT, "The product's name."),
    Column(
        Name.ESTIMATION,
        Kind.CHOICE,
        "Predictive allows for delays not yet seen; histogram takes the past as it is.",
        choices=("predictive", "histogram"),
    ),
    Column(
        Name.HISTORY_WINDOW,
        Kind.NUMBER,
        "Months of deliveries to learn from. Blank means all.",
        above=0,
    ),
    Column(
        Name.HISTORY_AS_OF,
        Kind.DATE,
        "The day the deliveries were exported. Blank means the latest date among them.",
    ),
    *since(
        2,
        periods(Name.LONGEST_PLANNED_LEAD_TIME, "No part is ordered more periods ahead than this."),
        Column(
            Name.DORMANT_AFTER,
            Kind.NUMBER,
            "A supplier known only from Deliveries is left out when its last order of a part is "
            "this many months older than the part's latest. Blank means 24; never keeps them all.",
            minimum=0,
            words=(NEVER,),
        ),
        Column(Name.TODAY, Kind.DATE, "The day to plan from. Blank means the clock's."),
        Column(
            Name.SHARED_DELAYS,
            Kind.SHARE,
            "How often one supplier's parts are late together, such as 80%, or learn to take it "
            "from Deliveries. Blank means 0%.",
            minimum=0,
            maximum=1,
            words=(LEARN,),
        ),
        Column(
            Name.IGNORED_COLUMNS,
            Kind.TEXT,
            "Headers of your own columns that do not bear on the plan, with semicolons between.",
        ),
    ),
    Column(Name.FORMAT_VERSION, Kind.NUMBER, "Set by the program. Blank means 2.", minimum=1),
)
