"""Other spellings, languages and layouts of each kind of sample."""

from datetime import date

import openpyxl
import pytest
from openpyxl.styles import Font

from olas_planner.base.faults import InputError
from olas_planner.importing.draft import Draft
from olas_planner.importing.load import load_document
from olas_planner.study.build import build_study
from tests.planner.importing.sheets import load_csv, notes, rows, write_csv, write_xlsx

COSTS = ["Backlog cost=50", "Annual holding rate=25%", "Estimation=histogram"]
HEAD = "Part,Supplier,Price,Lead time"
PAST = "Part,Supplier,Order date,Receipt date,Price"


def load(folder, settings=(), **texts):
    paths = [write_csv(folder, text, f"{name}.csv") for name, text in texts.items()]
    return load_document(paths, settings=[*COSTS, *settings])


def offers(document):
    found = rows(document, "Offers", "Component", "Supplier", "Price", "Quoted lead time")
    return sorted(found, key=str)


def took(document):
    orders = build_study(document, today=date(2026, 4, 1)).orders
    return sorted((o.supplier, o.periods if o.received else -1) for o in orders)


@pytest.mark.parametrize(
    ("header", "cell", "sheet", "column", "value"),
    [
        ("Qty/Assy", "4", "Components", "Quantity per product", 4),
        ("Menge pro Produkt", "4", "Components", "Quantity per product", 4),
        ("Vendor Curr.", "JPY", "Offers", "Currency", "JPY"),
        ("Moneda", "USD", "Offers", "Currency", "USD"),
        ("Min. Ord. Qty", "50", "Offers", "Minimum quantity", 50),
        ("Supplier MOQ (pcs)", "50", "Offers", "Minimum quantity", 50),
        ("Quote valid until", "2027-01-31", "Offers", "Valid to", date(2027, 1, 31)),
        ("Price Starting Date", "2027-01-31", "Offers", "Valid from", date(2027, 1, 31)),
        ("Transit days", "12", "Offers", "Transit time", 12),
        ("Inspection time (weeks)", "1", "Components", "Handling time", 7),
        ("Duty %", "0.5", "Offers", "Duty", 0.005),
        ("Zollsatz", "4.5", "Offers", "Duty", 0.045),
        ("Freight per unit", "2", "Offers", "Freight", 2),
        ("UoM", "Box of 100", "Offers", "Price unit", 100),
        ("UoM", "per 100", "Offers", "Price unit", 100),
        ("Sconto %", "20", "Offers", "Price", 8),
        ("Einheit", "Wochen", "Offers", "Quoted lead time", 35),
    ],
)
def test_other_headers(tmp_path, header, cell, sheet, column, value):
    document = load_csv(tmp_path, f"{HEAD},{header}\nP,S,10,5,{cell}")
    assert rows(document, sheet, column) == [value]
    assert not document.imports[0].unused


@pytest.mark.parametrize(
    ("header", "cell", "words"),
    [
        ("Alloy surcharge", "2", "may bear on price"),
        ("Teuerungszuschlag", "2", "may bear on price"),
        ("Scrap factor", "1.1", "may bear on quantity"),
        ("Customs clearance days", "4", "may bear on time"),
        ("Extra", "3 days", "holds times"),
        ("Agreement ends", "2020-01-01", "may bear on validity"),
        ("Notes", "price valid until 2020", "says “price valid"),
        ("Comment", "plus freight", "says “plus freight"),
        ("Min. order value (EUR)", "500", "may bear on quantity"),
        ("Remarks", "being discontinued next spring", "says “being discontinued"),
    ],
)
def test_an_unused_column_that_may_matter_is_one_warning_until_it_is_ignored(
    tmp_path, header, cell, words
):
    text = f"{HEAD},Colour,{header}\nP,S,10,5,red,{cell}"
    document = load_csv(tmp_path, text)
    assert [f"F1: The column “{header}” is not used" in str(n) for n in document.notes].count(True)
    assert words in notes(document)
    assert [column.header for column in document.imports[0].unused] == ["Colour", header]
    assert words not in notes(load_csv(tmp_path, text, settings=[f"Ignored columns={header}"]))


def test_a_reference_that_holds_a_movement_type_is_no_status(tmp_path):
    head = "Part,Vendor,Order date,Receipt date,Price,Project"
    lines = [f"P,S,2026-01-13,2026-02-14,5,{code}-VN-T01" for code in (102, 108, 122, 161)]
    document = load_csv(tmp_path, "\n".join([head, *lines]))
    assert [column.doubt for column in document.imports[0].unused] == [""]


