"""Streams XML to a reader's three callbacks, without building a tree."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NoReturn, Protocol
from xml.parsers import expat


class XmlReader(Protocol):
    """Names are as written, with their customary prefixes, such as ``table:table-row``."""

    def start(self, tag: str, attributes: dict[str, str]) -> None: ...
    def end(self, tag: str) -> None: ...
    def text(self, text: str) -> None: ...


def stream_xml(chunks: Iterable[bytes] | Iterable[str], reader: XmlReader) -> None:
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.EntityDeclHandler = _refuse_entity
    parser.StartElementHandler = reader.start
    parser.EndElementHandler = reader.end
    parser.CharacterDataHandler = reader.text
    for chunk in chunks:
        parser.Parse(chunk)
    parser.Parse(b"", True)


def _refuse_entity(*declaration: object) -> NoReturn:
    raise ValueError("no spreadsheet declares entities, and they can expand without end")
