import random
import struct
import subprocess
import sys
import threading
import zipfile
from pathlib import Path

import openpyxl
import pytest

from olas_core.watch import Cancelled
from olas_planner.base.faults import InputError
from olas_planner.importing.formats import limits, read_grids
from olas_planner.importing.formats.file_reader import Reading
from tests.planner.importing.formats import files
from tests.planner.importing.formats.files import ods_cell, ods_row, refusal, xlsb_cell, xlsb_row

SAMPLES = sorted((Path(__file__).parent / "samples").glob("prices.*"))
ENCRYPTED_XLS = struct.pack("<4H12x2H6x", 0x809, 16, 0x600, 5, 0x2F, 6)
ENTITIES = b'<!DOCTYPE w [<!ENTITY a "aa">]><Workbook xmlns="urn:office:spreadsheet">&a;</Workbook>'
BAD_FILES = {
    "empty.xlsx": (b"", "empty"),
    "blank.csv": (b"\xef\xbb\xbf\r\n;;\r\n", "empty"),
    "~$prices.xlsx": (bytes(165), "marker"),
    "scan.xlsx": (b"%PDF-1.7", "PDF"),
    "noise.xlsx": (random.Random(0).randbytes(3000), "damaged"),
    "noise.exe": (random.Random(0).randbytes(3000), "unknown kind"),
    "half.csv": (b"a,b\n1,2\n" * 2000 + bytes(4096), "damaged"),
    "half.xls": (b"<table><tr><td>13.7", "damaged"),
    "login.xls": (b"<!DOCTYPE html><p>Please sign in</p>", "no table"),
    "order.xml": (b'<?xml version="1.0"?><order/>', "XML document"),
    "entities.xls": (ENTITIES, "damaged"),
    "sealed.xls": (ENCRYPTED_XLS, "password"),
}


@pytest.mark.parametrize("name", BAD_FILES)
def test_the_cause_is_named(name, tmp_path):
    content, cause = BAD_FILES[name]
    (tmp_path / name).write_bytes(content)
    assert cause in refusal(tmp_path / name).cause


def test_archives_that_are_no_readable_workbook(tmp_path):
    path = tmp_path / "a.xlsx"
    assert "Word" in refusal(files.write_zip(path, {"word/document.xml": ""})).cause
    assert "zip archive" in refusal(files.write_zip(path, {"a.csv": "1"})).cause
    assert "password" in refusal(files.write_ods(path, "", "<manifest:encryption-data/>")).cause
    assert "rare form" in refusal(files.write_xlsb(path, files.xlsb_record(16, bytes(12)))).cause


