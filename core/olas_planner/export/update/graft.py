"""Putting sheets that the program has laid out into the user's workbook."""

from __future__ import annotations

from copy import deepcopy
from io import BytesIO

from lxml import etree

from olas_core.watch import Watch
from olas_planner.export.update.package import LINK_ID, Element, local, put_in_order, tag
from olas_planner.export.update.sheet import ORDER, SheetCells
from olas_planner.export.update.workbook import Workbook
from olas_planner.export.xlsx.book import Book

SUMMARY_WIDTH = 20
"""In columns. A chart that starts within them is the summary's own."""
_THE_USERS = ("conditionalFormatting", "legacyDrawing", "legacyDrawingHF", "picture", "extLst")
"""The program writes none of these, so a sheet that is replaced keeps them."""


def graft(book: Book, into: Workbook, summary: str, watch: Watch) -> None:
    """Each of the book's sheets takes the place of the one of its name, or comes last."""
    buffer = BytesIO()
    book.write(buffer, "results", watch)
    made = Workbook(buffer)
    styles = into.styles.adopt(made.styles)
    for name, source in made.parts.items():
        watch(f"Writing {name}")
        if name not in into.parts:
            into.add_sheet(name)
        part, new = into.parts[name], made.package.xml(source)
        old = into.package.xml(part)
        _restyle(new, styles, made)
        new = _with_namespaces_of(old, new)
        for each in [each for each in old if local(each) in _THE_USERS]:
            put_in_order(new, each, ORDER)
        _keep_selection(old, new)
        _merge_drawings(made, source, into, part, new, is_summary=name == summary)
        for link in into.package.links(part):
            if link.kind in ("hyperlink", "table", "printerSettings"):
                into.package.unlink(part, link)
        into.package.replace(part, new)
        into.set_names(name, list(map(deepcopy, made.names(name))))


def _restyle(sheet: Element, styles: list[str], made: Workbook) -> None:
    for cell in sheet.iter(tag("c")):
        cell.set("s", styles[int(cell.get("s", 0))])
    for column in sheet.iterfind(f"{tag('cols')}/*[@style]"):
        column.set("style", styles[int(column.get("style", 0))])
    cells = SheetCells(sheet, made.texts)
    for place, cell in (
        [each for each in cells.all() if each[1].get("t") == "s"] if made.texts else ()
    ):
        cells.write(place, cells.value(cell), int(cell.get("s", 0)))


def _with_namespaces_of(old: Element, new: Element) -> Element:
    """What is kept of the old sheet may need its prefixes and its list of those to ignore."""
    spaces = {**old.nsmap, **new.nsmap}
    root = etree.Element(new.tag, dict(old.attrib), nsmap=spaces)
    root.extend(new)
    # Macros know a sheet by this name.
    for properties in old.iterfind(f"{tag('sheetPr')}[@codeName]"):
        next(root.iterfind(tag("sheetPr"))).set("codeName", properties.get("codeName", ""))
    return root


def _keep_selection(old: Element, new: Element) -> None:
    """A second selected tab would make whatever the user types next go to both."""
    path = f"{tag('sheetViews')}/{tag('sheetView')}"
    was_selected = any(each.get("tabSelected") in ("1", "true") for each in old.iterfind(path))
    for view in new.iterfind(path):
        view.set("tabSelected", str(int(was_selected)))


def _merge_drawings(
    made: Workbook, source: str, into: Workbook, part: str, sheet: Element, *, is_summary: bool
) -> None:
    """The user's shapes and charts stay, and the summary's are replaced."""
    package = into.package
    for stale in sheet.findall(tag("drawing")):
        sheet.remove(stale)
    for link in made.package.links(source, "drawing"):
        fresh = made.package.xml(link.target)
        if not package.links(part, "drawing"):
            empty = etree.tostring(etree.Element(fresh.tag, nsmap=fresh.nsmap))
            kind = made.package.content_type(link.target)
            package.link(part, "drawing", package.add("xl/drawings/drawing{}.xml", empty, kind))
    for link in package.links(part, "drawing"):
        if is_summary:
            _remove_our_charts(into, link.target)
        for theirs in made.package.links(source, "drawing"):
            _copy_charts(made, theirs.target, into, link.target)
        put_in_order(sheet, etree.Element(tag("drawing"), {LINK_ID: link.id}), ORDER)


def _remove_our_charts(into: Workbook, drawing: str) -> None:
    root, links = into.package.xml(drawing), {e.id: e for e in into.package.links(drawing)}
    for anchor in list(root):
        chart, column = anchor.find(".//{*}chart"), anchor.findtext("{*}from/{*}col")
        if chart is not None and column and int(column) < SUMMARY_WIDTH:
            root.remove(anchor)
            into.package.unlink(drawing, links[chart.get(LINK_ID, "")])


def _copy_charts(made: Workbook, source: str, into: Workbook, drawing: str) -> None:
    root, charts = into.package.xml(drawing), {e.id: e.target for e in made.package.links(source)}
    for anchor in list(made.package.xml(source)):
        for chart in anchor.iterfind(".//{*}chart"):
            theirs = charts[chart.get(LINK_ID, "")]
            content, kind = made.package.raw(theirs), made.package.content_type(theirs)
            part = into.package.add("xl/charts/chart{}.xml", content, kind)
            chart.set(LINK_ID, into.package.link(drawing, "chart", part))
        taken = [int(each.get("id", 0)) for each in root.iterfind(".//{*}cNvPr")]
        for shape in anchor.iterfind(".//{*}cNvPr"):
            shape.set("id", str(max(taken, default=1) + 1))
        root.append(anchor)
