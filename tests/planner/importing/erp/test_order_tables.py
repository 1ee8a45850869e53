"""Orders and receipts as ERP systems keep them."""

from olas_planner.study.build import build_study
from tests.planner.importing.sheets import load, notes, rows, took


def test_adventure_works(tmp_path):
    document = load(
        tmp_path,
        PurchaseOrderHeader="""PurchaseOrderID,Status,VendorID,OrderDate,ShipDate,SubTotal,Freight
        1,4,1580,2026-01-05,2026-01-14,201,5
        2,3,1496,2026-01-05,2026-02-14,45,1""",
        PurchaseOrderDetail="""PurchaseOrderID,PurchaseOrderDetailID,DueDate,OrderQty,ProductID,UnitPrice,ReceivedQty
        1,1,2026-01-19,4,1,50.26,3
        2,2,2026-01-19,3,1,15.00,3""",
        Vendor="BusinessEntityID,AccountNumber,Name\n1580,A1,Alder\n1496,B1,Birch",
        Product="ProductID,Name,ProductNumber,StandardCost\n1,Race,AR-5381,0\n2,Ball,BA-8327,0",
    )
    assert took(document) == [("Alder", 9)]
    assert set(rows(document, "Deliveries", "Component")) == {"Race"}
    assert "when the vendor was to ship" in notes(document)


def test_sap_tables_by_their_field_names(tmp_path):
    document = load(
        tmp_path,
        ekko="EBELN,LIFNR,BEDAT,WAERS\n45,100,20260105,EUR\n46,100,20260301,EUR",
        ekpo="""EBELN,EBELP,MATNR,MENGE,NETPR,PEINH,ELIKZ
        45,10,M,10,500,100,X
        46,10,M,10,500,100,
        46,20,M,10,500,100,X""",
        ekbe="""EBELN,EBELP,VGABE,BEWTP,BWART,BUDAT,MENGE
        45,10,1,E,101,20260115,5
        45,10,2,Q,,20260301,5
        46,10,1,E,101,20260311,4""",
        lfa1="LIFNR,NAME1\n0000000100,Alder",
    )
    assert took(document) == [("Alder", -1), ("Alder", 10)]
    study = build_study(document)
    assert [line.quantity for line in study.open_lines] == [6]
    assert (study.currency, study.problem.components[0].offers[0].price) == ("EUR", 5)


def test_business_central_receipts_belong_to_their_order_and_can_be_undone(tmp_path):
    text = "Document No.,Line No.,Order No.,Order Line No.,Buy-from Vendor No.,Type,No.,Quantity,"
    text += """Direct Unit Cost,Order Date,Posting Date,Correction
    R1,10000,O1,10000,V,Item,P,5,2,2026-01-01,2026-01-06,No
    R2,10000,O1,10000,V,Item,P,5,2,2026-01-01,2026-01-11,No
    R3,10000,O2,10000,V,Item,P,5,2,2026-02-01,2026-02-02,Yes
    R3,15000,O2,10000,V,Item,P,-5,2,2026-02-01,2026-02-02,Yes
    R4,10000,O2,10000,V,Item,P,5,2,2026-02-01,2026-02-21,No
    R4,20000,O2,20000,V,G/L Account,8100,1,9,2026-02-01,2026-02-21,No"""
    assert took(load(tmp_path, receipts=text)) == [("V", 10), ("V", 20)]
