"""Bills of materials, demand, stock and open lines beside a price list."""

from datetime import date

import pytest

from olas_planner.base.faults import InputError
from olas_planner.study.build import build_study
from tests.planner.importing.sheets import (
    HEAD,
    load,
    rows,
)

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
            "Explosion level,Component,Qty\n0,Pump,1\n.1,Rotor,2\n..2,Bolt,6\n..2,Shaft,2\n"
            ".1,Bolt,4",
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
            "Parent,Component,Qty,Ending Date\nPump,Bolt,10,\nPump,Shaft,2,\n"
            "Pump,Shaft,7,2020-01-01",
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
        b="Purchasing Document,Item,Material,Vendor,Document Date,Order Quantity,"
        """Still to be delivered (qty),Delivery Date
        45,10,Bolt,S,2026-01-13,100,40,2026-02-14""",
        c="Currency,Exchange rate\nUSD,0.9",
        d="Parent,Component\nPump,Bolt\nFan,Shaft",
        e="Item,Due date,Qty\nPump,2027-01-13,4\nFan,2027-01-13,5",
    )
    assert rows(document, "Stock list", "Stock") == [5, 7]
    assert rows(document, "Open orders", "Quantity", "Confirmed date") == [(40, date(2026, 2, 14))]
    assert rows(document, "Rates", "Rate") == [0.9]
    assert rows(document, "Demand", "Product") == ["Pump", "Fan"]