def test_missing_folder_and_locked(tmp_path, monkeypatch):
    assert "no such file" in refusal(tmp_path / "gone.xlsx").cause
    assert "folder" in refusal(tmp_path).cause

    def deny(*args):
        raise PermissionError

    monkeypatch.setattr(Path, "open", deny)
    assert "locked" in refusal(SAMPLES[0]).cause


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.suffix)
def test_damage_never_gives_another_exception(sample, tmp_path):
    whole, path, rng = sample.read_bytes(), tmp_path / sample.name, random.Random(1)
    path.write_bytes(whole[: len(whole) // 2])
    assert "damaged" in refusal(path).cause
    for _ in range(40):
        at = rng.randrange(len(whole))
        path.write_bytes(whole[:at] + rng.randbytes(4) + whole[at + 4 :])
        try:
            read_grids(path)
        except InputError:
            assert refusal(path).cause


@pytest.mark.parametrize(
    ("limit", "words"),
    [
        ("MAX_FILE_BYTES", "The file has"),
        ("MAX_UNPACKED_BYTES", "unpacks"),
        ("MAX_ROWS", "rows"),
        ("MAX_COLUMNS", "columns"),
        ("MAX_CELLS", "cells"),
        ("MAX_SHEETS", "sheets"),
    ],
)
def test_each_limit(limit, words, monkeypatch):
    monkeypatch.setattr(limits, limit, 1)
    assert words in refusal(SAMPLES[-1]).cause


def test_a_text_stored_once_counts_for_every_cell_that_shows_it(tmp_path, monkeypatch):
    text = "x" * 5000
    xlsx = files.write_xlsx(tmp_path / "a.xlsx", '<row><c t="s"><v>2</v></c></row>' * 100)
    texts = f"<sst><si></si><si><t>a</t></si><si><t>{text}</t></si></sst>"
    files.with_part(xlsx, "xl/sharedStrings.xml", texts)
    cells = b"".join(xlsb_row(row) + xlsb_cell(7, 0, bytes(4)) for row in range(100))
    xlsb = files.write_xlsb(tmp_path / "a.xlsb", cells)
    texts = files.xlsb_record(159, struct.pack("<2I", 100, 1))
    texts += files.xlsb_record(19, struct.pack("<xI", len(text)) + text.encode("utf-16-le"))
    files.with_part(xlsb, "xl/sharedStrings.bin", texts + files.xlsb_record(160))
    for path in (xlsx, xlsb):
        assert read_grids(path)[0].rows == [[text]] * 100
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 400_000)
    for path in (xlsx, xlsb):
        assert "unpacks to" in refusal(path).cause


def test_a_value_that_makes_calamine_panic_is_refused(tmp_path):
    workbook = openpyxl.Workbook()
    workbook.active.cell(1, 1, -1e12).number_format = "[h]:mm"
    workbook.save(tmp_path / "a.xlsx")
    assert "damaged" in refusal(tmp_path / "a.xlsx").cause


def test_blank_lines_and_lines_within_a_cell_do_not_count_as_rows(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROWS", 3)
    path = tmp_path / "a.csv"
    path.write_bytes(b'a,b\n1,"x\ny"\n2,z\n,\n,\n')
    assert read_grids(path)[0].rows == [["a", "b"], ["1", "x\ny"], ["2", "z"]]
    path.write_bytes(path.read_bytes() + b"3,z")
    assert "as far as B6" in refusal(path).cause


UNDER_CAP = """
import resource, sys
from olas_planner.base.faults import InputError
from olas_planner.importing.formats import read_grids
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 300_000_000,) * 2)
for path in sys.argv[1:]:
    try:
        read_grids(path)
    except InputError as error:
        print(error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
def test_small_files_that_describe_huge_sheets_are_refused_under_a_memory_cap(tmp_path):
    corners = '<row><c r="A1"><v>1</v></c></row><row><c r="XFD1048576"><v>1</v></c></row>'
    one = struct.pack("<d", 1)
    far = xlsb_row(0) + xlsb_cell(5, 0, one) + xlsb_row(1_048_575) + xlsb_cell(5, 16_383, one)
    (tmp_path / "f.csv").write_text("1," * 9_999 + "1\n" + "1\n" * 100_000)
    page = "<table>" + "<td colspan=100>1" * 90 + "<tr><td>1" * 9_000 + "</table>"
    (tmp_path / "g.xls").write_text(page)
    bomb = files.write_xlsx(tmp_path / "h.xlsx", "")
    with zipfile.ZipFile(bomb, "a") as archive:
        archive.writestr("xl/sharedStrings.xml", "")
        archive.getinfo("xl/sharedStrings.xml").file_size = 2_000_000_000
    texts = files.write_xlsx(tmp_path / "j.xlsx", '<row><c t="s"><v>0</v></c></row>' * 20_000)
    files.with_part(texts, "xl/sharedStrings.xml", f"<sst><si><t>{'x' * 30_000}</t></si></sst>")
    expected = {
        texts: "too little free memory",
        files.write_xlsx(tmp_path / "a.xlsx", corners): "as far as XFD1048576",
        files.write_xlsx(tmp_path / "b.xlsx", corners, prefixed=True): "as far as XFD1048576",
        files.write_xlsb(tmp_path / "c.xlsb", far): "as far as XFD1048576",
        files.write_ods(tmp_path / "d.ods", ods_row(ods_cell(1, 16_384), 1_048_576)): "XFD1048576",
        files.write_ods(tmp_path / "e.ods", ods_row(ods_cell(1, 10**9))): "16,384 columns",
        tmp_path / "f.csv": "20,000,000 cells",
        tmp_path / "g.xls": "20,000,000 cells",
        files.write_xlsx(
            tmp_path / "i.xlsx", corners.replace("XFD", "R")
        ): "too little free memory",
        bomb: "unpacks to 2,000 MB",
    }
    command = [sys.executable, "-c", UNDER_CAP, *map(str, expected)]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    for line, words in zip(lines, expected.values(), strict=True):
        assert words in line


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.suffix)
def test_progress_rises_and_cancelling_works_at_every_report(sample):
    shares = []
    read_grids(sample, lambda activity, share: shares.append(share))
    assert shares == sorted(shares)
    assert shares[0] == 0 < shares[-1] <= 1
    for limit in set(shares):

        def cancel(activity, share, limit=limit):
            if share >= limit:
                raise Cancelled

        with pytest.raises(Cancelled):
            read_grids(sample, cancel)


def test_cancelling_does_not_wait_for_a_library_call():
    def cancel(activity, share):
        raise Cancelled

    finished = threading.Event()
    with pytest.raises(Cancelled):
        Reading(Path("a.xlsx"), cancel).wait_for(finished.wait)
    finished.set()
