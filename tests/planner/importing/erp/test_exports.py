from datetime import date

import pytest

from olas_planner.base.faults import InputError
from olas_planner.importing.descriptions import descriptions_in
from olas_planner.importing.erp.statuses import Status, status_of
from olas_planner.importing.load import load_document
from olas_planner.importing.tables.headings import match_heading
from olas_planner.workbook.document import BadCell
from olas_planner.workbook.sheets import SHEETS
from tests.planner.importing.sheets import load_csv, notes, rows, write_csv, write_xlsx

DELIVERY = ("Component", "Supplier", "Order date", "Receipt date", "Price")
OFFER = ("Component", "Supplier", "Price", "Quoted lead time")
BOLT = ("00417", "Acme", date(2024, 1, 31), date(2024, 2, 20), 13.75)


@pytest.mark.parametrize(
    "text",
    [
        """Purchasing Document;Item;Material;Supplier/Supplying Plant;Document Date;Delivery Date;\
Posting Date;Net Price
        4500000001;10;00417;Acme;20240131;20240210;20240220;13,75""",
        """Einkaufsbeleg;Position;Material;Lieferant;Belegdatum;Lieferdatum;Buchungsdatum;Nettopreis
        4500000001;10;00417;Acme;31.01.2024;10.02.2024;20.02.2024;13,75""",
        """Article;Fournisseur;Date de commande;Date de livraison prévue;Date de réception;Prix HT
        00417;Acme;31 janv. 2024;10/02/2024;20 févr. 2024;13,75 €""",
        """reference,item,supplier,ordering date,receipt date,cost
        PO1,00417,Acme,2024-01-31 00:00:00,2024-02-20 00:00:00,13.75""",
        """Order Lines/Product,Vendor,Confirmation Date,Expected Arrival,Arrival,\
Order Lines/Unit Price
        00417,Acme,2024-01-31,2024-02-10,2024-02-20,13.75""",
        """PART_NO,VENDOR_NAME,PO_DATE,Receipt date (planned),Receipt date (actual),UnitPrice
        00417,Acme,1/31/24,2/10/24,2/20/24,13.75""",
        """Part,Vendor,Ordered,Order date,Received,Received on,Price
        00417,Acme,500,2024-01-31,500,2024-02-20,13.75""",
        """Document d'achat;Date du document;Fournisseur/Division fourn.;Article;Prix net;\
Date de livraison;Date comptable
        4500000001;31.01.2024;Acme;00417;13,75;10.02.2024;20.02.2024""",
        """EinkBeleg;Pos;BelegDatum;Lieferant;Material;Nettopreis;Lieferdatum;Buch.dat.
        4500000001;10;31.01.2024;Acme;00417;13,75;10.02.2024;20.02.2024""",
        """Fournisseur;Date de confirmation;Arrivée prévue;Arrivée;Lignes de la commande/Produit;\
Lignes de la commande/Prix unitaire
        Acme;2024-01-31 09:00:00;2024-02-10 09:00:00;2024-02-20 12:00:00;00417;13,75""",
        """Lieferant;Bestätigungsdatum;Erwartete Ankunft;Ankunft;Produkt;Auftragszeilen/Produkt;\
Auftragszeilen/Einzelpreis
        Acme;2024-01-31 09:00:00;2024-02-10 09:00:00;2024-02-20 12:00:00;Other;00417;13,75""",
        """partner_id,date_order,date_approve,date_planned,effective_date,order_line/product_id,\
order_line/price_unit
        Acme,2024-01-05,2024-01-31,2024-02-10,2024-02-20,00417,13.75""",
        """Part,Vendor,Order date,Delivery date,Actual delivery,Price
        00417,Acme,2024-01-31,2024-02-10,2024-02-20,13.75""",
    ],
)
def test_order_lines(tmp_path, text):
    assert rows(load_csv(tmp_path, text), "Deliveries", *DELIVERY) == [BOLT]


