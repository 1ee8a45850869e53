"""Other names for our columns."""

from datetime import date

import pytest

from olas_planner.base.faults import InputError
from tests.planner.importing.sheets import (
    HEAD,
    load_csv,
    rows,
)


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
