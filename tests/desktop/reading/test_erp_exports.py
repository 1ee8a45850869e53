from datetime import date

import pytest

from olas_desktop.faults import InputError
from olas_desktop.reading.load import load_document
from olas_desktop.workbook.document import BadCell
from tests.desktop.reading.tables import load_csv, notes, rows, write_csv, write_xlsx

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