@pytest.mark.parametrize(
    "text",
    [
        "Vendor,Product Template,Quantity,Unit Price,Delivery Lead Time\nAcme,B7,1,13.75,14",
        "Item Code,Item Name,Supplier,Rate,Lead Time in days\nB7,Bolt,Acme,13.75,14",
        "item,location,supplier,cost,lead time\nB7,Plant,Acme,13.75,14 00:00:00",
        "Artikel;Lieferant;Preis in €;Lieferzeit (Wochen)\nB7;Acme;13,75;2",
        "product_tmpl_id,partner_id,price_unit,delay\nB7,Acme,13.75,14",
        "Part,Vendor,Price,Lead time\n,,[EUR],weeks\nB7,Acme,１３．７５,2",
        "Item,Product,Vendor,Price,Per,Lead time\n1,B7,Acme,13.75,EA,14",
        "COMPONENT ,\u00a0supplier,price_eur,lead_time_weeks\nB7,Acme,13.75,2",
        "Lieferant;Produktvorlage;Einzelpreis;Liefervorlaufzeit\nAcme;B7;13,75;14",
        "item,location,supplier,cost,lead time\nB7,Plant,Acme,13.75,1209600",
        "Internal Reference,Cost,Vendors/Vendor,Vendors/Price,Vendors/Delivery Lead Time\n"
        "B7,9,Acme,13.75,14",
        "Vendor,Product Template,Product Variant,Price,Delivery Lead Time\nAcme,Bolt,B7,13.75,14",
        "Vendor,Product Template,Price,Delivery Lead Time\nAcme (1),,13.75,14\nAcme,B7,13.75,14",
        "Part,Vendor,Price,Discount,Net price,Lead time\nB7,Acme,27.5,50%,13.75,14",
        "Part,Vendor,Price,Discount (%),Lead time\nB7,Acme,27.5,50,14",
        "Part,Vendor,Price,Lead time,Unit\nB7,Acme,13.75,2,weeks",
        "Part,Vendor,Price,Lead time\nB7,Acme,13.75,1-2 weeks",
        "Part,Vendor,Price,Lead time\nB7,Acme,13.75,14\nAverage,,13.75,14",
        "Quotation 77,,\nSupplier:,Acme,\n,,\nPart,Price,Lead time\nB7,13.75,14",
        "Part,Vendor,Price,Lead time,Deletion flag\nB7,Bo,1,1,X\nB7,Acme,13.75,14,",
        "Item Code,Supplier,Buying,Rate,Lead Time in days\nB7,Acme,1,13.75,14\nB7,,0,20,0",
        "item,location,supplier,cost,lead time,priority\nB7,P,Acme,13.75,14,1\nB7,P,Bo,1,1,0",
    ],
)
def test_price_lists(tmp_path, text):
    assert rows(load_csv(tmp_path, text), "Offers", *OFFER) == [("B7", "Acme", 13.75, 14)]


def test_sap_item_is_a_line_number_and_codes_become_words(tmp_path):
    document = load_csv(
        tmp_path,
        """Purchasing Document;Item;Short Text;Vendor;Document Date;Posting Date;Net Price;\
Price Unit;Quantity;Movement Type;Deletion Indicator
        45001;10;Bolt;Acme;31.01.2024;20.02.2024;1.375,00;100;1.000;101;
        45001;10;Bolt;Acme;31.01.2024;21.02.2024;1.375,00;100;1.000-;102;
        45002;20;Nut;Acme;31.01.2024;00.00.0000;2,00;1;5;;L""",
    )
    columns = ("Component", "Order line", "Price", "Price unit", "Quantity", "Status")
    assert rows(document, "Deliveries", *columns) == [
        ("Bolt", "10", 1375, 100, 1000, None),
        ("Bolt", "10", 1375, 100, -1000, "reversal"),
        ("Nut", "20", 2, 1, 5, "cancelled"),
    ]
    assert rows(document, "Deliveries", "Receipt date")[2] is None


