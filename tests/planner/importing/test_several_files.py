"""Exports that make sense only together."""

import random
from datetime import date

import pytest

from olas_planner.base.faults import InputError
from olas_planner.example import example_document
from olas_planner.importing.load import load_document
from olas_planner.study.build import build_study
from tests.planner.importing.sheets import notes, rows, write_csv, write_xlsx

SAP_ORDERS = """Purchasing Document;Item;Document Date;Supplier/Supplying Plant;Material;Plant;\
Net Price;Price Unit;Still to be delivered (qty)
4500000001;10;15.01.2024;100123     Acme;417;1000;137,50;100;0
4500000001;20;15.01.2024;100123     Acme;418;1000;2,00;1;0
4500000002;10;20.02.2024;100124     Bo;417;1000;1,20;1;100
4500000003;10;21.02.2024;100124     Bo;417;1000;1,20;1;200
4400000009;10;13.01.2023;100124     Bo;417;1000;1,10;1;0"""
SAP_MOVEMENTS = """Material;Movement Type;Material Document;Posting Date;Document Date;\
Qty in Un. of Entry;Purchase Order;Item;Supplier;Amount in LC
417;101;5000000001;14.02.2024;13.02.2024;1.000;4500000001;00010;0000100123;1.375,00
418;101;5000000002;16.02.2024;16.02.2024;500;4500000001;00020;0000100123;1.000,00
418;102;5000000003;17.02.2024;17.02.2024;500-;4500000001;00020;0000100123;1.000,00-
418;101;5000000004;19.02.2024;19.02.2024;500;4500000001;00020;0000100123;1.000,00
417;261;4900000001;18.02.2024;18.02.2024;100-;;0;;137,50-
417;101;5000000005;19.03.2024;19.03.2024;100;4500000002;00010;0000100124;120,00
417;101;5000000006;20.03.2024;20.03.2024;100;4300000000;00010;0000100124;120,00"""
SETTINGS = ["Backlog cost=5", "Annual holding rate=20%", "Estimation=histogram"]


def load(folder, *texts, **options):
    paths = [write_csv(folder, text, f"{number}.csv") for number, text in enumerate(texts)]
    return load_document(paths, **options)


def test_sap_orders_are_joined_to_their_goods_movements(tmp_path):
    document = load(tmp_path, SAP_MOVEMENTS, SAP_ORDERS, settings=SETTINGS)
    study = build_study(document)
    assert {(o.component, o.supplier, o.ordered, o.received) for o in study.orders} == {
        ("417", "100123 Acme", date(2024, 1, 15), date(2024, 2, 14)),
        ("418", "100123 Acme", date(2024, 1, 15), date(2024, 2, 19)),
        ("417", "100124 Bo", date(2024, 2, 20), None),
        ("417", "100124 Bo", date(2024, 2, 21), None),
    }
    assert study.problem.components[0].offers[0].price == 1.375
    assert dict(study.delivery_rows.reasons) == {
        "reversed": 2,
        "with no order date": 1,
        "with no receipt date": 1,
    }
    assert "No order line was found for the receipts in 1 of the rows (8)" in notes(document)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (SAP_ORDERS, "no column for Receipt date. If the goods receipts are in another export"),
        (SAP_MOVEMENTS, "no column for Order date. “Document Date” is the date of the delivery"),
    ],
)
def test_either_export_alone_asks_for_the_other(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        load(tmp_path, text)


def test_erpnext_orders_are_joined_to_receipts_by_item(tmp_path):
    orders = """ID,Supplier,Date,Required By,Item Code (Items),Rate (Items)
    PO-1,Acme,2024-01-15,2024-01-30,B,10
    ,,,,N,1"""
    receipts = """ID,Supplier,Date,Item Code (Items),Purchase Order (Items)
    PR-1,Acme,2024-02-14,N,PO-1"""
    document = load(tmp_path, orders, receipts)
    assert rows(document, "Deliveries", "Component", "Order date", "Receipt date", "Price") == [
        ("N", date(2024, 1, 15), date(2024, 2, 14), 1),
        ("B", date(2024, 1, 15), None, 10),
    ]
    assert "before the first receipt, on 2024-02-14, count as still open: 1" in notes(document)


def test_the_example_split_into_orders_and_receipts_has_the_same_deliveries(tmp_path):
    names = ("Order", "Component", "Supplier", "Order date", "Price", "Receipt date")
    whole = rows(example_document(), "Deliveries", *names)
    numbered = [(str(number), *row[1:]) for number, row in enumerate(whole, 1)]
    receipts = [(row[0], row[1], row[5]) for row in numbered if row[5]]
    random.Random(0).shuffle(receipts)
    sheets = {
        "a": [names[:5], *(row[:5] for row in numbered)],
        "b": [("PO", "Part", "Received on"), *receipts],
    }
    joined = rows(load_document([write_xlsx(tmp_path, sheets)]), "Deliveries", *names)
    assert sorted(joined) == sorted(numbered)


def deliveries(part, supplier):
    return f"Part,Vendor,Order date,Receipt date\n{part},{supplier},2024-01-15,2024-02-14"


@pytest.mark.parametrize(
    ("whole", "half"),
    [
        ("100123 Acme", "0000100123"),
        ("100123 Acme", "ACME"),
        ("[V1] Acme", "V1"),
        ("Acme (100123)", "100123"),
    ],
)
def test_a_number_or_a_name_matches_the_two_together(tmp_path, whole, half):
    document = load(tmp_path, f"Part,Vendor,Price\nB,{half},1", deliveries("B", whole))
    assert rows(document, "Offers", "Supplier") == [whole]
    assert f"“{half}” was taken for “{whole}”" in notes(document)


def test_a_name_that_two_suppliers_share_matches_neither(tmp_path):
    prices = "Part,Vendor,Price\nB,100123 Acme,1\nB,100124 Acme,2"
    document = load(tmp_path, prices, deliveries("B", "Acme"))
    assert rows(document, "Deliveries", "Supplier") == ["Acme"]
    assert "No supplier here is in the price list" in notes(document)


def test_of_number_and_name_the_column_is_taken_that_the_other_file_uses(tmp_path):
    orders = """Item code,Item name,Supplier,Supplier name,Order date,Receipt date
    B1,Bolt,V1,Acme,2024-01-15,2024-02-14"""
    document = load(tmp_path, orders, "Part,Vendor,Price\nBolt,Acme,1")
    assert rows(document, "Deliveries", "Component", "Supplier") == [("Bolt", "Acme")]


def test_exports_that_overlap_are_pointed_out(tmp_path):
    assert "count twice" in notes(load(tmp_path, deliveries("B", "S"), deliveries("B", "S")))
    assert "count twice" not in notes(load(tmp_path, deliveries("B", "S"), deliveries("C", "S")))