@pytest.mark.parametrize(("terms", "is_asked"), [("DDP Lyon", True), ("EXW Porto", False)])
def test_prices_on_different_incoterms_are_not_compared_in_silence(tmp_path, terms, is_asked):
    document = load_csv(tmp_path, f"{HEAD},Terms\nP,S,10,5,EXW\nP,T,11,5,{terms}")
    assert ("different terms (DDP, EXW)" in notes(document)) == is_asked


def test_a_clean_file_raises_no_question(tmp_path):
    text = (
        f"{HEAD},Description,Buyer,Plant,Total value,Status,UoM\nP,S,10,5,Bolt,Jo,10,500,Active,EA"
    )
    assert not any(column.doubt for column in load_csv(tmp_path, text).imports[0].columns)


def test_the_answer_about_a_column_is_kept_or_puts_it_to_use(tmp_path):
    draft = Draft().with_files([write_csv(tmp_path, f"{HEAD},Surcharge\nP,S,10,5,2")])
    questions = draft.assemble().interpretations[0].questions
    ignored = draft.with_answer(0, questions, "ignore").document()
    assert (ignored.setting("Ignored columns"), ignored.notes) == ("Surcharge", ())
    assert rows(draft.with_answer(0, questions, "Freight").document(), "Offers", "Freight") == [2]
    assert "Surcharge" in notes(draft.document())


@pytest.mark.parametrize("header", ["Part No.", "Item", "Item description"])
def test_what_a_part_is_made_of_is_not_its_name(tmp_path, header):
    text = f"Material,{header},Supplier,Price\nS235JR,Bracket,S,1\nAluminium 6061,Cover,S,2"
    assert rows(load_csv(tmp_path, text), "Offers", "Component") == ["Bracket", "Cover"]


def test_a_pack_size_beside_a_plain_price_is_asked_about(tmp_path):
    text = f"{HEAD},Qty per box\nP,S,24,5,6"
    with pytest.raises(InputError, match=r"E2: The price 24 stands beside 6.*Pack prices=per pack"):
        load_csv(tmp_path, text)
    for answer, unit in (("per pack", 6), ("per piece", None)):
        document = load_csv(tmp_path, text, settings=[f"Pack prices={answer}"])
        assert rows(document, "Offers", "Price unit", "Order multiple") == [(unit, 6)]


@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("approx. 6 wks", 42),
        ("six weeks", 42),
        ("4-6 weeks ARO", 42),
        ("4 bis 6 Wochen", 42),
        ("4 weeks to 6 weeks", 42),
        ("environ 3 semaines", 21),
        ("3 semanas", 21),
        ("up to 10 days", 10),
        ("~2 weeks", 14),
        ("6W", 42),
        ("1M", 30),
        ("2W+3D", 17),
        ("<2W>", 14),
        ("ex stock", 0),
        ("30天", 30),
    ],
)
def test_lead_times_in_words(tmp_path, text, days):
    assert offers(load_csv(tmp_path, f"{HEAD}\nP,S,10,{text}")) == [("P", "S", 10, days)]


@pytest.mark.parametrize("text", ["> 6 weeks", "6+ weeks", "soon", "at least 6 weeks"])
def test_a_lead_time_without_an_end_is_an_error(tmp_path, text):
    with pytest.raises(InputError, match="cell D2"):
        build_study(load(tmp_path, prices=f"{HEAD}\nP,S,10,{text}"))


@pytest.mark.parametrize("week", ["2026-W03", "2026W03", "KW 3/2026", "CW03 2026", "wk 3 26"])
def test_week_dates(tmp_path, week):
    document = load_csv(tmp_path, f"{PAST}\nP,S,{week},2026-02-01,1")
    assert rows(document, "Deliveries", "Order date") == [date(2026, 1, 12)]
    assert "counts as its Monday" in notes(document)


@pytest.mark.parametrize("text", ["No quote", "n/a", "-", "kein Angebot", "on request", "NB"])
def test_no_bid_counts_only_where_another_supplier_has_a_price(tmp_path, text):
    assert offers(load_csv(tmp_path, f"{HEAD}\nP,S,{text},\nP,T,3,5")) == [("P", "T", 3, 5)]
    with pytest.raises(InputError, match="cell C2"):
        build_study(load(tmp_path, prices=f"{HEAD}\nP,S,{text},\nQ,T,3,5"))