def test_an_orders_further_lines_inherit_its_fields(tmp_path):
    document = load_csv(
        tmp_path,
        """Vendor,Confirmation Date,Arrival,Order Lines/Product
        Acme,2024-01-31,2024-02-20,Bolt
        ,,,Nut
        Bo,2024-03-01,,Pin
        ,,,Cap""",
    )
    assert rows(document, "Deliveries", "Component", "Supplier", "Receipt date")[1:] == [
        ("Nut", "Acme", date(2024, 2, 20)),
        ("Pin", "Bo", None),
        ("Cap", "Bo", None),
    ]


def test_odoo_quantity_is_a_price_break_and_its_lead_time_is_in_days(tmp_path):
    text = "Vendor,Product Template,Quantity,Unit Price,Delivery Lead Time\nAcme,B7,500,9,14"
    document = load_csv(tmp_path, text, settings=["Period=week"])
    assert rows(document, "Offers", "Minimum quantity", "Quoted lead time") == [(500, 2)]
    assert "converted to weeks" in notes(document)


@pytest.mark.parametrize(
    "headers",
    [
        "Part,Vendor,Order date,Promised date,Price",
        "Part,Vendor,Order date,Scheduled Delivery Date,Price",
        "Material,Vendor,Document Date,Delivery Date,Net Price",
    ],
)
def test_a_promised_date_is_no_receipt(tmp_path, headers):
    with pytest.raises(InputError, match=r"no column for Receipt date.*promised date"):
        load_csv(tmp_path, f"{headers}\nB7,Acme,2024-01-31,2024-02-10,5")


def test_a_delivery_date_that_may_be_either_is_pointed_out(tmp_path):
    document = load_csv(tmp_path, "Part,Vendor,Order date,Delivery date\nB,A,2024-01-31,2024-02-10")
    assert "If it is the promised date" in notes(document)


@pytest.mark.parametrize("header", ["Price (k€)", "Price (cents)", "Total price", "Price (old)"])
def test_a_header_that_changes_the_meaning_is_not_guessed(tmp_path, header):
    with pytest.raises(InputError, match="no column for Price"):
        load_csv(tmp_path, f"Part,Vendor,{header},Lead time\nB7,Acme,5,14")


def test_currency_signs_and_price_units_reach_their_columns(tmp_path):
    document = load_csv(
        tmp_path,
        """Part;Vendor;Price;Currency
        A;S;12,50 €;
        B;S;$14;
        C;S;$14;cad
        D;S;80 GBP / 100 pcs;
        E;S;9 €;USD""",
    )
    found = rows(document, "Offers", "Price", "Currency", "Price unit")
    assert found[:4] == [
        (12.5, "EUR", None),
        (14, "USD", None),
        (14, "CAD", None),
        (80, "GBP", 100),
    ]
    assert isinstance(found[4][0], BadCell)


def test_headers_give_currency_and_price_unit(tmp_path):
    paths = [
        write_csv(tmp_path, "Part,Vendor,Price (EUR per 100)\nA,S,80", "a.csv"),
        write_csv(tmp_path, "Part,Vendor,Price USD,Note\nA,T,1,new", "b.csv"),
    ]
    document = load_document(paths)
    assert rows(document, "Offers", "Currency", "Price unit") == [("EUR", 100), ("USD", None)]
    offers = document.tables["Offers"]
    assert [row.values[-1] for row in offers.rows] == [None, "new"]
    assert offers.fault(1, "Currency", "", "").place == "b.csv, sheet b, cell C2"


def test_the_price_is_that_of_the_unit_ordered(tmp_path):
    text = """Part,Vendor,Order date,Receipt date,Quantity,Value,Unit Price,Pack Price
    A,S,2024-01-31,2024-02-20,19,551,0.97,29"""
    assert rows(load_csv(tmp_path, text), "Deliveries", "Price") == [29]


