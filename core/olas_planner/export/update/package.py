"""An xlsx file as its parts. Only a part that is asked for as XML is ever written anew."""

from __future__ import annotations

import posixpath
from collections.abc import Iterator, Sequence
from itertools import count
from typing import IO, NamedTuple, TypeAlias
from zipfile import ZIP_DEFLATED, ZipFile

from lxml import etree

Element: TypeAlias = etree._Element

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
LINK_ID = f"{{{RELATIONS}}}id"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_TYPES = "[Content_Types].xml"


class Link(NamedTuple):
    id: str
    kind: str
    """The last word of its type, such as ``worksheet``."""
    target: str
    """A part's name; blank for an address outside the file."""


class Package:
    def __init__(self, file: IO[bytes]) -> None:
        with ZipFile(file) as archive:
            self._bytes = {name: archive.read(name) for name in archive.namelist()}
        self._trees: dict[str, Element] = {}

    def __contains__(self, name: str) -> bool:
        return name in self._bytes

    def raw(self, name: str) -> bytes:
        if name not in self._trees:
            return self._bytes[name]
        return etree.tostring(
            self._trees[name], xml_declaration=True, encoding="UTF-8", standalone=True
        )

    def xml(self, name: str) -> Element:
        """To be changed in place."""
        if name not in self._trees:
            # Excel's legacy drawings hold HTML line breaks.
            parser = etree.XMLParser(
                resolve_entities=False, huge_tree=True, recover=name.endswith(".vml")
            )
            self._trees[name] = etree.fromstring(self._bytes[name], parser)
        return self._trees[name]

    def replace(self, name: str, root: Element) -> None:
        self._trees[name] = root

    def add(self, pattern: str, content: bytes, content_type: str) -> str:
        """``pattern`` has braces for a number. Returns the part's name."""
        name = next(name for n in count(1) if (name := pattern.format(n)) not in self._bytes)
        self._bytes[name] = content
        types = self.xml(_TYPES)
        etree.SubElement(
            types,
            f"{{{_PACKAGE}/content-types}}Override",
            PartName=f"/{name}",
            ContentType=content_type,
        )
        return name

    def content_type(self, name: str) -> str:
        found = (e for e in self.xml(_TYPES) if e.get("PartName") == f"/{name}")
        return next((each.get("ContentType", "") for each in found), "")

    def links(self, name: str, kind: str = "") -> list[Link]:
        rels, found = _rels_of(name), []
        for each in self.xml(rels).iterfind("{*}Relationship") if rels in self else ():
            target = posixpath.join("/" + posixpath.dirname(name), each.get("Target", ""))
            inside = (
                ""
                if each.get("TargetMode") == "External"
                else posixpath.normpath(target).lstrip("/")
            )
            found.append(Link(each.get("Id", ""), each.get("Type", "").rpartition("/")[2], inside))
        return [link for link in found if kind in ("", link.kind)]

    def link(self, name: str, kind: str, target: str) -> str:
        """Returns the new link's id."""
        rels, space = _rels_of(name), f"{_PACKAGE}/relationships"
        self._bytes.setdefault(rels, f'<Relationships xmlns="{space}"/>'.encode())
        taken = {link.id for link in self.links(name)}
        new = next(new for n in count(1) if (new := f"rId{n}") not in taken)
        relative = posixpath.relpath(target, posixpath.dirname(name))
        etree.SubElement(
            self.xml(rels),
            f"{{{space}}}Relationship",
            Id=new,
            Type=f"{RELATIONS}/{kind}",
            Target=relative,
        )
        return new

    def unlink(self, name: str, link: Link) -> None:
        """Also removes the target, and all that only it leads to."""
        root = self.xml(_rels_of(name))
        root[:] = [each for each in root if each.get("Id") != link.id]
        needed = set(self._reached(""))
        for part in [each for each in self._reached(link.target) if each not in needed]:
            for gone in (part, _rels_of(part)):
                self._bytes.pop(gone, None)
                self._trees.pop(gone, None)
            types = self.xml(_TYPES)
            types[:] = [each for each in types if each.get("PartName") != f"/{part}"]

    def write(self, file: IO[bytes]) -> None:
        with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=3) as archive:
            for name in self._bytes:
                archive.writestr(name, self.raw(name))

    def _reached(self, start: str) -> Iterator[str]:
        seen = [start]
        for name in seen:
            yield name
            seen += {link.target for link in self.links(name)} - {"", *seen}


def _rels_of(name: str) -> str:
    folder, file = posixpath.split(name)
    return posixpath.join(folder, "_rels", f"{file}.rels")


def tag(name: str) -> str:
    return f"{{{MAIN}}}{name}"


def local(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def put_in_order(parent: Element, child: Element, order: Sequence[str]) -> Element:
    """Insert the child where the schema wants it. ``order`` names the parent's children."""
    later = order[order.index(local(child)) + 1 :]
    parent.insert(
        next((at for at, each in enumerate(parent) if local(each) in later), len(parent)), child
    )
    return child


def child_of(parent: Element, name: str, order: Sequence[str]) -> Element:
    """It is made if it is missing."""
    found = parent.find(tag(name))
    return put_in_order(parent, etree.Element(tag(name)), order) if found is None else found
