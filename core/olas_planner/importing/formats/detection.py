"""Which format a file is in, by its content: exports often carry the wrong suffix."""

from __future__ import annotations

import re
from dataclasses import replace
from zipfile import ZipFile

from olas_planner.importing.formats.excel.ooxml import WORKBOOK_PARTS, read_ooxml
from olas_planner.importing.formats.excel.spreadsheetml import read_spreadsheetml
from olas_planner.importing.formats.file_reader import Reading
from olas_planner.importing.formats.grid import Grid
from olas_planner.importing.formats.ods import read_ods
from olas_planner.importing.formats.text.decoding import decode
from olas_planner.importing.formats.text.delimited import read_delimited
from olas_planner.importing.formats.text.html_tables import pages_of_archive, read_html

_XLS_SIGNATURES = (
    b"\xd0\xcf\x11\xe0",  # The container of Excel 5 to 2003; the others are bare streams.
    b"\x09\x00\x04\x00",
    b"\x09\x02\x06\x00",
    b"\x09\x04\x06\x00",
    b"\x09\x08\x08\x00",
    b"\x09\x08\x10\x00",
)
SUFFIXES = (
    ".xlsx",
    ".xlsm",
    ".xlsb",
    ".xls",
    ".ods",
    ".fods",
    ".csv",
    ".tsv",
    ".txt",
    ".xml",
    ".mhtml",
    ".html",
    ".htm",
)
"""What files that can be read are usually called, for a file dialog to offer."""

_FOREIGN_FILES = {
    b"%PDF": "a PDF document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"{\\rtf": "a text document",
    b"\x1f\x8b": "a compressed archive",
}
_FOREIGN_PARTS = {
    "word/document.xml": "a Word document",
    "ppt/presentation.xml": "a PowerPoint presentation",
    "index/document.iwa": "an Apple Numbers or Pages document",
}
_WEB_ARCHIVE = re.compile(rb"\s*(?:[\w-]+:.*\n(?:[ \t].*\n)*)*?MIME-Version:", re.IGNORECASE)
_WEB_PAGE = re.compile(r"<(?:!doctype html|html|head|meta|body|style|table)\b", re.IGNORECASE)
_XML_WORKBOOK = re.compile(r"<(?:\w+:)?Workbook\b[^>]*office:spreadsheet")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_HEAD = 8192


def read_by_content(reading: Reading) -> list[Grid]:
    with reading.path.open("rb") as stream:
        head = stream.read(_HEAD)
    if head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        with ZipFile(reading.path) as archive:
            return _read_archive(reading, archive)
    if head.startswith(_XLS_SIGNATURES):
        from olas_planner.importing.formats.excel.xls import read_xls  # xlrd is slow to load.

        return read_xls(reading)
    for signature, kind in _FOREIGN_FILES.items():
        if head.startswith(signature):
            raise reading.foreign(kind)
    if _WEB_ARCHIVE.match(head):
        pages = pages_of_archive(reading, reading.path.read_bytes())
        return read_html(reading, reading.pieces(pages))
    text, guessed = decode(reading, reading.path.read_bytes())
    _check_is_text(reading, text)
    # Databases leave stray NULs, and old systems end a file as DOS did.
    grids = _read_text(reading, text.replace("\0", "").rstrip("\x1a"))
    return [replace(grid, guessed_encoding=guessed) for grid in grids]


def _read_archive(reading: Reading, archive: ZipFile) -> list[Grid]:
    parts = archive.infolist()
    names = {part.filename.replace("\\", "/").lower() for part in parts}
    if any(part.flag_bits & 1 for part in parts):
        raise reading.protected()
    reading.admit_unpacked(sum(part.file_size for part in parts))
    if names & WORKBOOK_PARTS:
        return read_ooxml(reading, archive)
    if "meta-inf/manifest.xml" in names:
        if b"encryption-data" in archive.read("META-INF/manifest.xml"):
            raise reading.protected()
        if "mimetype" in names and b"spreadsheet" not in archive.read("mimetype"):
            raise reading.foreign("an OpenDocument text, drawing or presentation")
        with archive.open("content.xml") as stream:
            size = archive.getinfo("content.xml").file_size
            return read_ods(reading, reading.chunks(stream, size))
    for name, kind in _FOREIGN_PARTS.items():
        if name in names:
            raise reading.foreign(kind)
    if "[content_types].xml" in names:
        raise reading.damaged()
    raise reading.refusal("The file is a zip archive.", "Unpack it and open the files inside.")


def _check_is_text(reading: Reading, text: str) -> None:
    head = text[:_HEAD]
    # An interrupted download or copy leaves whole blocks of zeros.
    if len(_CONTROL.findall(head)) > 1 + len(head) / 30 or "\0" * 256 in text:
        if reading.path.suffix.lower() in SUFFIXES:
            raise reading.damaged()
        raise reading.foreign("of an unknown kind")


def _read_text(reading: Reading, text: str) -> list[Grid]:
    head = text[:_HEAD].lstrip()
    if head.startswith("<"):
        if _XML_WORKBOOK.search(head):
            return read_spreadsheetml(reading, reading.pieces(text.lstrip()))
        if "opendocument.spreadsheet" in head:
            return read_ods(reading, reading.pieces(text.lstrip()))
        if _WEB_PAGE.search(head):
            return read_html(reading, reading.pieces(text))
        if head.startswith("<?xml"):
            raise reading.foreign("an XML document")
    return read_delimited(reading, text) if text.strip() else []