def test_each_supplier_in_a_sheet_of_its_own(tmp_path):
    sheets = {name: [["Part", "Price"], ["A", price]] for name, price in (("Acme", 3), ("Bo", 4))}
    path = write_xlsx(tmp_path, sheets)
    with pytest.raises(InputError, match="no column for Supplier"):
        load_document([path])
    document = load_document([path], columns=["Supplier=(sheet name)"])
    assert rows(document, "Offers", "Supplier", "Price") == [("Acme", 3), ("Bo", 4)]


def test_every_known_header_has_its_own_rank():
    for column in (column for sheet in SHEETS for column in sheet.columns):
        for header in column.aliases:
            assert match_heading(header, column).rank % 1 == 0, header


@pytest.mark.parametrize(
    "bill",
    [
        "Product,Quantity,BoM Lines/Component,BoM Lines/Quantity\nGear,1,A,4\n,,B,2",
        "ID,Item,Quantity,Item Code (Items),Qty (Items)\nBOM-1,Gear,1,A,4\n,,,B,2",
        "Level,Item,Component,Object description,Comp. Qty (CUn)\n.1,0010,A,x,4\n.1,0020,B,y,2",
    ],
)
def test_bills_of_materials(tmp_path, bill):
    found = rows(load_csv(tmp_path, bill), "Bill of materials", "Component", "Quantity")
    assert found == [("A", 4), ("B", 2)]


def test_a_frepple_workbook_gives_prices_and_real_receipts_only(tmp_path):
    ordered, due = date(2024, 1, 15), date(2024, 2, 14)
    sheets = {
        "item supplier": [["item", "location", "supplier", "cost"], ["B", "P", "S", 10]],
        "purchase order": [
            [
                "reference",
                "item",
                "location",
                "supplier",
                "status",
                "ordering date",
                "receipt date",
            ],
            *([n, "B", "P", "S", n, ordered, due] for n in ("closed", "confirmed", "proposed")),
        ],
        "sales order": [["item", "quantity", "due"], ["Gear", 1, due], ["Pump", 9, due]],
        "operation material": [["operation", "item", "quantity"], ["make", "B", -4]],
    }
    document = load_document([write_xlsx(tmp_path, sheets)])
    assert list(document.tables) == ["Offers", "Deliveries"]
    assert rows(document, "Deliveries", "Status", "Receipt date") == [
        ("closed", due),
        ("confirmed", None),
        ("draft (proposed)", due),
    ]


@pytest.mark.parametrize("never", ["open", "9999-12-31", "1753-01-01 00:00:00", "01.01.1900"])
def test_a_stand_in_for_no_receipt_is_an_open_order(tmp_path, never):
    text = f"Part,Vendor,Order date,Receipt date\nB,S,2024-01-15,2024-02-01\nB,S,2024-01-15,{never}"
    assert rows(load_csv(tmp_path, text), "Deliveries", "Receipt date")[1] is None


@pytest.mark.parametrize(
    ("discount", "answer", "price"),
    [
        ("5", None, 40),
        ("5", "amount", 35),
        ("5%", None, 38),
        ("5%", "ignore", 40),
        ("0.5", "share", 20),
    ],
)
def test_a_discount_is_deducted_only_if_its_kind_is_known(tmp_path, discount, answer, price):
    text = f"Part,Vendor,Price,Discount\nB,S,40,{discount}\nC,S,7,"
    document = load_csv(tmp_path, text, settings=[f"Discount={answer}"] if answer else [])
    assert rows(document, "Offers", "Price") == [price, 7]
    assert ("Assumed" in notes(document)) == (answer is None)
    # Saved beside a net price, it would be deducted again.
    assert ("Discount" in document.tables["Offers"].extra_columns) == (price == 40)