@pytest.mark.parametrize("status", ["Annullato", "Geannuleerd", "已取消", "キャンセル", "Devuelto"])
def test_status_words(tmp_path, status):
    text = (
        f"{PAST},Doc. Status\nP,S,2026-01-01,2026-01-11,1,ok\nP,S,2026-01-01,2026-03-01,1,{status}"
    )
    assert took(load(tmp_path, past=text)) == [("S", 10)]


@pytest.mark.parametrize(
    ("header", "mark"), [("Item status", "Obsolete"), ("Note", "withdrawn"), ("Gesperrt", "X")]
)
def test_a_withdrawn_offer_is_passed_over(tmp_path, header, mark):
    document = load_csv(tmp_path, f"{HEAD},{header}\nP,S,1,5,{mark}\nP,T,3,5,")
    assert offers(document) == [("P", "T", 3, 5)]
    assert f"E2: Passed over for “{mark}”" in notes(document)


def test_what_only_the_look_of_a_cell_says(tmp_path):
    path = write_xlsx(tmp_path, {"x": [HEAD.split(","), [417, "S", 1, 5], [417, "T", 9, 2]]})
    book = openpyxl.load_workbook(path)
    book.active["C2"].font = Font(strike=True)
    for cell, pattern in (("A3", '"P-"0000'), ("C3", '#,##0.00 "CHF"'), ("D3", '0 "Wochen"')):
        book.active[cell].number_format = pattern
    book.active["A1048576"] = book.active["WQJ2"] = "x"
    book.save(path)
    document = load_document([path])
    assert offers(document) == [("P-0417", "T", 9, 14)]
    assert rows(document, "Offers", "Currency") == ["CHF"]
    assert "struck through" in notes(document)
    assert "2 stray cells" in notes(document)


@pytest.mark.parametrize(
    ("encoding", "name"), [("gbk", "南方机械"), ("shift_jis", "山田製作所"), ("big5", "大同電機")]
)
def test_a_short_file_in_an_east_asian_encoding(tmp_path, encoding, name):
    (tmp_path / "a.csv").write_bytes(f"{HEAD}\nP,{name},9,5\n".encode(encoding))
    assert rows(load_document([tmp_path / "a.csv"]), "Offers", "Supplier") == [name]


@pytest.mark.parametrize(
    "text",
    [
        "Part,Supplier 1,Price 1,Lead time 1,Supplier 2,Price 2,Lead time 2\nP,Al,10,5,Bo,8,7\nQ,Al,3,5,,,",
        "Part,Supplier,Price,LT,Supplier,Price,LT\nP,Al,10,5,Bo,8,7\nQ,Al,3,5,,,",
        "Teil,Lieferant A,Preis A,Lieferzeit A,Lieferant B,Preis B,Lieferzeit B\nP,Al,10,5,Bo,8,7\nQ,Al,3,5,,,",
        "Part,Al price,Al lead time,Bo price,Bo lead time\nP,10,5,8,7\nQ,3,5,no bid,",
        "Part,Price (Al),Price (Bo),Lead time (Al),Lead time (Bo)\nP,10,8,5,7\nQ,3,,5,",
        ",Al,,Bo,\nPart,Price,Lead time,Price,Lead time\nP,10,5,8,7\nQ,3,5,-,-",
        "Part,Al,,Bo,\n,Price,Lead time,Price,Lead time\nP,10,5,8,7\nQ,3,5,,",
        ",Price,,Lead time,\nPart,Al,Bo,Al,Bo\nP,10,8,5,7\nQ,3,,5,",
        f"{HEAD}\nP,,,\n,Al,10,5\n,Bo,8,7\nQ,,,\n,Al,3,5",
        "Supplier,Price,Lead time\nPart: P,,\nAl,10,5\nBo,8,7\nPart: Q,,\nAl,3,5",
        "Part,Price,Lead time\nAl,,\nP,10,5\nQ,3,5\nBo,,\nP,8,7",
    ],
)
def test_layouts_of_one_price_list(tmp_path, text):
    assert offers(load_csv(tmp_path, text)) == [
        ("P", "Al", 10, 5),
        ("P", "Bo", 8, 7),
        ("Q", "Al", 3, 5),
    ]


