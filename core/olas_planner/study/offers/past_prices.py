"""Offers that are known from Deliveries alone, each at its latest price."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from datetime import date

from olas_planner.base.formatting import listed
from olas_planner.study.deliveries.lines import Line
from olas_planner.study.deliveries.orders import Deliveries, Past
from olas_planner.study.findings import Findings
from olas_planner.study.names import OfferName, name_key
from olas_planner.study.offers.parts import Candidate, Part, Parts
from olas_planner.study.records import LARGEST_NUMBER, objection, text_of
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import InputTable
from olas_planner.workbook.sheets import DELIVERIES

_PRICE, _PRICE_UNIT, _CURRENCY = map(DELIVERIES.index, (Name.PRICE, Name.PRICE_UNIT, Name.CURRENCY))


def offers_from_deliveries(
    deliveries: Deliveries,
    parts: Parts,
    wanted: Sequence[Part],
    history_start: date,
    findings: Findings,
) -> list[Part]:
    """Give the wanted parts their offers. Returns those whose rows yield none."""
    spellings = parts.supplier_spellings()
    by_part: dict[Part | None, defaultdict[str, list[Past]]] = {
        part: defaultdict(list) for part in wanted
    }
    for past in deliveries.pasts if wanted else ():
        if (by_supplier := by_part.get(parts.find(past.name.component))) is not None:
            by_supplier[name_key(past.name.supplier)].append(past)
    unpriced, unseen = [], []
    for part in wanted:
        older: list[Candidate] = []
        for supplier, pasts in by_part[part].items():
            supplier = spellings.setdefault(supplier, pasts[0].name.supplier)
            for policy, own in _by_policy(pasts).items():
                name = OfferName(part.name, supplier, policy)
                lines = [line for past in own for line in past.lines]
                receipts = [each.ordered for past in own for each in past.orders if each.received]
                offer = _at_latest_price(name, lines, deliveries.table, findings)
                if offer is None or not receipts:
                    unpriced += [f"“{name}”"] if lines else []
                else:
                    (part.offers if max(receipts) >= history_start else older).append(offer)
        unseen += [f"“{offer.name}”" for offer in older] if part.offers else []
        part.offers = part.offers or older
    for names, lack, remedy in (
        (unpriced, "a price above zero or a receipt", "List it in Offers if it is on offer."),
        (unseen, "a delivery in the history window", "Widen the History window to include it."),
    ):
        if names:
            cause = f"Not counted as an offer, for lack of {lack}: {listed(names)}."
            findings.about_sheet(DELIVERIES, cause, remedy, "warning")
    return [part for part in wanted if not part.offers and (by_part[part] or not part.origin)]


def _by_policy(pasts: list[Past]) -> dict[str, list[Past]]:
    """One supplier's rows. Those without a policy join the only named one."""
    named = [past.name.policy for past in pasts if past.name.policy]
    return {named[0]: pasts} if len(named) == 1 else {past.name.policy: [past] for past in pasts}


def _at_latest_price(
    name: OfferName, lines: list[Line], table: InputTable, findings: Findings
) -> Candidate | None:
    latest_first = sorted(
        lines, key=lambda line: (line.ordered, line.received or date.max, line.row), reverse=True
    )
    for line in latest_first:
        values = table.rows[line.row].values
        price, unit = values[_PRICE], values[_PRICE_UNIT]
        for index in (_PRICE, _PRICE_UNIT, _CURRENCY):
            column = DELIVERIES.columns[index]
            found = objection(values[index], column)
            cause = found[0] if found else ""
            if index == _PRICE and isinstance(price, float | int) and price < 0:
                cause = f"Price is {price:g}, which is negative."
            if cause:
                remedy = "An earlier price is used, if there is one, until this is corrected."
                findings.add(table.fault(line.row, column.name, cause, remedy, "warning"))
                price = None
        if isinstance(price, float | int) and price > 0:
            each = min(price / unit if isinstance(unit, float | int) else price, LARGEST_NUMBER)
            note = f"Latest price paid, on the order of {line.ordered}"
            currency = text_of(values[_CURRENCY])
            return Candidate(name, table, line.row, each, currency, note, paid_on=line.ordered)
    return None
