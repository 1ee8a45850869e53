import io
import json
import re
import signal
import subprocess
import sys
from datetime import datetime, timedelta
from pathlib import Path

import pytest

from olas_core.genetic_settings import VARIANTS
from olas_desktop.cli import main
from olas_desktop.cli.console import stop_on_interrupt
from olas_planner.importing.load import load_document
from olas_planner.study.build import build_study
from tests.planner.importing.sheets import write_xlsx

TWO_PARTS = {
    "Settings": [["Setting", "Value"], ["Backlog cost", 6]],
    "Components": [["Component", "Holding cost"], ["A", 1], ["B", 2]],
    "Offers": [["Component", "Supplier", "Price"], ["A", "X", 0], ["B", "X", 0]],
    "Lead times": [
        ["Component", "Supplier", "Lead time", "Probability"],
        *(["A", "X", *each] for each in {1: 0.5, 2: 0.2, 5: 0.3}.items()),
        *(["B", "X", *each] for each in {2: 0.6, 3: 0.1, 6: 0.3}.items()),
    ],
}
RATES = {"Settings": [["Setting", "Value"], ["Backlog cost", 6], ["Annual holding rate", 0.365]]}
ORDERED = datetime(2025, 1, 6)
DELIVERIES = [
    ["Component", "Supplier", "Order date", "Receipt date", "Price"],
    *(["A", "X", ORDERED, ORDERED + timedelta(took), 10] for took in (4, 5, 6)),
]


@pytest.fixture
def book(tmp_path):
    return lambda sheets: write_xlsx(tmp_path, sheets)


@pytest.fixture
def olas(capsys):
    """The exit code, standard output and standard error."""

    def run(*arguments):
        return main(list(map(str, arguments))), *capsys.readouterr()

    return run


@pytest.fixture
def solved(olas):
    def run(*arguments):
        code, out, err = olas("solve", *arguments, "--json")
        assert (code, err) == (0, "")
        return json.loads(out)

    return run


def assert_known_totals(folder, solved, only=""):
    optima = json.loads((folder / "optima.json").read_text())
    assert set(optima) == {path.name for path in folder.glob("*.xlsx")}
    for name in [only] if only else optima:
        answer = solved(folder / name)
        assert answer["optimal"] is True, name
        assert answer["cost"]["total"] == pytest.approx(optima[name]["total"], rel=1e-9), name


def test_every_synthetic_case_is_proved_at_its_known_total(cases, solved):
    assert_known_totals(cases, solved)


def test_the_real_case_is_proved_at_its_known_total(shared, solved):
    assert_known_totals(shared / "cases", solved, "real-33-parts.xlsx")


def test_the_json(book, solved):
    answer = solved(book(TWO_PARTS), "--set", "Due date=2099-06-08")
    costs = {"total": 8.0, "purchase": 0, "holding": 8.0, "backlog": 0}
    assert answer["cost"] == pytest.approx(costs)
    assert answer["lower_bound"] == pytest.approx(8.0)
    assert (answer["optimal"], answer["gap"], answer["on_time_probability"]) == (True, 0, 1)
    assert answer["warnings"] == []
    assert answer["seconds"] > 0
    keys = ("component", "supplier", "policy", "planned_lead_time", "release_date")
    assert [[line[key] for key in keys] for line in answer["plan"]] == [
        ["A", "X", "", 5, "2099-06-03"],
        ["B", "X", "", 6, "2099-06-02"],
    ]
    assert list(answer["comparison"]) == ["quoted", "buffered", "risk_taking", "risk_avoiding"]
    assert 0 < answer["decomposition_bound"] <= 8


@pytest.mark.parametrize(("orders", "total"), [("dedicated", 11.18), ("pooled", 4.1220947)])
def test_pinned_lead_times_give_the_known_costs(book, solved, orders, total):
    pins = [["Component", "Holding cost", "Pinned lead time"], ["A", 1, 3], ["B", 2, 4]]
    answer = solved(book(TWO_PARTS | {"Components": pins}), "--set", f"Orders={orders}")
    assert answer["cost"]["total"] == pytest.approx(total)
    assert [line["release_date"] for line in answer["plan"]] == [None, None]


def test_the_earliest_release_date_and_the_target_bind(book, solved):
    dates = ("--set", "Due date=2099-06-08", "--set", "Earliest release date=2099-06-05")
    assert min(line["release_date"] for line in solved(book(TWO_PARTS), *dates)["plan"]) >= (
        "2099-06-05"
    )
    careless = (book(TWO_PARTS), "--set", "Backlog cost=0.1")
    assert solved(*careless)["on_time_probability"] < 0.6
    assert solved(*careless, "--set", "On-time target=60%")["on_time_probability"] >= 0.6