def test_two_prices_of_one_supplier_are_no_two_suppliers(tmp_path):
    text = "Part,Supplier,List price,Net price,Lead time\nP,S,10,8,5"
    assert offers(load_csv(tmp_path, text)) == [("P", "S", 8, 5)]
    with pytest.raises(InputError, match="no column for Supplier"):
        load_csv(tmp_path, "Part,List price,Net price\nP,10,8")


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
    text = """Document No.,Line No.,Order No.,Order Line No.,Buy-from Vendor No.,Type,No.,Quantity,Direct Unit Cost,Order Date,Posting Date,Correction
    R1,10000,O1,10000,V,Item,P,5,2,2026-01-01,2026-01-06,No
    R2,10000,O1,10000,V,Item,P,5,2,2026-01-01,2026-01-11,No
    R3,10000,O2,10000,V,Item,P,5,2,2026-02-01,2026-02-02,Yes
    R3,15000,O2,10000,V,Item,P,-5,2,2026-02-01,2026-02-02,Yes
    R4,10000,O2,10000,V,Item,P,5,2,2026-02-01,2026-02-21,No
    R4,20000,O2,20000,V,G/L Account,8100,1,9,2026-02-01,2026-02-21,No"""
    assert took(load(tmp_path, receipts=text)) == [("V", 10), ("V", 20)]


PRICES = f"{HEAD}\nBolt,S,1,5\nShaft,S,2,5"
PUMP = {"Pump": {"Bolt": 10, "Shaft": 2}}


@pytest.mark.parametrize(
    ("bill", "products"),
    [
        ("Parent,Child,Qty\nPump,Rotor,2\nPump,Bolt,4\nRotor,Bolt,3\nRotor,Shaft,1", PUMP),
        ("Level,Part,Qty\n0,Pump,1\n1,Rotor,2\n2,Bolt,3\n2,Shaft,1\n1,Bolt,4", PUMP),
        ("Level,Part,Qty\n1,Pump,1\n2,Rotor,2\n3,Bolt,3\n3,Shaft,1\n2,Bolt,4", PUMP),
        ("Product: Pump,,\nLevel,Part,Qty\n.1,Rotor,2\n..2,Bolt,3\n..2,Shaft,1\n.1,Bolt,4", PUMP),
        (
            "Item,Part number,Qty\n1,Pump,1\n1.1,Rotor,2\n1.1.1,Bolt,3\n1.1.2,Shaft,1\n1.2,Bolt,4",
            PUMP,
        ),
        (
            "Explosion level,Component,Qty\n0,Pump,1\n.1,Rotor,2\n..2,Bolt,6\n..2,Shaft,2\n.1,Bolt,4",
            PUMP,
        ),
        (
            "Level,Part,Qty\n0,Pump,\n1,Rotor,1\n2,Bolt,3\n2,Shaft,1\n0,Fan,\n1,Rotor,1\n2,Bolt,3\n2,Shaft,1",
            {"Pump": {"Bolt": 3, "Shaft": 1}, "Fan": {"Bolt": 3, "Shaft": 1}},
        ),
        (
            "Level,Parent,Child,Qty\n1,Pump,Rotor,2\n1,Pump,Foot,1\n2,Rotor,Bolt,3\n2,Rotor,Shaft,1\n"
            "2,Foot,Bolt,4",
            PUMP,
        ),
        (
            "Level,Parent,Child,Qty\n1,Pump,Rotor,1\n1,Pump,Rotor,1\n1,Pump,Bolt,4\n"
            + "2,Rotor,Bolt,3\n2,Rotor,Shaft,1\n" * 2,
            PUMP,
        ),
        (
            "Level,Product,Part,Qty\n1,Pump,Pump,1\n2,Pump,Rotor,2\n3,Pump,Bolt,3\n3,Pump,Shaft,1\n"
            "2,Pump,Bolt,4",
            PUMP,
        ),
        (
            "ProductAssemblyID,ComponentID,BOMLevel,PerAssemblyQty\nRotor,Bolt,2,3\n,Pump,0,1\n"
            "Pump,Rotor,1,2\nPump,Bolt,1,4\nRotor,Shaft,2,1",
            PUMP,
        ),
        (
            "ID,Item,Is Active,Is Default,Item Code (Items),Qty (Items)\nB1,Pump,0,0,Bolt,1\n"
            ",,,,Shaft,1\nB2,Pump,1,0,Bolt,7\nB3,Pump,1,1,Bolt,10\n,,,,Shaft,2",
            PUMP,
        ),
        ("Part,Pump,Fan\nBolt,10,4\nShaft,2,", PUMP | {"Fan": {"Bolt": 4}}),
        (
            "Product,Quantity,BoM Lines/Component,BoM Lines/Quantity\nPump,10,Bolt,100\n,,Shaft,20",
            PUMP,
        ),
        (
            "Parent,Component,Qty,Ending Date\nPump,Bolt,10,\nPump,Shaft,2,\nPump,Shaft,7,2020-01-01",
            PUMP,
        ),
    ],
)
def test_bills_of_materials_as_erp_systems_export_them(tmp_path, bill, products):
    problem = build_study(load(tmp_path, prices=PRICES, export=bill)).problem
    assert {each.name: each.quantities for each in problem.products} == products


