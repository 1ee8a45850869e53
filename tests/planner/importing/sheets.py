"""Small files for the import tests, and a short way to look at what was read."""

from datetime import date

import openpyxl

from olas_planner.importing.load import load_document
from olas_planner.study.build import build_study

COSTS = ["Backlog cost=50", "Annual holding rate=25%", "Estimation=histogram"]
HEAD = "Part,Supplier,Price,Lead time"
PAST = "Part,Supplier,Order date,Receipt date,Price"


def write_csv(folder, text, name="export.csv"):
    path = folder / name
    path.write_text("\n".join(line.strip() for line in text.strip().splitlines()), encoding="utf-8")
    return path


def write_xlsx(folder, sheets, name="book.xlsx", merged=(), hidden=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        for cell in (cell for row in sheet.iter_rows() for cell in row if cell.data_type == "f"):
            cell.data_type = "s"
        sheet.sheet_state = "hidden" if title in hidden else "visible"
    for title, cells in merged:
        book[title].merge_cells(cells)
    book.save(folder / name)
    return folder / name


def load_csv(folder, text, **options):
    return load_document([write_csv(folder, text)], **options)


def rows(document, sheet, *columns):
    """Those columns of the table, row by row; for one column, its values."""
    found = [document.tables[sheet].column(name) for name in columns]
    return found[0] if len(found) == 1 else list(zip(*found, strict=True))


def notes(document):
    return "\n".join(map(str, document.notes))


def load(folder, settings=(), **texts):
    paths = [write_csv(folder, text, f"{name}.csv") for name, text in texts.items()]
    return load_document(paths, settings=[*COSTS, *settings])


def offers(document):
    found = rows(document, "Offers", "Component", "Supplier", "Price", "Quoted lead time")
    return sorted(found, key=str)


def took(document):
    orders = build_study(document, today=date(2026, 4, 1)).orders
    return sorted((o.supplier, o.periods if o.received else -1) for o in orders)
