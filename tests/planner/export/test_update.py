"""The plan in the planner's own workbook."""

import json
import shutil
import subprocess
import zipfile
from copy import deepcopy

import openpyxl
import pytest
from lxml import etree
from openxml_audit import OpenXmlValidator

import olas_planner
from olas_core.watch import UNWATCHED
from olas_desktop.cli import main
from olas_planner.edits.differences import merged
from olas_planner.export.update.saving import update
from olas_planner.importing.load import load_document
from olas_planner.workbook.sheets import OFFERS
from tests.planner.export.own_workbook import edit, own_workbook, records

PRICE = OFFERS.index("Price")
SHORT = ["Summary", "Recommended policies", "Order schedule", "MRP parameters"]


@pytest.fixture
def path(tmp_path):
    return own_workbook(tmp_path / "mine.xlsx")


def run(path):
    return olas_planner.plan(olas_planner.read(path), method="exact").update()


def parts(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def canonical(part):
    return etree.tostring(etree.fromstring(part), method="c14n")


def schema_errors(path):
    return [str(each) for each in OpenXmlValidator().validate(path).errors]


def test_results_join_the_workbook_and_all_else_stays_as_it_was(path):
    before = parts(path)
    assert run(path) == path
    assert run(path) == path
    assert openpyxl.load_workbook(path).sheetnames == ["Settings", "Offers", "Mine", *SHORT]
    after = parts(path)
    lists = {
        "[Content_Types].xml",
        "xl/workbook.xml",
        "xl/_rels/workbook.xml.rels",
        "xl/styles.xml",
    }
    assert {name for name in before if canonical(before[name]) != canonical(after[name])} <= lists
    assert schema_errors(path) == []


def test_an_edit_changes_its_cell_and_the_formulas_that_depend_on_it(path):
    run(path)
    document = load_document([path])
    table = document.table(OFFERS).with_values({(0, PRICE): 12.0})
    new = {"Component": "Axle", "Supplier": "New", "Price": 4.0, "Quoted lead time": 3.0}
    saved = update(document.with_table(table.with_rows_added(new)), None, UNWATCHED)
    book = openpyxl.load_workbook(path, data_only=True)
    assert (book["Offers"]["C2"].value, book["Offers"]["C2"].fill.fgColor.rgb) == (12, "FFFFFF00")
    assert [book["Mine"][cell].value for cell in ("A1", "A2")] == [28, 56]
    assert book["Offers"].tables["Table1"].ref == "A1:G5"
    assert "OUT OF DATE" in book["Order schedule"]["A1"].value
    assert "out of date" in saved.notes[0]
    assert schema_errors(path) == []
    run(path)
    assert "OUT OF DATE" not in openpyxl.load_workbook(path)["Order schedule"]["A1"].value


def test_a_column_of_the_users_follows_its_rows_and_changes_are_explained(path):
    run(path)

    def annotate(book):
        sheet = book["Order schedule"]
        sheet["N4"], sheet["N5"], sheet["N6"] = (
            "PO",
            f"for {sheet['B5'].value}",
            f"for {sheet['B6'].value}",
        )
        book["Offers"]["C2"], book["Offers"]["F3"] = 20, 60

    edit(path, annotate)
    run(path)
    rows = records(path, "Order schedule")
    assert [(each["Component"], each["PO"]) for each in rows] == [
        ("Gear", "for Gear"),
        ("Axle", "for Axle"),
    ]
    gear = records(path, "What changed")[0]
    assert (gear["Supplier before"], gear["Supplier now"]) == ("Acme", "Bolt & Co")
    assert "from 10.00 to 20.00" in gear["Why"]


def test_a_sheet_of_the_users_with_a_results_name_is_left_alone(path):
    edit(path, lambda book: book.create_sheet("Summary").append(["Mine"]))
    run(path)
    run(path)
    book = openpyxl.load_workbook(path)
    assert book["Summary"]["A1"].value == "Mine"
    assert [name for name in book.sheetnames if "Summary" in name] == ["Summary", "Summary (2)"]


def test_nothing_is_written_over_a_file_that_has_changed(path):
    outcome = olas_planner.plan(olas_planner.read(path), method="exact")
    edit(path, lambda book: book["Mine"].append(["later"]))
    content = path.read_bytes()
    with pytest.raises(olas_planner.SaveError, match="has changed"):
        outcome.update()
    assert path.read_bytes() == content


def test_a_csv_gets_a_workbook_beside_it(tmp_path, capsys):
    source = tmp_path / "prices.csv"
    source.write_text("Part,Vendor,Price,Lead time\nGear,Acme,3,5\n")
    settings = ["--set", "Backlog cost=5", "--set", "Annual holding rate=20%"]
    assert main(["solve", str(source), "--update", *settings]) == 0
    assert "Saved as prices plan.xlsx" in capsys.readouterr().out
    assert records(tmp_path / "prices plan.xlsx", "Recommended policies")[0]["Supplier"] == "Acme"


def test_every_sheet_of_a_long_export_is_kept_current(path, tmp_path):
    export = tmp_path / "all.xlsx"
    assert main(["solve", str(path), "-o", str(export)]) == 0
    names = openpyxl.load_workbook(export).sheetnames
    edit(export, lambda book: book["Offers"].cell(2, 1 + PRICE, 10.5))
    assert main(["solve", str(export), "--update"]) == 0
    assert set(openpyxl.load_workbook(export).sheetnames) == {*names, "What changed"}
    assert records(export, "Break-even prices")[0]["Price"] == 10.5


def test_unsaved_edits_survive_a_reload_unless_they_clash(path):
    document = load_document([path])
    mine = document.with_table(
        document.table(OFFERS).with_values({(0, PRICE): 1.0, (2, PRICE): 2.0})
    )
    edit(path, lambda book: book["Offers"].cell(2, 3, 99))
    both, clashes = merged(document.origin.tables, mine, load_document([path]))
    assert both.table(OFFERS).column("Price") == [99, 11, 2]
    assert clashes == ["Offers, Gear, Acme: Price"]


def test_the_weekly_loop_on_the_command_line(path, tmp_path, capsys):
    def replan(*options):
        return replanned(capsys, path, *options)

    run(path)
    folder, flat = tmp_path / "orders", tmp_path / "orders.csv"
    first = replan("--update", "--placed", "PO-7", "--orders", folder, "--csv", flat)
    assert [each["this_week"] for each in first["actions"]] == [True, True]
    assert [each["Order"] for each in records(path, "Open orders", 1)] == ["PO-7", "PO-7"]
    assert {each["action"] for each in replan()["actions"]} == {"wait"}
    assert records(path, "Orders to release") == []
    assert set(SHORT) < set(openpyxl.load_workbook(path).sheetnames)
    assert schema_errors(path) == []

    (sent,) = folder.iterdir()
    assert list(records(sent, "Orders")[0])[:3] == ["PO number", "Component", "Quantity"]
    assert not any(b"Bolt" in part for part in parts(sent).values())
    assert flat.read_text().splitlines()[1].startswith("Acme,Axle,,,10,5,,2027-05-20,")

    last = replan("--update", "--received", "PO-7", "--set", "Today=2027-05-25")
    assert {each["action"] for each in last["actions"]} == {"stock"}
    assert len(records(path, "Deliveries", 1)) == 2
    assert [each["stock"] for each in replan()["balance"]] == [10, 10]


def replanned(capsys, *arguments):
    assert main(["replan", *map(str, arguments), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_a_file_that_the_saved_results_rest_on_is_missed(path, tmp_path, capsys):
    def missed(*arguments):
        return [each for each in replanned(capsys, path, *arguments)["warnings"] if "also" in each]

    first, second = tmp_path / "week 1.csv", tmp_path / "week 2.csv"
    for each in (first, second):
        each.write_text("Material,Unrestricted\nAxle,4")
    assert missed(first, "--update") == []
    assert [each["File"] for each in records(path, "Other files")] == ["week 1.csv"]
    assert missed(second) == []
    (warning,) = missed("--update")
    assert "Stock list from week 1.csv" in warning
    assert missed() == []
    assert "Other files" not in openpyxl.load_workbook(path).sheetnames


@pytest.mark.parametrize(
    ("number", "ordered", "units"),
    [("PO-7", "2027-05-19", 10), ("4711", "2027-05-20", 10), ("4711", "2027-05-19", 20)],
)
def test_a_placed_order_that_returns_in_an_export_counts_once(
    path, tmp_path, capsys, number, ordered, units
):
    replanned(capsys, path, "--update", "--placed", "PO-7")
    export = tmp_path / "Open orders.csv"
    export.write_text(f"Order,Part,Vendor,Order date,Quantity\n{number},Axle,Acme,{ordered},10")
    week = replanned(capsys, path, export)
    assert {each["component"]: each["on_order"] for each in week["balance"]}["Axle"] == units
    assert any("counts once" in each for each in week["warnings"]) == (units == 10)


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_the_weeks_loop_through_libreoffice(path, tmp_path):
    def convert(source, kind, folder):
        profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
        command = [
            "soffice",
            profile,
            "--headless",
            "--convert-to",
            kind,
            "--outdir",
            folder,
            source,
        ]
        subprocess.run(command, check=True, capture_output=True, timeout=300)
        return folder / f"{source.stem}.{kind}"

    run(path)
    # LibreOffice opens the file, takes the edits in its own flat format, and saves it again.
    flat = convert(path, "fods", tmp_path)
    tree = etree.parse(flat)
    sheets = {each.get(f"{{{each.nsmap['table']}}}name"): each for each in tree.iter("{*}table")}
    spaces = tree.getroot().nsmap
    price = sheets["Offers"].findall(".//{*}table-row")[1][2]
    price.set(f"{{{spaces['office']}}}value", "20")
    rows = sheets["Recommended policies"].findall(".//{*}table-row")
    for row, text in zip((rows[3], rows[5]), ("Note", "Call them"), strict=True):
        filled = [cell for cell in row if len(cell)]
        note = deepcopy(rows[4][0])
        note[-1].text = text
        filled[-1].addnext(note)
    tree.write(flat, xml_declaration=True, encoding="UTF-8")
    path.unlink()
    assert convert(flat, "xlsx", path.parent) == path
    known = set(schema_errors(path))

    run(path)
    gear, axle = records(path, "Recommended policies")
    assert (gear["Supplier"], axle["Note"]) == ("Bolt & Co", "Call them")
    book, values = (openpyxl.load_workbook(path, data_only=only) for only in (False, True))
    assert book.sheetnames == ["Settings", "Offers", "Mine", *SHORT, "What changed"]
    assert (book["Mine"]["A2"].value, values["Mine"]["A2"].value) == ("=A1*2", 72)
    assert "Agreed in May" in book["Offers"]["C2"].comment.text
    assert len(book["Mine"]._charts) == 1
    assert any(b"Ask about the axle" in part for part in parts(path).values())
    assert set(schema_errors(path)) <= known