def test_a_past_release_is_flagged(book, solved):
    answer = solved(book(TWO_PARTS), "--set", "Due date=2020-06-08")
    assert [line["release_date_passed"] for line in answer["plan"]] == [True, True]
    assert answer["warnings"][0].startswith("--set: The due date 2020-06-08 is in the past")


@pytest.mark.parametrize(
    ("sheets", "planned"),
    [
        (
            {
                "Offers": [
                    ["Component", "Supplier", "Price", "Quoted lead time"],
                    ["A", "X", 9, 2.2],
                ]
            },
            3,
        ),
        (
            {
                "Offers": [
                    ["Component", "Supplier", "Price", "Shortest", "Most likely", "Longest"],
                    ["A", "X", 9, 2, 4, 8],
                ]
            },
            8,
        ),
        (
            {
                "Offers": [["Component", "Supplier", "Price"], ["A", "X", 9]],
                "Lead times": [["Component", "Supplier", "Lead time", "Count"], ["A", "X", 7, 3]],
            },
            7,
        ),
        ({"Deliveries": DELIVERIES}, 6),
        ({"Deliveries": DELIVERIES, "Components": [["Component"], ["A"]], "Closures": []}, 6),
    ],
)
def test_needless_sheets_may_be_absent(book, solved, sheets, planned):
    (line,) = solved(book(RATES | sheets), "--set", "Estimation=histogram")["plan"]
    assert (line["component"], line["supplier"], line["planned_lead_time"]) == ("A", "X", planned)


def test_a_file_of_ones_own_needs_only_options(tmp_path, solved):
    path = tmp_path / "orders.csv"
    path.write_text("Component,Who,Order date,Receipt date,Price\nA,X,2025-01-06,2025-01-16,4\n")
    settings = ("--set", "Backlog cost=5", "--set", "Annual holding rate=25%")
    answer = solved(path, "--column", "Supplier=Who", *settings)
    assert (answer["plan"][0]["supplier"], answer["cost"]["purchase"]) == ("X", 4)


def test_a_description_beside_the_prices_is_shown(book):
    offers = [["Component", "Short text", "Supplier", "Price", "LT"], ["417", "Gear", "X", 1, 2]]
    study = build_study(load_document([book(RATES | {"Offers": offers})]))
    assert study.descriptions == ("Gear",)


def test_rows_left_out_are_listed(book, olas, solved):
    path = book(RATES | {"Deliveries": [*DELIVERIES, *[["A", "X", "n/a", ORDERED, 10]] * 12]})
    deliveries = solved(path)["deliveries"]
    assert (deliveries["rows"], deliveries["usable"]) == (15, 3)
    assert [row["cell"] for row in deliveries["rows_left_out"]] == [f"C{n}" for n in range(5, 17)]
    _, out, _ = olas("solve", path)
    assert "C14" in out
    assert "And 2 more" in out


@pytest.mark.parametrize("variant", VARIANTS)
def test_the_search_alone_repeats_itself_and_claims_no_proof(book, solved, variant):
    arguments = (book(TWO_PARTS), "--method", "ga", "--variant", variant, "--seed", 7)
    first, second = solved(*arguments), solved(*arguments)
    assert first["plan"] == second["plan"]
    assert first["optimal"] is False
    assert first["gap"] == pytest.approx(1 - first["lower_bound"] / first["cost"]["total"])


def test_a_time_limit_returns_a_plan_with_its_true_gap(cases, solved):
    name = "rush-100-hard.xlsx"
    optimum = json.loads((cases / "optima.json").read_text())[name]["total"]
    answer = solved(cases / name, "--time-limit", 0)
    assert (answer["optimal"], answer["ending"], len(answer["plan"])) == (False, "stopped", 100)
    assert answer["lower_bound"] < optimum < answer["cost"]["total"] + 1e-6
    assert "not proved optimal" in answer["headline"]


def test_text_goes_to_standard_output_and_warnings_to_standard_error(book, olas):
    code, out, err = olas("solve", book(TWO_PARTS), "--set", "Earliest release date=2030-01-01")
    assert code == 0
    assert out.startswith("This plan costs 8.00 per product")
    assert ["B", "X", "0.00", "6", "100%"] in [line.split() for line in out.splitlines()]
    assert err.startswith("Warning: --set: The earliest release date has no effect")


