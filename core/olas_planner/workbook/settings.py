"""The lines of the Settings sheet, each declared once."""

from olas_planner.workbook.column import Column, Kind

FORMAT_VERSION = 1

SETTING_COLUMNS = (
    Column(
        "Backlog cost",
        Kind.NUMBER,
        "What it costs you when one finished product is one period late.",
        required=True,
        above=0,
        aliases="Backlogging cost, Coût de retard, Coût de rupture, Verzugskosten",
    ),
    Column(
        "Period",
        Kind.CHOICE,
        "The unit of lead times, holding cost and backlog cost. Blank means day.",
        choices=("day", "working day", "week"),
        aliases="Time unit, Période, Zeiteinheit",
    ),
    Column(
        "Due date",
        Kind.DATE,
        "When the parts must all be there.",
        aliases="Échéance, Date de besoin, Bedarfstermin",
    ),
    Column(
        "Quantity",
        Kind.NUMBER,
        "Finished products due on that date.",
        above=0,
        aliases="Quantité, Menge",
    ),
    Column("Earliest release date", Kind.DATE, "No order can go out before this day."),
    Column(
        "Annual holding rate",
        Kind.SHARE,
        "A year in stock costs this share of a part's price, such as 25%.",
        minimum=0,
        aliases="Holding rate, Taux de possession, Lagerkostensatz",
    ),
    Column(
        "Orders",
        Kind.CHOICE,
        "Dedicated if each order serves its own due date; pooled if you order the same quantity "
        "every period and use whatever arrives.",
        choices=("dedicated", "pooled"),
    ),
    Column(
        "On-time target",
        Kind.SHARE,
        "The least chance of being on time that the plan must have.",
        minimum=0,
        maximum=1,
    ),
    Column(
        "Contract volume", Kind.NUMBER, "Products over which a switching cost is spread.", above=0
    ),
    Column(
        "Country",
        Kind.TEXT,
        "Whose public holidays are closed days, such as DE or France.",
        aliases="Pays, Land",
    ),
    Column(
        "Currency",
        Kind.TEXT,
        "Shown beside amounts. Nothing is converted.",
        aliases="Devise, Währung",
    ),
    Column("Product", Kind.TEXT, "The product's name.", aliases="Produit, Produkt"),
    Column(
        "Estimation",
        Kind.CHOICE,
        "Predictive allows for delays not yet seen; histogram takes the past as it is.",
        choices=("predictive", "histogram"),
    ),
    Column(
        "History window",
        Kind.NUMBER,
        "Months of deliveries to learn from. Blank means all.",
        above=0,
    ),
    Column(
        "History as of",
        Kind.DATE,
        "The day the deliveries were exported. Blank means the latest date among them.",
    ),
    Column("Format version", Kind.NUMBER, "Set by the program. Blank means 1.", minimum=1),
)
