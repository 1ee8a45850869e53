"""The command, held against ``olas solve`` on workbooks that are edited as a user would."""

import copy
import json

import openpyxl
import pytest

from olas_desktop.bundled import bundled
from olas_desktop.cli import main

HEADERS = {
    "Components": (
        "Component",
        "Quantity per product",
        "Holding cost",
        "Current supplier",
        "Pinned lead time",
    ),
    "Offers": (
        "Component",
        "Supplier",
        "Price",
        "Shortest",
        "Most likely",
        "Longest",
        "Switching cost",
        "Rule",
        "Price unit",
    ),
}
BOOK = {
    "Settings": {"Backlog cost": 6, "Annual holding rate": "90%", "Period": "week"},
    "Components": [["Gear", 3, None, None, None], ["Shaft", 0.5, None, None, None], ["Seal"]],
    "Offers": [
        ["Gear", "Acme", 20, 2, 4, 14, None, None, None],
        ["Gear", "Bolt", 22.5, 3, 4, 6, None, None, None],
        ["Gear", "Core", 26, 2, 3, 4, None, None, None],
        ["Shaft", "Acme", 50, 1, 3, 12, None, None, None],
        ["Shaft", "Bolt", 58, 2, 3, 5, None, None, None],
        ["Seal", "Core", 4, 1, 2, 7, None, None, None],
    ],
}
VARIANTS = {
    "holding on the cheapest price": {},
    "holding stated": {("Components", 0, 2): 0.3, ("Components", 1, 2): 1.1},
    "holding on today's price, and a switching cost": {
        ("Components", 0, 3): "Bolt",
        ("Components", 1, 3): "Acme",
        ("Offers", 0, 6): 900,
        ("Settings", "Contract volume"): 300,
    },
    "a price per hundred": {("Offers", 0, 2): 2000, ("Offers", 0, 8): 100},
    "a rule and a pin": {("Offers", 1, 7): "excluded", ("Components", 1, 4): 4},
    "a target": {("Settings", "On-time target"): "97%"},
    "pooled orders": {("Settings", "Orders"): "pooled"},
}


def edited(book, changes):
    book = copy.deepcopy(book)
    for (sheet, *place), value in changes.items():
        holder = book[sheet] if sheet == "Settings" else book[sheet][place[0]]
        holder[place[-1]] = value
    return book


def written(book, path):
    workbook = openpyxl.Workbook(write_only=True)
    for name, rows in book.items():
        sheet = workbook.create_sheet(name)
        for row in (HEADERS.get(name, ("Setting", "Value")), *_rows(rows)):
            sheet.append(row)
    workbook.save(path)
    return str(path)


def _rows(rows):
    return rows.items() if isinstance(rows, dict) else rows


@pytest.fixture
def ask(tmp_path, capsys):
    def ask(command, book, *options):
        assert main([command, written(book, tmp_path / "in.xlsx"), "--json", *options]) == 0
        return json.loads(capsys.readouterr().out)

    return ask


@pytest.mark.parametrize("variant", VARIANTS)
def test_a_break_even_price_typed_into_the_workbook_gives_a_tie(ask, variant):
    book = edited(BOOK, VARIANTS[variant])
    *offers, sole_source = ask("negotiate", book)["offers"]
    assert sole_source["break_even_price"] is None
    for row, found in enumerate(offers):
        component, supplier, price, *_, unit = book["Offers"][row]
        assert (found["component"], found["supplier"], found["policy"]) == (component, supplier, "")
        assert found["price"] == price / (unit or 1)
        typed = {("Offers", row, 2): found["break_even_price"] * (unit or 1)}
        with_it, without = (
            ask("solve", edited(book, typed | {("Offers", row, 7): rule}), "--method", "exact")
            for rule in ("required", "excluded")
        )
        assert found["exact"]
        assert with_it["cost"]["total"] == pytest.approx(without["cost"]["total"], abs=1e-6)


def test_a_required_offer_has_no_price_at_which_it_is_dropped(ask):
    offers = ask("negotiate", edited(BOOK, {("Offers", 2, 7): "required"}))["offers"]
    assert (offers[2]["break_even_price"], offers[2]["obstacle"]) == (None, "rivals_ruled_out")
    assert offers[0]["break_even_price"] > offers[0]["price"]


def test_settings_can_be_overridden(ask):
    dear = edited(BOOK, {("Settings", "Backlog cost"): 60})
    overridden = ask("negotiate", BOOK, "--set", "Backlog cost=60")["offers"]
    assert overridden == ask("negotiate", dear)["offers"] != ask("negotiate", BOOK)["offers"]


def test_bad_input_is_named_and_nothing_is_written(tmp_path, capsys):
    path = written(edited(BOOK, {("Offers", 1, 2): "dear"}), tmp_path / "in.xlsx")
    assert main(["negotiate", path, "-o", str(tmp_path / "out.xlsx")]) == 2
    out, error = capsys.readouterr()
    assert not out
    assert all(word in error for word in ("in.xlsx", "Offers", "C3"))
    assert not (tmp_path / "out.xlsx").exists()


def test_the_workbook_holds_every_answer_and_reopens_to_the_same_prices(tmp_path, capsys):
    example, path = str(bundled("resources", "example.xlsx")), str(tmp_path / "out.xlsx")
    assert main(["negotiate", example, "-o", path]) == 0
    assert "Break-even prices" in capsys.readouterr().out
    assert set(openpyxl.load_workbook(path, read_only=True).sheetnames) >= {
        "Negotiation summary",
        "Who hurts today",
        "What hurts in the best plan",
        "Why chosen",
        "Replace in turn",
        "Single replacements",
        "Break-even prices",
        "Guarantees",
        "Guarantee curve",
        "Cost against service",
        "Backlog cost range",
    }
    prices = []
    for each in (example, path):
        assert main(["negotiate", each, "--json"]) == 0
        offers = json.loads(capsys.readouterr().out)["offers"]
        prices.append([offer["break_even_price"] for offer in offers])
    assert prices[0] == pytest.approx(prices[1])
