"""Time the import of 200,000 synthetic delivery rows: ``python -m tests.benchmarks.importing``.

From an xlsx file with SAP's headers to a checked study, against openpyxl's read-only iteration
over the same file. Exits with 1 unless the import takes less time.
"""

import random
import sys
import tempfile
import time
from datetime import date, timedelta
from io import BytesIO
from itertools import pairwise
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import openpyxl
from openpyxl.xml.constants import REL_NS, SHARED_STRINGS, SHEET_MAIN_NS

from olas_core.watch import Cancelled
from olas_planner.importing.load import load_document
from olas_planner.study.build import build_study

ROWS, PARTS, SUPPLIERS = 200_000, 1_000, 120
HEADERS = (
    "Purchasing Document", "Item", "Material", "Short Text", "Vendor", "Document Date",
    "Delivery Date", "Posting Date", "Quantity", "Net Price", "Currency",
)  # fmt: skip
STRINGS_LISTED = {
    "[Content_Types].xml": (
        "</Types>",
        f'<Override PartName="/xl/sharedStrings.xml" ContentType="{SHARED_STRINGS}"/>',
    ),
    "xl/_rels/workbook.xml.rels": (
        "</Relationships>",
        f'<Relationship Id="s" Type="{REL_NS}/sharedStrings" Target="sharedStrings.xml"/>',
    ),
}
SETTINGS = ("Backlog cost=500", "Annual holding rate=25%")


def deliveries(count):
    rng = random.Random(0)
    for row in range(count):
        part = rng.randrange(PARTS)
        supplier = (part * 7 + rng.randrange(3)) % SUPPLIERS
        ordered = date(2021, 1, 1) + timedelta(rng.randrange(1400))
        promised = ordered + timedelta(10 + supplier % 30)
        received = promised + timedelta(round(rng.gammavariate(1.5, 4)))
        names = (str(4_500_000_000 + row), 10, f"{part:06}", f"Part {part}", f"Vendor {supplier}")
        price = round((5 + part % 90) * rng.uniform(0.95, 1.05), 2)
        yield *names, ordered, promised, received, rng.randrange(1, 500), price, "EUR"


def write_export(path, count=ROWS):
    """With shared strings and a stated size, as Excel writes it: openpyxl's own reads slower."""
    strings = {}

    def cell(place, value):
        if isinstance(value, str):
            return f'<c r="{place}" t="s"><v>{strings.setdefault(value, len(strings))}</v></c>'
        if isinstance(value, date):
            return f'<c r="{place}" s="1"><v>{(value - date(1899, 12, 30)).days}</v></c>'
        return f'<c r="{place}"><v>{value}</v></c>'

    rows = "".join(
        f'<row r="{n}">{"".join(map(cell, (f"{c}{n}" for c in "ABCDEFGHIJK"), row))}</row>'
        for n, row in enumerate((HEADERS, *deliveries(count)), 1)
    )
    texts = "".join(f"<si><t>{text}</t></si>" for text in strings)
    parts = {
        "xl/worksheets/sheet1.xml": f'<worksheet xmlns="{SHEET_MAIN_NS}">'
        f'<dimension ref="A1:K{count + 1}"/><sheetData>{rows}</sheetData></worksheet>',
        "xl/sharedStrings.xml": f'<sst xmlns="{SHEET_MAIN_NS}">{texts}</sst>',
    }
    book, frame = openpyxl.Workbook(), BytesIO()
    book.active.append(["text", date(2021, 1, 1)])  # It gives the date style.
    book.save(frame)
    with ZipFile(frame) as old, ZipFile(path, "w", ZIP_DEFLATED) as new:
        if "xl/sharedStrings.xml" not in old.namelist():
            for name, (end, entry) in STRINGS_LISTED.items():
                parts[name] = old.read(name).decode().replace(end, entry + end)
        for name in dict.fromkeys((*old.namelist(), *parts)):
            new.writestr(name, parts.get(name) or old.read(name))


def iterate(path):
    book = openpyxl.load_workbook(path, read_only=True)
    count = sum(1 for _ in book.active.iter_rows(values_only=True))
    book.close()
    assert count == ROWS + 1


def run_import(path, progress):
    study = build_study(load_document([path], settings=SETTINGS, watch=progress), progress)
    assert study.delivery_rows.usable == ROWS


def cancel_delay(path, after):
    """Seconds from pressing Cancel until the import has let go."""
    pressed = time.perf_counter() + after

    def progress(activity, share):
        if time.perf_counter() > pressed:
            raise Cancelled

    try:
        run_import(path, progress)
    except Cancelled:
        return time.perf_counter() - pressed
    return max(time.perf_counter() - pressed, 0)


def main():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "deliveries.xlsx"
        write_export(path)
        started = time.perf_counter()
        iterate(path)
        theirs = time.perf_counter() - started
        reports = [(time.perf_counter(), "Starting")]
        run_import(path, lambda activity, _: reports.append((time.perf_counter(), activity)))
        reports.append((time.perf_counter(), ""))
        ours = reports[-1][0] - reports[0][0]
        delay = max(cancel_delay(path, ours * share) for share in (0.1, 0.4, 0.7))
    silence, during = max((b - a, activity) for (a, activity), (b, _) in pairwise(reports))
    print(f"openpyxl, iterating only   {theirs:6.2f} s")
    print(f"import, file to study      {ours:6.2f} s   ({ours / theirs:.2f} of openpyxl's time)")
    print(f"longest without progress   {silence:6.2f} s   ({during})")
    print(f"Cancel, slowest of three   {delay:6.2f} s")
    return 0 if ours < theirs else 1


if __name__ == "__main__":
    sys.exit(main())
