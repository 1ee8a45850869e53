"""The workbook's sheets and columns, each declared once."""

from dataclasses import replace

from olas_core.distribution import LONGEST_LEAD_TIME
from olas_planner.workbook.column import Column, Kind, Sheet


def _periods(name: str, help: str, *, required: bool = False, aliases: str) -> Column:
    column = Column(name, Kind.PERIODS, help, required=required, aliases=aliases)
    return replace(column, minimum=0, maximum=LONGEST_LEAD_TIME)


_COMPONENT = Column(
    "Component",
    Kind.TEXT,
    "The part's number or name.",
    required=True,
    aliases="Part number, Part no, Part, Component ID, Component code, Component number, "
    "Material, Material number, Material no, Item code, Item number, Item no, Item ID, "
    "Part ID, Part code, PN, SKU, Internal reference, Product code, Product ID, "
    "Composant, Code article, Référence article, Réf article, N° article, Article, "
    "Pièce, Komponente, Materialnummer, Materialnr, Artikelnummer, Artikelnr, Art-Nr, "
    "Teilenummer, Sachnummer, Artikel, Bauteil, Teil, MATNR, Item, Product template, "
    "Product, Product variant, product_tmpl_id, Modèle de produit, Produit, Produkt, "
    "Produktvorlage, Produktvariante, Modèle d'article, Variante de produit, "
    "Product/Internal Reference, "
    "Référence interne, Interne Referenz, Référence, Réf, Component name, "
    "Part name, Item name, Product name, Item description, "
    "Material description, Short text, Kurztext, Désignation",
)
_SUPPLIER = Column(
    "Supplier",
    Kind.TEXT,
    "The supplier's name.",
    required=True,
    aliases="Vendor, Supplier name, Vendor name, Supplier/Supplying Plant, "
    "Vendor/Supplying Plant, Name of supplier, Name of vendor, Fournisseur, "
    "Nom du fournisseur, Nom fournisseur, Fournisseur/Division fournisseur, "
    "Fournisseur/Division fourn., Fournisseur/Division livraison, Lieferant, "
    "Lieferantenname, Lieferant/Lieferwerk, Kreditor, Supplier code, Supplier ID, "
    "Supplier number, Supplier no, Vendor code, Vendor ID, Vendor number, Vendor no, "
    "Code fournisseur, Lieferantennummer, Lieferantennr, LIFNR, partner_id, Partner, "
    "Buy-from Vendor Name, Buy-from Vendor No.",
)
_POLICY = Column(
    "Policy",
    Kind.TEXT,
    "Tells one supplier's offers apart, such as standard and express.",
    aliases="Price policy, Pricing policy, Politique, Politique de prix, Preispolitik, Kondition",
)
_PRICE = Column(
    "Price",
    Kind.NUMBER,
    "Per unit.",
    aliases="Net price, Unit price, Purchase price, Net order price, Price each, Rate, "
    "Price list rate, Unit cost, Cost, Pack price, Prix, Prix net, Prix unitaire, "
    "Prix d'achat, PU, Coût unitaire, Tarif, Nettopreis, Preis, Einzelpreis, "
    "Stückpreis, Einkaufspreis, EK-Preis, NETPR, Direct unit cost, Vendor price, "
    "Supplier price, Prix fournisseur",
)
_PRICE_UNIT = Column(
    "Price unit",
    Kind.NUMBER,
    "How many units the price is for. Blank means 1.",
    above=0,
    aliases="Per, Price per, Unité de prix, Base de prix, Preiseinheit, PE, pro, PEINH",
)
_CURRENCY = Column(
    "Currency",
    Kind.TEXT,
    "The price's currency. All prices must share one.",
    aliases="Crcy, Curr, Ccy, Currency code, currency_id, Devise, Monnaie, Währung, Währg, WAERS, "
    "Document currency",
)

