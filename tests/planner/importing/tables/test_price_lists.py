"""The layouts of a price list."""

import pytest

from olas_planner.base.faults import InputError
from tests.planner.importing.sheets import (
    HEAD,
    load_csv,
    offers,
)


@pytest.mark.parametrize(
    "text",
    [
        "Part,Supplier 1,Price 1,Lead time 1,Supplier 2,Price 2,Lead time 2\n"
        "P,Al,10,5,Bo,8,7\nQ,Al,3,5,,,",
        "Part,Supplier,Price,LT,Supplier,Price,LT\nP,Al,10,5,Bo,8,7\nQ,Al,3,5,,,",
        "Teil,Lieferant A,Preis A,Lieferzeit A,Lieferant B,Preis B,Lieferzeit B\n"
        "P,Al,10,5,Bo,8,7\nQ,Al,3,5,,,",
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
