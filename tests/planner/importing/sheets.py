"""Small files for the import tests, and a short way to look at what was read."""

import openpyxl

from olas_planner.importing.load import load_document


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