def test_two_versions_of_a_bill_do_not_add_up_in_silence(tmp_path):
    bill = "Parent,Child,Qty,Version\nPump,Bolt,4,A\nPump,Shaft,1,A\nPump,Bolt,6,B"
    warnings = build_study(load(tmp_path, prices=PRICES, export=bill)).warnings
    assert [each.cell for each in warnings if "listed again" in each.cause] == ["B4"]


@pytest.mark.parametrize(
    "schedule",
    [
        "Product,2099-03-02,2099-03-16\nPump,10,20\nFan,,5",
        "Model;KW 10/2099;KW 12/2099;Total\nPump;10;20;30\nFan;0;5;5",
        "Item,3/2/2099,3/16/2099\nPump,10,20\nFan,,5",
        "Customer,Product,Quantity,Delivery date\nK,Pump,10,2099-03-02\nK,Pump,20,2099-03-16\n"
        "L,Fan,5,2099-03-16",
    ],
)
def test_demand_as_a_schedule_or_as_sales_orders(tmp_path, schedule):
    bill = "Parent,Child\nPump,Bolt\nFan,Shaft"
    document = load(tmp_path, prices=PRICES, export=bill, schedule=schedule)
    assert rows(document, "Demand", "Product", "Due date", "Quantity") == [
        ("Pump", date(2099, 3, 2), 10),
        ("Pump", date(2099, 3, 16), 20),
        ("Fan", date(2099, 3, 16), 5),
    ]


def test_a_cross_in_a_schedule_is_no_quantity(tmp_path):
    schedule = "Product,2099-03-02,2099-03-16\nPump,10,x"
    with pytest.raises(InputError, match="cell C2: “x” is not a number"):
        build_study(load(tmp_path, prices=PRICES, schedule=schedule))


def test_a_bought_parts_figures_by_date_are_no_demand(tmp_path):
    with pytest.raises(InputError, match="No table of parts"):
        load(tmp_path, prices=PRICES, history="Item,2026-01-01,2026-02-01\nBolt,10,20")


def test_business_centrals_item_list_is_stock_and_its_selling_price_no_offer(tmp_path):
    items = "No.,Type,Inventory,Assembly BOM,Unit Price,Vendor No.\nBolt,Inventory,12,No,9,V10"
    document = load(tmp_path, prices=PRICES, items=items)
    assert rows(document, "Stock list", "Component", "Stock") == [("Bolt", 12)]
    assert "V10" not in rows(document, "Offers", "Supplier")


def test_a_stock_list_open_lines_rates_and_sales_orders_are_recognised(tmp_path):
    document = load(
        tmp_path,
        prices=PRICES,
        a="Material,Storage location,Unrestricted\nBolt,1,5\nBolt,2,7",
        b="""Purchasing Document,Item,Material,Vendor,Document Date,Order Quantity,Still to be delivered (qty),Delivery Date
        45,10,Bolt,S,2026-01-13,100,40,2026-02-14""",
        c="Currency,Exchange rate\nUSD,0.9",
        d="Parent,Component\nPump,Bolt\nFan,Shaft",
        e="Item,Due date,Qty\nPump,2027-01-13,4\nFan,2027-01-13,5",
    )
    assert rows(document, "Stock list", "Stock") == [5, 7]
    assert rows(document, "Open orders", "Quantity", "Confirmed date") == [(40, date(2026, 2, 14))]
    assert rows(document, "Rates", "Rate") == [0.9]
    assert rows(document, "Demand", "Product") == ["Pump", "Fan"]
