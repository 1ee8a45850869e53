import csv
import io
import random
from email.message import EmailMessage

import pytest

from olas_planner.importing.formats import file_reader as reading
from olas_planner.importing.formats import read_grids
from tests.planner.importing.formats.files import refusal, shown


@pytest.fixture
def read(tmp_path):
    def read(content, name="list.csv"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        (grid,) = read_grids(tmp_path / name)
        return grid

    return read


WESTERN = ["Müller", "Größe", "Société Générale", "Côte d'Ivoire", "Peña", "São João", "Åkesson"]
WESTERN += ["Søren", "Città", "ÖLPUMPE", "Écrou à œil", "12,50 €", "£5", "Ø 20 mm", "90°", "5 µm"]
ENCODED = [(text, "cp1252") for text in [*WESTERN, "L’Oréal – Paris", "m²", "1\xa0250"]]
ENCODED += [(text, page) for text in WESTERN[:5] for page in ("mac_roman", "cp850")]
ENCODED += [("Müller 東京", name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-32")]
ENCODED += [("Müller", "utf-16-le"), ("Müller", "utf-16-be")]
ENCODED += [("Łożysko, Śruba, Wałek", "cp1250"), ("Dvořák šroub těsnění", "cp1250")]
ENCODED += [("Çelik Dişli Yağı", "cp1254"), ("Подшипник шариковый, болт и гайка", "cp1251")]
ENCODED += [("六角ボルト、玉軸受、株式会社の部品です", "cp932")]


@pytest.mark.parametrize(("text", "encoding"), ENCODED)
def test_one_name_is_clue_enough_to_the_encoding(text, encoding, read):
    content = "Part;Supplier;Price\n" + "A1;Acme;3\n" * 300 + f"B2;{text};4\n"
    grid = read(content.encode(encoding))
    assert (grid.rows[0][0], grid.rows[-1]) == ("Part", ["B2", text, "4"])
    assert bool(grid.guessed_encoding) != encoding.startswith("utf")


def test_exports_in_two_encodings_joined(read):
    grid = read("Part,Supplier\nA,Müller\n".encode() + "B,Müller\n".encode("cp1252"))
    assert grid.rows[1:] == [["A", "Müller"], ["B", "Müller"]]
    assert read("Part,Supplier\n東京,Łódź ".encode() + b"\xe9").rows[1] == ["東京", "Łódź é"]


@pytest.mark.parametrize("seed", range(40))
def test_what_a_csv_writer_wrote_is_read_back(seed, read, monkeypatch):
    rng = random.Random(seed)
    monkeypatch.setattr(reading, "_PIECE_LENGTH", rng.randrange(1, 40))
    separator, end = rng.choice(",;\t|"), rng.choice(["\n", "\r\n", "\r", "\r\r\n"])
    texts = ["13,75", "00417", "3E5", "=A-12", '3" pipe', "a;b", "Acme, Inc.", "", "two\r\nlines"]
    rows = [["Part", "Supplier", "Price"]] + [[*rng.choices(texts, k=2), "1"] for _ in range(12)]
    titles = rng.choice([[], [["Prices, all plants; March"], []]])
    content = io.StringIO()
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    csv.writer(content, delimiter=separator, lineterminator=end, quoting=quoting).writerows(
        titles + rows
    )
    grid = read(content.getvalue())
    assert (grid.separator, grid.rows[len(titles) :]) == (separator, rows)


@pytest.mark.parametrize(
    ("content", "rows"),
    [
        ("sep=;\na,b;c\n1,5;2", [["a,b", "c"], ["1,5", "2"]]),
        (
            "Part;Price, net\nA;13,75\nB;2,5\n",
            [["Part", "Price, net"], ["A", "13,75"], ["B", "2,5"]],
        ),
        ("Part\nA 1\n", [["Part"], ["A 1"]]),
        ('a, "b, c"\n1, 2\n\x1a', [["a", "b, c"], ["1", "2"]]),
        (
            'a,b,c\n="00417",#N/A,#WERT!\n#12,#A-1,1',
            [["a", "b", "c"], ["00417", {"#N/A"}, {"#WERT!"}], ["#12", "#A-1", "1"]],
        ),
        (
            'a\tb\tc\n"Big" bolt\t3"\t1\n"x\ty\t2\n',
            [["a", "b", "c"], ['"Big" bolt', '3"', "1"], ['"x', "y", "2"]],
        ),
        (
            'a\tb\tc\n"Big\tx\t1\nnut\ty\t2\npipe 3"\tz\t3\n',
            [["a", "b", "c"], ['"Big', "x", "1"], ["nut", "y", "2"], ['pipe 3"', "z", "3"]],
        ),
        ('a;b;c\n"A";"3" pipe";"5"\n', [["a", "b", "c"], ["A", '3" pipe', "5"]]),
        (
            "-------\n|a|b|\n|------|\n|1,5|2|\n-------",
            [["", "", ""], ["", "a", "b"], ["", "", ""], ["", "1,5", "2"]],
        ),
    ],
)
def test_forms_of_delimited_text(content, rows, read):
    assert shown(read(content)) == rows


def test_an_unquoted_decimal_comma_is_not_read_as_two_numbers(read):
    grid = read("Part,Supplier,Price\nA,Acme,13,75\nB,Acme,2,\n")
    assert shown(grid)[1:] == [["A", {"Acme"}, {"13"}, {"75"}], ["B", "Acme", "2", ""]]
    assert "4 fields but the header has 3" in grid.rows[1][2].cause


def test_a_file_cut_inside_a_quoted_text_names_the_line(tmp_path):
    (tmp_path / "a.csv").write_text('a,b,c\n1,2,3\n4,"five')
    fault = refusal(tmp_path / "a.csv")
    assert (fault.cell, "Line 3" in fault.cause) == ("A3", True)


PAGE = """<html><head><meta charset="iso-8859-1"><style>td {color: red}</style></head><body>
<table><tr><th colspan=3>Price<br>list
<tr><td rowspan="2">M&uuml;ller<td> 00417&nbsp;<td><b>13,75</b> €</td></tr>
<TR><TD>A &amp;\n B<script>x = "<td>"</script></TD><TD>#N/A</TD></TR></table></body></html>"""


def as_archive(page):
    message = EmailMessage()
    message.add_related(page, subtype="html", cte="quoted-printable")
    message["MIME-Version"] = "1.0"
    return bytes(message)


@pytest.mark.parametrize(
    "content",
    [PAGE.encode("cp1252"), PAGE.encode("utf-16"), as_archive(PAGE)],
    ids=["page", "wide", "archive"],
)
def test_web_page_named_xls(content, read):
    grid = read(content, "export.xls")
    assert shown(grid) == [
        ["Price list", "", ""],
        ["Müller", "00417", "13,75 €"],
        ["", "A & B", {"#N/A"}],
    ]
    assert (grid.sheet, grid.merged) == ("export", ((0, 0, 0, 2), (1, 0, 2, 0)))


def test_tables_within_a_layout_table_are_sheets_of_their_own(tmp_path):
    inner = "<td><table><tr><td>{}</td></tr></table></td>"
    (tmp_path / "a.xls").write_text(f"<table><tr>{inner.format(1)}{inner.format(2)}</tr></table>")
    grids = read_grids(tmp_path / "a.xls")
    assert [(grid.sheet, grid.rows) for grid in grids] == [
        ("Table 1", [["1"]]),
        ("Table 2", [["2"]]),
    ]