def test_names_given_once_are_carried_down_unless_the_user_objects(tmp_path):
    text = "Part,Vendor,Price\nB,S,1\n,T,2\nC,S,3"
    assert rows(load_csv(tmp_path, text), "Offers", "Component") == ["B", "B", "C"]
    document = load_csv(tmp_path, text, settings=["Blank names=missing"])
    assert rows(document, "Offers", "Component") == ["B", None, "C"]


@pytest.mark.parametrize(
    "text", ["Part,Vendor,Price,Cur.\nB,S,1,USD", "Prices in USD,,\nPart,Vendor,Price\nB,S,1"]
)
def test_a_currency_that_no_header_names(tmp_path, text):
    assert rows(load_csv(tmp_path, text), "Offers", "Currency") == ["USD"]


LINE_TOTALS = """Part,Vendor,Order date,Receipt date,Qty,Cost
B,S,2024-01-15,2024-02-20,10,100
B,S,2024-01-16,2024-02-20,50,490"""


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("Part,Vendor,Price,UOM\nB,S,1,Nos\nB,T,90,Box", "B has prices per “Nos” and per “Box”"),
        ("Part,Vendor,Price\nB,S,1 €/kg\nB,T,9 €/pc", "B has prices per “kg” and per “pc”"),
        (
            "Part,Vendor,Price,Price 100+\nB,S,2,1",
            "“Price 100+” is not used, but may bear on price",
        ),
        ("Part,Vendor,Price (USD),Currency\nB,S,2,EUR", "D2: Prices were taken to be in USD"),
        ("Preise pro 100,,\nPart,Vendor,Price\nB,S,2", "prices were taken as they stand"),
        ("Lead times in weeks,,,\nPart,Vendor,Price,LT\nB,S,2,3", "was read in days"),
        (
            "Part,Vendor,Price,Active\nB,S,2,yes\nB,T,1,no",
            "D3: Passed over for “no” under “Active”",
        ),
        ("Material,Plant,Quantity\nB,1000,5000", "“Quantity” was taken for the units in one"),
        ("Part,Vendor,1,2,3\nB,S,2,7,10\nC,S,3,9,12", "as running totals would"),
        (LINE_TOTALS, "may be the value of the whole line"),
    ],
)
def test_what_could_be_meant_otherwise_is_pointed_out(tmp_path, text, warning):
    assert warning in notes(load_csv(tmp_path, text))


def test_line_totals_are_divided_by_the_quantity_on_request(tmp_path):
    document = load_csv(tmp_path, LINE_TOTALS, columns=["Price unit=Qty"])
    assert rows(document, "Deliveries", "Price unit", "Quantity") == [(10, 10), (50, 50)]
    assert "whole line" not in notes(document)


def test_a_number_that_excel_has_shortened_names_no_part(tmp_path):
    (name,) = rows(load_csv(tmp_path, "Part,Vendor,Price\n4.71123E+12,S,1"), "Offers", "Component")
    assert "digits are lost" in name.cause


def test_a_short_text_describes_its_part(tmp_path):
    document = load_csv(tmp_path, "Material,Short Text,Vendor,Name,Price\n417,Bolt,S,Acme,1")
    assert descriptions_in(document) == {"417": "Bolt"}


@pytest.mark.parametrize(
    ("movement", "side", "meaning"),
    [
        ("101", "S", Status.ORDINARY),
        ("102", "H", Status.REVERSAL),
        ("122", "H", Status.RETURN),
        ("123", "S", Status.RETURN),
        ("125", "S", Status.RETURN),
        ("162", "S", Status.RETURN),
    ],
)
def test_a_movement_type_means_the_same_in_its_own_column_and_in_status(
    tmp_path, movement, side, meaning
):
    document = load_csv(
        tmp_path,
        f"""Material,Vendor,Order date,Posting Date,Movement Type,Debit/Credit Ind.
        Bolt,Acme,2024-01-31,2024-02-20,{movement},{side}""",
    )
    assert status_of(rows(document, "Deliveries", "Status")[0] or "") is meaning
    assert status_of(movement) is meaning
