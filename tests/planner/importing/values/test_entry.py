import random
from datetime import date, timedelta

import pytest

from olas_planner.importing.columns.named_values import change_named
from olas_planner.importing.values.entry import parse_entry
from olas_planner.workbook.document import BadCell


def entry(text, name, **options):
    return parse_entry(text, change_named(name), **options)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("13,75", 13.75),
        ("13.75", 13.75),
        ("0,375", 0.375),
        ("1234,567", 1234.567),
        ("1.234,50 €", 1234.5),
        ("$1,234.50", 1234.5),
        ("1\u202f234,5", 1234.5),
        ("CHF 1'234.50", 1234.5),
        ("1,234,567", 1234567),
        ("12,34,567.5", 1234567.5),
        ("12,-", 12),
        ("12,50-", -12.5),
        ("(12.50)", -12.5),
        ("−3", -3),
        ("-€3", -3),
        ("1.5E-3", 0.0015),
        (".5", 0.5),
        ("250 €/100 pcs", 2.5),
        ("4.20 per kg", 4.2),
        ("\u00a0", None),
        ("-", None),
    ],
)
def test_prices(text, value):
    assert entry(text, "Price") == value


@pytest.mark.parametrize(
    "text",
    ["1,375", "1.375", "5k", "5 k€", "1.5m", "10-12", "1,2,3", "12 34", "5%", "3 weeks", "10²",
     "ca. 5", "<5", "1e999", "inf", "tbd", "1.2.2024", "1 1/2"],
)  # fmt: skip
def test_what_is_no_clear_price_is_kept_with_a_reason(text):
    value = entry(text, "Price")
    assert isinstance(value, BadCell)
    assert value.text == text
    assert text in value.cause


def test_the_decimal_mark_settles_only_what_could_go_either_way():
    assert entry("1,375", "Price", decimal_comma=True) == 1.375
    assert entry("1,375", "Price", decimal_comma=False) == 1375
    assert entry("13,75", "Price", decimal_comma=False) == 13.75
    assert entry("13.75", "Price", decimal_comma=True) == 13.75


def test_any_amount_survives_any_national_format():
    rng = random.Random(1)
    for _ in range(500):
        places = rng.randrange(5)
        value = round(rng.choice((1, -1)) * 10 ** rng.uniform(-1, 8), places)
        group, mark = rng.choice((",.", ".,", " ,", "'.", "\u00a0,", ("", ","), ("", ".")))
        text = f"{value:,.{places}f}".translate({ord(","): group, ord("."): mark})
        assert entry(text, "Price", decimal_comma=mark == ",") == value, text
        unaided = entry(text, "Price")
        assert unaided == value or isinstance(unaided, BadCell), text


@pytest.mark.parametrize(
    ("text", "period", "value"),
    [
        ("3 weeks", "day", 21),
        ("3 Wochen", "working day", 15),
        ("14 jours", "working day", 10),
        ("10 jours ouvrés", "week", 2),
        ("21d", "week", 3),
        ("7 days, 12:00:00", "day", 7.5),
        ("12", "week", 12),
    ],
)
def test_lead_times_come_in_the_period(text, period, value):
    assert entry(text, "Quoted lead time", period=period) == value


def test_costs_come_per_period():
    assert entry("70 € per week", "Backlog cost") == 10
    assert entry("26/year", "Holding cost", period="week") == 0.5
    assert isinstance(entry("20%", "Holding cost"), BadCell)


@pytest.mark.parametrize("text", ["25%", "25 %", "0.25", "0,25", "25", "25% p.a."])
def test_shares(text):
    assert entry(text, "Annual holding rate") == 0.25


def test_a_holding_rate_can_pass_100_percent():
    assert entry("150%", "Annual holding rate") == entry("1.5", "Annual holding rate") == 1.5


@pytest.mark.parametrize(
    "text",
    ["2024-03-01", "2024/3/1", "20240301", "45352", "01.03.2024", "1. 3. 24", "1-Mar-24",
     "March 1st, 2024", "Friday, 1 March 2024", "1er mars 2024", "1. März 2024", "01MAR2024",
     "2024-03-01T23:30:00+02:00", "Fr, 01.03.2024 08:15", "1 Mar 2024 3:05 PM"],
)  # fmt: skip
def test_dates(text):
    assert entry(text, "Due date") == date(2024, 3, 1)


@pytest.mark.parametrize("text", ["01/02/2024", "31/02/2024", "March 2024", "2024", "soon", "1/2"])
def test_what_is_no_clear_date(text):
    assert isinstance(entry(text, "Due date"), BadCell)


def test_every_day_of_a_year_in_either_order():
    for day in (date(2024, 1, 1) + timedelta(n) for n in range(366)):
        assert entry(f"{day:%d/%m/%Y}", "Due date", day_first=True) == day
        assert entry(f"{day:%m-%d-%y}", "Due date", day_first=False) == day


@pytest.mark.parametrize("text", ["00417", "3E5", "=A-12", "1-2", "NULL", "-"])
def test_part_numbers_stay_text(text):
    assert entry(f" {text}\u00a0", "Component") == text


def test_choices_in_any_spelling():
    assert entry("Working Days", "Period") == entry("jours ouvrés", "Period") == "working day"
    assert "day or working day or week" in entry("month", "Period").remedy
