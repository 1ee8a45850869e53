"""Edits to a document by component and offer, wherever its sheets happen to hold them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping

from olas_core import Distribution
from olas_core.analysis.variations import OfferKey
from olas_core.watch import UNWATCHED
from olas_planner.edits.changes import without_rows
from olas_planner.edits.past_offers import PastOffers, with_parts_listed
from olas_planner.importing.values.units import currency_code
from olas_planner.study.names import name_key
from olas_planner.study.offers.parts import Part, Parts
from olas_planner.study.records import filled_rows, text_of
from olas_planner.study.study import Study
from olas_planner.workbook.column import Name, Sheet
from olas_planner.workbook.document import Value
from olas_planner.workbook.sheets import COMPONENTS, DELIVERIES, LEAD_TIMES, OFFERS, RATES


class Revision:
    """``document`` starts as the study's, and follows each edit."""

    def __init__(self, study: Study) -> None:
        self.study = study
        self.document = study.document
        self._components = study.problem.components
        self._parts = Parts()
        self._indices = {self._parts.add(Part(c.name)): i for i, c in enumerate(self._components)}

    def component_named(self, name: str) -> int | None:
        part = self._parts.find(name)
        return None if part is None else self._indices[part]

    def offer_rows(self) -> dict[OfferKey, list[int]]:
        """The rows of Offers, of which an offer has several if it has price breaks."""
        rows: defaultdict[OfferKey, list[int]] = defaultdict(list)
        for row, component, supplier, policy in self._rows(OFFERS):
            for number, offer in enumerate(self._components[component].offers):
                if (name_key(offer.supplier), name_key(offer.policy)) == (supplier, policy):
                    rows[component, number].append(row)
        return rows

    def rules(self) -> dict[OfferKey, str]:
        """``required`` or ``excluded``, for the offers that have a rule."""
        cells = self.document.table(OFFERS).column(Name.RULE)
        return {
            key: rule
            for key, rows in self.offer_rows().items()
            for row in rows
            if (rule := text_of(cells[row]))
        }

    def set_offers(self, column: str, values: Mapping[OfferKey, Value]) -> None:
        """Set a column of Offers in all rows of these offers."""
        woken = [key for key, value in values.items() if value == "required"]
        self._list_offers({component for component, _ in values}, woken if len(woken) == 1 else ())
        rows = self.offer_rows()
        self._set(
            OFFERS, column, {row: value for key, value in values.items() for row in rows[key]}
        )

    def scale_prices(self, offers: Collection[OfferKey], factor: float) -> None:
        self._list_offers({component for component, _ in offers})
        rows, prices = self.offer_rows(), self.document.table(OFFERS).column(Name.PRICE)
        scaled = {
            row: float(f"{price * factor:.12g}")
            for key in offers
            for row in rows[key]
            if isinstance(price := prices[row], float | int)
        }
        self._set(OFFERS, Name.PRICE, scaled)

    def set_components(self, column: str, components: Collection[int], value: Value) -> None:
        if value is not None:
            # Without a bill, once the sheet has a row, it alone says what the product is made of.
            listed = components if self.study.bill else range(len(self._components))
            names = [self._components[index].name for index in sorted(listed)]
            self.document = with_parts_listed(self.document, names)
        rows = (row for row, index, _, _ in self._rows(COMPONENTS) if index in components)
        self._set(COMPONENTS, column, dict.fromkeys(rows, value))

    def scale_rates(self, currencies: Collection[str], factor: float) -> None:
        """``currencies`` are ISO codes."""
        table = self.document.table(RATES)
        rows = enumerate(zip(table.column(Name.CURRENCY), table.column(Name.RATE), strict=True))
        scaled = {
            row: float(f"{rate * factor:.12g}")
            for row, (written, rate) in rows
            if currency_code(text_of(written), *currencies) in currencies
            and isinstance(rate, float)
        }
        self._set(RATES, Name.RATE, scaled)

    def state_lead_times(self, lead_times: Mapping[OfferKey, Distribution]) -> None:
        """As probabilities, in place of whatever Lead times held for these offers.

        Like those of the problem, they include the transit and handling time.
        """
        facts = self.study.facts
        self.set_offers(
            Name.TRANSIT_TIME, {k: None for k in lead_times if facts[k[0]][k[1]].transit}
        )
        stated = {(index, *self._keys(index, number)) for index, number in lead_times}
        only_offers = {
            (index, self._keys(index, number)[0])
            for index, number in lead_times
            if self._is_only_offer(index, number)
        }
        old = [
            row
            for row, index, supplier, policy in self._rows(LEAD_TIMES)
            if (index, supplier, policy) in stated or (index, supplier) in only_offers
        ]
        table = without_rows(self.document.table(LEAD_TIMES), old)
        self.document = self.document.with_table(table)
        for key, lead_time in lead_times.items():
            self._add_lead_times(key[0], self._names(*key), lead_time)

    def add_policy(
        self, like: OfferKey, cells: Mapping[str, Value], lead_time: Distribution
    ) -> None:
        """Add an offer of the same supplier. ``cells`` holds its Policy, its Price and any more."""
        self._list_offers({like[0]})
        self._spell_out_policy(*like)
        names = {**self._names(*like), Name.POLICY: cells[Name.POLICY]}
        self._add(OFFERS, [{**names, **cells}])
        self._add_lead_times(like[0], names, lead_time)

    def _list_offers(self, components: Collection[int], woken: Collection[OfferKey] = ()) -> None:
        """Give rows in Offers to the offers of these parts that are known from Deliveries alone."""
        if components:
            if not any(self._rows(OFFERS)):
                self._drop_unplanned_components()
            names = [self._components[index].name for index in components]
            self.document = PastOffers.of(self.study, woken).listed(self.document, names)

    def _drop_unplanned_components(self) -> None:
        """Parts with no usable delivery are left out, but beside a price list are errors."""
        table = self.document.table(COMPONENTS)
        planned = {row for row, _, _, _ in self._rows(COMPONENTS)}
        unplanned = [row for row, _ in filled_rows(table, UNWATCHED) if row not in planned]
        if unplanned and not self.study.bill:
            self.document = self.document.with_table(without_rows(table, unplanned))

    def _spell_out_policy(self, index: int, number: int) -> None:
        """A blank policy finds a supplier's only offer, but would not find one of two."""
        if not self._is_only_offer(index, number):
            return
        supplier = self._keys(index, number)[0]
        cells = {
            (sheet, column, row): text_of(self.document.table(sheet).rows[row].values[at])
            for sheet, column in (
                (OFFERS, Name.POLICY),
                (LEAD_TIMES, Name.POLICY),
                (DELIVERIES, Name.POLICY),
                (COMPONENTS, Name.CURRENT_POLICY),
            )
            for at in [sheet.index(column)]
            for row, component, named, _ in self._rows(sheet)
            if component == index and named == supplier
        }
        named = {name_key(policy): policy for policy in cells.values() if policy}
        policy = self._components[index].offers[number].policy
        policy = policy or (named.popitem()[1] if len(named) == 1 else "")
        for sheet, column in {cell[:2] for cell in cells} if policy else ():
            blank = (row for (of, _, row), text in cells.items() if of is sheet and not text)
            self._set(sheet, column, dict.fromkeys(blank, policy))

    def _is_only_offer(self, index: int, number: int) -> bool:
        offers = self._components[index].offers
        return sum(each.supplier == offers[number].supplier for each in offers) == 1

    def _rows(self, sheet: Sheet) -> Iterator[tuple[int, int, str, str]]:
        """(row, component, supplier's key, policy's key) of the rows about the product's parts."""
        today = sheet is COMPONENTS
        supplier = sheet.index(Name.CURRENT_SUPPLIER if today else Name.SUPPLIER)
        policy = sheet.index(Name.CURRENT_POLICY if today else Name.POLICY)
        component = sheet.index(Name.COMPONENT)
        known: dict[Value, int | None] = {}
        for row, (values, _, _) in enumerate(self.document.table(sheet).rows):
            if values[component] not in known:
                known[values[component]] = self.component_named(text_of(values[component]))
            if (index := known[values[component]]) is None:
                continue
            name, part = text_of(values[supplier]), self._components[index]
            if today and part.current_offer is not None:
                name = part.offers[part.current_offer].supplier
            yield row, index, name_key(name), name_key(text_of(values[policy]))

    def _keys(self, index: int, number: int) -> tuple[str, str]:
        offer = self._components[index].offers[number]
        return name_key(offer.supplier), name_key(offer.policy)

    def _names(self, index: int, number: int) -> dict[str, Value]:
        part = self._components[index]
        offer = part.offers[number]
        return {
            Name.COMPONENT: part.name,
            Name.SUPPLIER: offer.supplier,
            Name.POLICY: offer.policy or None,
        }

    def _add_lead_times(self, index: int, names: Mapping[str, Value], whole: Distribution) -> None:
        lead_time = whole.shifted(-self.study.parts[index].handling)
        rows = (
            {**names, Name.LEAD_TIME: float(n), Name.PROBABILITY: p} for n, p in lead_time.items()
        )
        self._add(LEAD_TIMES, rows)

    def _add(self, sheet: Sheet, rows: Iterable[Mapping[str, Value]]) -> None:
        if added := list(rows):
            table = self.document.table(sheet).with_rows_added(*added)
            self.document = self.document.with_table(table)

    def _set(self, sheet: Sheet, column: str, values: Mapping[int, Value]) -> None:
        """The document stays the same object if no cell changes."""
        table, at = self.document.table(sheet), sheet.index(column)
        cells = {(row, at): new for row, new in values.items() if table.rows[row].values[at] != new}
        if cells:
            self.document = self.document.with_table(table.with_values(cells))
