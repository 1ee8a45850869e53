"""Offers known from Deliveries alone, shown below the rows of Offers and made rows when edited.

A part with one row in Offers has no other offers, and without Components or a bill of materials
Offers alone says which parts are planned. So whatever gives a part its first row must also write
down its other offers, and the list of parts. The other parts go on taking their latest prices.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from olas_core.analysis.variations import OfferKey
from olas_planner.edits.offer_lookup import name_in_row
from olas_planner.study.names import OfferName, name_key
from olas_planner.study.records import text_of
from olas_planner.study.study import Study
from olas_planner.workbook.column import Name, Sheet
from olas_planner.workbook.document import Document, InputTable, Row, Source, Value
from olas_planner.workbook.sheets import BILL_OF_MATERIALS, COMPONENTS, DELIVERIES, OFFERS

_PAST = Source("", DELIVERIES.name, ())
"""Marks a row that is only shown. Its ``line`` is an index into ``PastOffers.offers``."""
_COPIED = (Name.PRICE, Name.PRICE_UNIT, Name.CURRENCY)


@dataclass(frozen=True)
class PastOffer:
    name: OfferName
    cells: dict[str, Value]
    note: str
    """Where its price comes from."""


@dataclass(frozen=True)
class PastOffers:
    offers: tuple[PastOffer, ...] = ()

    @classmethod
    def of(cls, study: Study, woken: Collection[OfferKey] = ()) -> PastOffers:
        """Dormant offers are left out, but for the ``woken``: a row would put them back in."""
        deliveries, offers = study.document.table(DELIVERIES), []
        for index, part in enumerate(study.problem.components):
            for number, (offer, facts) in enumerate(
                zip(part.offers, study.facts[index], strict=True)
            ):
                if facts.delivery_row is not None and (
                    not facts.dormant or (index, number) in woken
                ):
                    paid = deliveries.rows[facts.delivery_row].values
                    cells = {column: paid[DELIVERIES.index(column)] for column in _COPIED}
                    name = OfferName(part.name, offer.supplier, offer.policy)
                    offers.append(PastOffer(name, naming_cells(name) | cells, facts.price_note))
        return cls(tuple(offers))

    def below(self, table: InputTable) -> InputTable:
        """Offers as it is shown: then those of the parts that have no row."""
        listed = _parts_in(table) if self.offers else ()
        rows = [
            table.new_row(offer.cells)._replace(source=_PAST, line=at)
            for at, offer in enumerate(self.offers)
            if offer.name.key.component not in listed
        ]
        return replace(table, rows=(*table.rows, *rows)) if rows else table

    def behind(self, row: Row) -> PastOffer | None:
        return self.offers[row.line] if row.source is _PAST else None

    def listed(self, document: Document, parts: Collection[str]) -> Document:
        """With rows for the offers of these parts."""
        shown = self.below(document.table(OFFERS))
        return self._written(document, shown, set(map(name_key, parts)))[0]

    def edited(self, document: Document, table: InputTable) -> tuple[Document, list[int] | None]:
        """After an edit of the table from ``below``, with where each of its rows is shown next.

        None where rows came or went on the way. Only deleting its row removes an offer: one whose
        names were typed or pasted over stays beside the new one.
        """
        before = {row.line for row in self.below(document.table(OFFERS)).rows if self.behind(row)}
        if not before:
            return document.with_table(table), None
        gone = before - {row.line for row in table.rows if self.behind(row)}
        touched = {self.offers[at].name.key.component for at in gone}
        rows, overwritten = list(table.rows), []
        for at, row in enumerate(table.rows):
            if (offer := self.behind(row)) and row.values != table.new_row(offer.cells).values:
                rows[at] = Row(row.values)
                if name_in_row(table, at).key[:2] != offer.name.key[:2]:
                    overwritten.append(row._replace(values=table.new_row(offer.cells).values))
        merged = self._without_requoted(replace(table, rows=(*rows, *overwritten)))
        document, order = self._written(document, merged, touched)
        if overwritten or len(order) != len(rows):
            return document, None
        return document, sorted(range(len(order)), key=order.__getitem__)

    def _without_requoted(self, table: InputTable) -> InputTable:
        """A row with a price takes the place of the past offer that it names."""
        prices = table.column(Name.PRICE)
        quoted = {
            name_in_row(table, at).key
            for at, row in enumerate(table.rows)
            if not self.behind(row) and prices[at] is not None
        }
        kept = (
            r for r in table.rows if not (past := self.behind(r)) or past.name.key not in quoted
        )
        return replace(table, rows=tuple(kept))

    def _written(
        self, document: Document, shown: InputTable, parts: set[str]
    ) -> tuple[Document, list[int]]:
        """Also gives the rows of ``shown`` in their new order: the written, then the others."""
        parts = parts | _parts_in(shown)
        written: list[int] = []
        others: list[int] = []
        for at, row in enumerate(shown.rows):
            past = self.behind(row)
            (others if past and past.name.key.component not in parts else written).append(at)
        rows = (shown.rows[at] for at in written)
        table = replace(shown, rows=tuple(Row(r.values) if self.behind(r) else r for r in rows))
        if table == document.table(OFFERS):
            return document, written + others
        if others and not any(_has_rows(document, each) for each in (OFFERS, *_LISTING_PARTS)):
            past_parts = [offer.name.component for offer in self.offers]
            priced = zip(table.column(Name.COMPONENT), table.column(Name.PRICE), strict=True)
            new_parts = [text_of(part) for part, price in priced if price is not None]
            document = with_parts_listed(document, past_parts + new_parts)
        return document.with_table(table), written + others


_LISTING_PARTS = (COMPONENTS, BILL_OF_MATERIALS)


def naming_cells(name: OfferName) -> dict[str, Value]:
    return {
        Name.COMPONENT: name.component,
        Name.SUPPLIER: name.supplier,
        Name.POLICY: name.policy or None,
    }


def with_parts_listed(document: Document, parts: Sequence[str]) -> Document:
    """With a row in Components for each of the parts that has none."""
    table = document.table(COMPONENTS)
    listed, new = {"", *_parts_in(table)}, dict[str, dict[str, Value]]()
    for part in parts:
        if name_key(part) not in listed:
            new.setdefault(name_key(part), {Name.COMPONENT: part})
    return document.with_table(table.with_rows_added(*new.values())) if new else document


def _parts_in(table: InputTable) -> set[str]:
    """Their keys, but for rows that are only shown."""
    at = table.sheet.index(Name.COMPONENT)
    cells = {row.values[at] for row in table.rows if row.source is not _PAST}
    return {name_key(text_of(cell)) for cell in cells}


def _has_rows(document: Document, sheet: Sheet) -> bool:
    return any(_parts_in(document.table(sheet)) - {""})