def test_bad_input_is_exit_2_with_every_cell_on_standard_error(book, olas, tmp_path):
    offers = [TWO_PARTS["Offers"][0], ["A", "X", -1], ["B", "X", "dear"]]
    output = tmp_path / "out.xlsx"
    arguments = ("--json", "-o", output, "--set", "Backlog cost=0")
    code, out, err = olas("solve", book(TWO_PARTS | {"Offers": offers}), *arguments)
    assert (code, out, output.exists()) == (2, "", False)
    option, negative, text = err.splitlines()
    assert option == "Error: --set: Backlog cost is 0, which is too low. Enter a value above 0."
    assert negative == (
        "Error: book.xlsx, sheet Offers, cell C2: Price is -1, which is negative. "
        "Enter a value of at least 0."
    )
    assert text.startswith("Error: book.xlsx, sheet Offers, cell C3: “dear”")


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (("--method", "best"), "--method"),
        (("--variant", "best"), "--variant"),
        (("--seed", "-1"), "--seed"),
        (("--seed", "9" * 30), "--seed"),
        (("--time-limit", "nan"), "--time-limit"),
        (("--set", "Backlog=5"), "Backlog"),
        (("--column", "Supplier=Nobody"), "Nobody"),
        (("-o", "plan.pdf"), ".xlsx"),
        (("-o", "no such folder/plan.xlsx"), "no such folder"),
    ],
)
def test_bad_options_are_exit_2(book, olas, arguments, named):
    code, out, err = olas("solve", book(TWO_PARTS), *arguments)
    assert (code, out) == (2, "")
    assert named in err


def test_a_missing_file_or_command_is_exit_2(olas, tmp_path):
    code, _, err = olas("solve", tmp_path / "absent.xlsx")
    assert code == 2
    assert "absent.xlsx" in err
    assert olas()[0] == 2


def test_the_export_opens_to_the_same_plan_and_replaces_only_an_export(book, olas, solved):
    path = book(TWO_PARTS)
    output, settings = path.with_name("plan.xlsx"), ("--set", "Due date=2099-06-08")
    solved(path, "-o", output)
    first = solved(path, *settings, "-o", output)
    again = solved(output)
    assert (again["cost"], again["plan"]) == (first["cost"], first["plan"])
    before = path.read_bytes()
    assert [olas("solve", source, "-o", path)[0] for source in (path, output)] == [2, 2]
    assert path.read_bytes() == before


def test_any_name_can_be_printed_on_any_terminal(book, monkeypatch):
    offers = [["Component", "Supplier", "Price", "Quoted lead time"], ["齿轮", "Å\x9bX", 1, 2]]
    terminal = io.TextIOWrapper(io.BytesIO(), encoding="ascii")
    monkeypatch.setattr(sys, "stdout", terminal)
    assert main(["solve", str(book(RATES | {"Offers": offers}))]) == 0
    assert b"\\u9f7f\\u8f6e" in terminal.buffer.getvalue()
    assert b"\\x9b" not in terminal.buffer.getvalue()


def test_the_first_interrupt_stops_the_search_and_the_second_the_program():
    before = signal.getsignal(signal.SIGINT)
    with stop_on_interrupt() as stopped:
        assert not stopped()
        signal.raise_signal(signal.SIGINT)
        assert stopped()
        with pytest.raises(KeyboardInterrupt):
            signal.raise_signal(signal.SIGINT)
    assert signal.getsignal(signal.SIGINT) is before


def test_help_loads_no_solver_reader_or_window():
    command = [sys.executable, "-X", "importtime", "-m", "olas_desktop.cli", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert all(name in done.stdout for name in ("solve", "negotiate", "paper"))
    assert not any(name in done.stderr for name in ("numba", "openpyxl", "PySide6", "holidays"))


def test_the_manual_names_every_option_and_key(book, olas, solved):
    page = (Path(__file__).parents[3] / "docs" / "command-line.md").read_text("utf-8")
    options = re.findall(r"--[a-z-]+", olas("solve", "--help")[1])
    answer = solved(book(TWO_PARTS))
    nested = (answer["cost"], answer["plan"][0], answer["comparison"], answer["deliveries"])
    keys = [key for part in (answer, answer["comparison"]["quoted"], *nested) for key in part]
    week = json.loads(olas("replan", book(TWO_PARTS), "--json", "--set", "Due date=2099-01-01")[1])
    options += re.findall(r"--[a-z-]+", olas("replan", "--help")[1])
    keys += [*week, *week["builds"][0], *week["actions"][0], *week["balance"][0]]
    assert [option for option in options if f"`{option}" not in page] == []
    assert [key for key in keys if f"`{key}`" not in page] == []
