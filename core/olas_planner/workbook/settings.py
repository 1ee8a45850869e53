"""The lines of the Settings sheet, each declared once."""

from olas_planner.workbook.column import Column, Kind, Name, with_aliases

FORMAT_VERSION = 1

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
    Column(Name.CURRENCY, Kind.TEXT, "Shown beside amounts. Nothing is converted."),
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
    Column(Name.FORMAT_VERSION, Kind.NUMBER, "Set by the program. Blank means 1.", minimum=1),
)
