"""Small files of each format, written as other programs write them."""

import struct
import zipfile

import pytest

from olas_planner.base.faults import InputError
from olas_planner.importing.formats import read_grids
from olas_planner.workbook.document import BadCell

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
PACKAGE = "http://schemas.openxmlformats.org/package/2006/relationships"


def shown(grid):
    """The rows, with a bad cell as ``{its text}``."""
    return [[{c.text} if isinstance(c, BadCell) else c for c in row] for row in grid.rows]


def refusal(path):
    with pytest.raises(InputError) as caught:
        read_grids(path)
    (fault,) = caught.value.faults
    assert fault.file == path.name
    assert fault.remedy
    return fault


def write_zip(path, parts):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return path


def _links(kind, target):
    link = f'<Relationship Id="r1" Type="{LINKS}/{kind}" Target="{target}"/>'
    return f'<Relationships xmlns="{PACKAGE}">{link}</Relationships>'


def write_xlsx(path, rows, *, workbook="", prefixed=False):
    sheet = f'<worksheet xmlns="{MAIN}"><sheetData>{rows}</sheetData></worksheet>'
    if prefixed:
        sheet = sheet.replace("<", "<x:").replace("<x:/", "</x:").replace("xmlns", "xmlns:x")
    sheets = '<sheets><sheet name="Data" sheetId="1" r:id="r1"/></sheets>'
    outline = f'<workbook xmlns="{MAIN}" xmlns:r="{LINKS}">{sheets}{workbook}</workbook>'
    parts = {
        "_rels/.rels": _links("officeDocument", "xl/workbook.xml"),
        "xl/workbook.xml": outline,
        "xl/_rels/workbook.xml.rels": _links("worksheet", "/xl/worksheets/data.xml"),
        "xl/worksheets/data.xml": sheet,
    }
    return write_zip(path, parts)


def with_part(path, name, content):
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    return path


def _short_number(number):
    return bytes([number]) if number < 128 else bytes([number & 127 | 128, number >> 7])


def xlsb_record(kind, body=b""):
    return _short_number(kind) + _short_number(len(body)) + body


def xlsb_row(row):
    return xlsb_record(0, struct.pack("<I13x", row))


def xlsb_cell(kind, column, value):
    return xlsb_record(kind, struct.pack("<2I", column, 0) + value)


def write_xlsb(path, cells, after=b""):
    names = b"".join(struct.pack("<I", len(t)) + t.encode("utf-16-le") for t in ("r1", "Data"))
    outline = [(131,), (153, struct.pack("<3I", 1, 0, 0)), (143,)]
    outline += [(156, struct.pack("<2I", 0, 1) + names), (144,), (157, bytes(26)), (132,)]
    start = xlsb_record(129) + xlsb_record(148, bytes(16)) + xlsb_record(145)
    parts = {
        "_rels/.rels": _links("officeDocument", "xl/workbook.bin"),
        "xl/workbook.bin": b"".join(xlsb_record(*record) for record in outline),
        "xl/_rels/workbook.bin.rels": _links("worksheet", "worksheets/data.bin"),
        "xl/worksheets/data.bin": start + cells + xlsb_record(146) + after + xlsb_record(130),
    }
    return write_zip(path, parts)


def ods_content(rows):
    table = f'<table:table table:name="Data">{rows}</table:table>'
    kind = 'office:mimetype="application/vnd.oasis.opendocument.spreadsheet"'
    return f"<office:document {kind}>{table}</office:document>"


def write_ods(path, rows, manifest="<manifest/>"):
    return write_zip(path, {"META-INF/manifest.xml": manifest, "content.xml": ods_content(rows)})


def ods_row(cells, times=1):
    return f'<table:table-row table:number-rows-repeated="{times}">{cells}</table:table-row>'


def ods_cell(number=None, times=1):
    value = "" if number is None else f'office:value-type="float" office:value="{number}"'
    return f'<table:table-cell table:number-columns-repeated="{times}" {value}/>'