SETTINGS = Sheet(
    "Settings",
    "Figures that hold for the whole product.",
    (
        Column(
            "Setting",
            Kind.TEXT,
            "The setting's name.",
            required=True,
            aliases="Parameter, Paramètre, Réglage, Einstellung",
        ),
        Column("Value", Kind.ANY, "The setting's value.", required=True, aliases="Valeur, Wert"),
    ),
    aliases="Parameters, Paramètres, Einstellungen",
)
COMPONENTS = Sheet(
    "Components",
    "The parts that go into one product.",
    (
        _COMPONENT,
        Column(
            "Description",
            Kind.TEXT,
            "Shown beside the part's number.",
            aliases="Material description, Item description, Item name, Part name, Name, "
            "Short text, Désignation, Libellé, Bezeichnung, Beschreibung, Kurztext, "
            "Materialkurztext, Object description, Objektkurztext, Product name, TXZ01, MAKTX",
        ),
        Column(
            "Quantity per product",
            Kind.NUMBER,
            "Units in one product. Blank means 1.",
            above=0,
            aliases="Qty per product, Qty per, Quantity per assembly, Qty per assembly, "
            "Comp. Qty, Komponentenmenge, "
            "BOM quantity, BOM qty, Component quantity, Quantité par produit, Menge pro Produkt, "
            "Menge je Produkt, Quantity, Qty, Usage, Quantité, Qté, Menge, Stückzahl",
        ),
        Column(
            "Holding cost",
            Kind.NUMBER,
            "Cost of keeping one unit for one period. Blank uses the annual holding rate.",
            minimum=0,
            aliases="Carrying cost, Storage cost, Coût de possession, Coût de stockage, "
            "Lagerkosten, Lagerhaltungskosten",
        ),
        Column(
            "Current supplier",
            Kind.TEXT,
            "Whom you buy from today.",
            aliases="Current vendor, Default supplier, Preferred supplier, Fournisseur actuel, "
            "Aktueller Lieferant, Hauptlieferant, Supplier, Vendor, Fournisseur, Lieferant",
        ),
        Column(
            "Current policy",
            Kind.TEXT,
            "The policy you buy under today.",
            aliases="Politique actuelle, Aktuelle Kondition",
        ),
        _periods(
            "Current planned lead time",
            "How many periods ahead you order today.",
            aliases="Planned lead time, Current lead time, Planned Deliv. Time, "
            "Planned delivery time, Délai planifié actuel, Délai planifié, "
            "Aktuelle Planlieferzeit, Planlieferzeit",
        ),
        _periods(
            "Pinned lead time",
            "Fixes the planned lead time at this many periods.",
            aliases="Délai imposé, Fixierte Lieferzeit",
        ),
    ),
    aliases="BOM, Bill of materials, Parts, Composants, Nomenclature, Stückliste, Komponenten",
)
OFFERS = Sheet(
    "Offers",
    "Who can supply each part, and at what price.",
    (
        _COMPONENT,
        _SUPPLIER,
        _POLICY,
        replace(_PRICE, required=True, minimum=0),
        _periods(
            "Quoted lead time",
            "The lead time that the supplier states, in periods.",
            aliases="Lead time, Delivery lead time, Supplier lead time, Vendor lead time, "
            "Planned Deliv. Time, Planned delivery time, PDT, Delivery time, LT, delay, "
            "Délai annoncé, Délai de livraison, Délai, Délai d'approvisionnement, Lieferzeit, "
            "Planlieferzeit, Wiederbeschaffungszeit, APLFZ, PLIFZ, Liefervorlaufzeit, "
            "Vorlaufzeit, Délai prévisionnel de livraison",
        ),
        _periods(
            "Shortest",
            "Your estimate of the shortest lead time.",
            aliases="Shortest lead time, Min lead time, Minimum lead time, Lead time min, "
            "Best case, Optimistic, Délai min, Délai minimum, Kürzeste Lieferzeit",
        ),
        _periods(
            "Most likely",
            "Your estimate of the most likely lead time.",
            aliases="Most likely lead time, Typical lead time, Typical, Likely, Délai probable, "
            "Wahrscheinlichste Lieferzeit",
        ),
        _periods(
            "Longest",
            "Your estimate of the longest lead time.",
            aliases="Longest lead time, Max lead time, Maximum lead time, Lead time max, "
            "Worst case, Pessimistic, Délai max, Délai maximum, Längste Lieferzeit",
        ),
        Column(
            "Switching cost",
            Kind.NUMBER,
            "Paid once on leaving the current supplier for this offer.",
            minimum=0,
            aliases="Coût de changement, Wechselkosten",
        ),
        Column(
            "Rule",
            Kind.CHOICE,
            "Forces this offer into the plan, or keeps it out.",
            choices=("required", "excluded"),
            aliases="Règle, Regel",
        ),
        Column(
            "Minimum quantity",
            Kind.NUMBER,
            "The least order at this price.",
            minimum=0,
            aliases="Min quantity, Min qty, Minimum qty, Minimal quantity, Minimum order quantity, "
            "Minimum order qty, MOQ, Scale quantity, Quantity break, Price break, "
            "From quantity, From qty, Size minimum, Quantité minimale, Quantité minimum, "
            "Qté min, Mindestmenge, Staffelmenge, Ab Menge, Mindestbestellmenge, Quantity, Qty, "
            "Quantité, Qté, Menge",
        ),
        Column(
            "Valid from",
            Kind.DATE,
            "The first day of this price.",
            aliases="Start date, Effective start, Effective from, date_start, Valable du, "
            "Valide du, Début de validité, Date de début, Gültig ab, Gültig von, Startdatum, DATAB",
        ),
        Column(
            "Valid to",
            Kind.DATE,
            "The last day of this price.",
            aliases="Valid until, Valid upto, Valid till, End date, Effective end, Effective to, "
            "Expiry date, date_end, Valable au, Valable jusqu'au, Valide au, Fin de validité, "
            "Date de fin, Gültig bis, Enddatum, DATBI",
        ),
        _PRICE_UNIT,
        _CURRENCY,
    ),
    aliases="Prices, Price list, Quotes, Offres, Tarifs, Angebote, Preisliste, Preise",
)
LEAD_TIMES = Sheet(
    "Lead times",
    "How likely each lead time of an offer is. Give probabilities or counts.",
    (
        _COMPONENT,
        _SUPPLIER,
        _POLICY,
        _periods(
            "Lead time",
            "In periods. A fraction rounds up.",
            required=True,
            aliases="Periods, Days, Working days, Weeks, LT, Delivery time, Délai, "
            "Délai de livraison, Jours, Semaines, Lieferzeit, Tage, Wochen",
        ),
        Column(
            "Probability",
            Kind.SHARE,
            "An offer's add up to 100%.",
            minimum=0,
            maximum=1,
            aliases="Prob, Chance, Likelihood, Share, Percent, Percentage, P, Probabilité, "
            "Pourcentage, Wahrscheinlichkeit, Anteil, Prozent, Cumulative, CDF, Cumul, "
            "Kumuliert, Frequency %, Relative frequency",
        ),
        Column(
            "Count",
            Kind.NUMBER,
            "How many deliveries took this long.",
            minimum=0,
            aliases="Frequency, Occurrences, Deliveries, Number of deliveries, Number of orders, "
            "Orders, Observations, N, Nombre, Effectif, Fréquence, Anzahl, Häufigkeit",
        ),
    ),
    aliases="Distributions, Délais, Lieferzeiten",
)
DELIVERIES = Sheet(
    "Deliveries",
    "Past order lines, from which lead times are estimated.",
    (
        _COMPONENT,
        _SUPPLIER,
        _POLICY,
        Column(
            "Order date",
            Kind.DATE,
            "When the order went to the supplier.",
            required=True,
            aliases="PO sent to vendor date, PO date, Purchase order date, Date ordered, "
            "Ordered on, Order placed, Ordering date, Confirmation date, Date de commande, "
            "Date commande, Date de la commande, Commandé le, Bestelldatum, Bestellt am, "
            "Document date, Doc date, Belegdatum, Date du document, Date document, BEDAT, "
            "Transaction date, date_approve, date_order, Purchase date, Release date, Ordered, "
            "Date de confirmation, Bestätigungsdatum, Date cde",
        ),
        Column(
            "Receipt date",
            Kind.DATE,
            "When it arrived. Blank if still open.",
            required=True,
            aliases="Goods receipt date, GR date, Actual receipt date, Actual delivery date, "
            "Actual delivery, Actual receipt, Date de livraison réelle, Date de réception réelle, "
            "Ist-Lieferdatum, Ist-Liefertermin, Tatsächliches Lieferdatum, "
            "Date received, Received date, Received on, Delivered to client date, "
            "Delivered date, Date delivered, Delivered on, Effective date, Arrival, "
            "Arrival date, Date de réception, Date réception, Reçu le, Livré le, "
            "Wareneingangsdatum, Wareneingang, WE-Datum, Eingangsdatum, Geliefert am, "
            "Arrivée, Date d'arrivée, Date effective, Ankunft, Ankunftsdatum, "
            "Goods receipt posting date, GR posting date, Posting date, Pstng date, "
            "Buchungsdatum, Buch.dat., Date comptable, BUDAT, Received, "
            "Delivered, Delivery date, Date de livraison, Date livraison, Lieferdatum",
        ),
        _PRICE,
        Column(
            "Order",
            Kind.TEXT,
            "The order's number. Its part deliveries count once.",
            aliases="Order number, Order no, Order ID, PO number, PO no, PO, Purchase order, "
            "Purchase order number, Purchasing document, Purch. Doc., Order reference, "
            "PO / SO #, Commande, N° commande, N° de commande, Numéro de commande, "
            "Document d'achat, Bestellung, Bestellnummer, Bestellnr, Einkaufsbeleg, EBELN, "
            "EinkBeleg, Bestellreferenz, Auftragsreferenz, Référence de la commande, "
            "Référence commande, Commande d'achat, Bon de commande",
        ),
        Column(
            "Status",
            Kind.TEXT,
            "Cancelled lines, returns and reversals are left out.",
            aliases="Order status, Line status, PO status, State, Statut, État, Bestellstatus",
        ),
        Column(
            "Order line",
            Kind.TEXT,
            "The line's number within the order.",
            aliases="PO line, PO item, Line, Line number, Line no, Ligne, Poste, Position, Pos, "
            "EBELP, Purchase order item, Purchasing document item, Item",
        ),
        Column(
            "Quantity",
            Kind.NUMBER,
            "Units received. A negative quantity is a return.",
            aliases="Received quantity, Quantity received, Received qty, Qty received, "
            "Qty in unit of entry, Line item quantity, Qty, Quantité reçue, Quantité, Qté, "
            "Gelieferte Menge, Menge, Order quantity, Bestellmenge, Qty in Un. of Entry, "
            "Quantity in UnE, Menge in ErfassME, Accepted quantity, Erhaltene Menge, Qté reçue, "
            "Quantité de commande, Quantité commandée, Qty ordered, product_qty",
        ),
        _PRICE_UNIT,
        _CURRENCY,
    ),
    aliases="Receipts, Livraisons, Réceptions, Lieferungen, Wareneingänge",
)
DEMAND = Sheet(
    "Demand",
    "How many products are due, and when.",
    (
        Column(
            "Due date",
            Kind.DATE,
            "When the parts must all be there.",
            required=True,
            aliases="Need date, Required date, Date de besoin, Échéance, Date d'échéance, "
            "Bedarfstermin, Bedarfsdatum, Fälligkeitsdatum, Termin, Due",
        ),
        Column(
            "Quantity",
            Kind.NUMBER,
            "Finished products.",
            required=True,
            minimum=0,
            aliases="Qty, Demand, Quantité, Qté, Menge, Bedarf",
        ),
    ),
    aliases="Demande, Besoins, Bedarf",
)
CLOSURES = Sheet(
    "Closures",
    "Days on which no order can be released.",
    (
        Column(
            "From",
            Kind.DATE,
            "The first closed day.",
            required=True,
            aliases="Closed from, Start, Start date, Du, Début, Von",
        ),
        Column(
            "To",
            Kind.DATE,
            "The last closed day. Blank means one day.",
            aliases="Until, Closed until, End, End date, Au, Fin, Bis",
        ),
        replace(_SUPPLIER, help="Who is closed. Blank means everyone.", required=False),
    ),
    aliases="Holidays, Shutdowns, Fermetures, Congés, Betriebsferien, Schließtage",
)
SCENARIOS = Sheet(
    "Scenarios",
    "Named what-ifs. Each row is one change to the other sheets.",
    (
        Column("Scenario", Kind.TEXT, "The scenario's name.", required=True),
        Column("Change", Kind.TEXT, "A setting, a column, Price change or Extra lead time."),
        Column("Component", Kind.TEXT, "The part to change. Blank means all."),
        Column("Supplier", Kind.TEXT, "The supplier to change. Blank means all."),
        _POLICY,
        Column("Value", Kind.ANY, "The value in this scenario."),
    ),
)

SHEETS = (SETTINGS, COMPONENTS, OFFERS, LEAD_TIMES, DELIVERIES, DEMAND, CLOSURES, SCENARIOS)

RESULTS_MARK = "OLAS Planner result"
"""Cell A1 of every sheet that the program derives starts with this, so reading passes it over."""
