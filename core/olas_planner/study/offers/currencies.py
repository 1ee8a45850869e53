"""The plan's currency, the rates of the others, and each offer's landed cost."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from statistics import median

from olas_core.watch import UNWATCHED
from olas_planner.base.formatting import counted, number
from olas_planner.importing.values.units import currency_code
from olas_planner.study.findings import Findings
from olas_planner.study.landing import Landing
from olas_planner.study.offers.parts import Candidate, Part
from olas_planner.study.records import Record, filled_rows
from olas_planner.study.settings import Settings
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import Document
from olas_planner.workbook.sheets import RATES

_FAR_OFF, _NEAR = math.log(4), math.log(2)


def land_prices(
    document: Document,
    parts: Sequence[Part],
    suppliers: Mapping[str, Record],
    settings: Settings,
    findings: Findings,
) -> str:
    """Gives each offer its ``landing``, and returns the plan's currency as the user writes it."""
    table = document.table(RATES)
    rows = [Record(table, index, findings.add) for index, _ in filled_rows(table, UNWATCHED)]
    offers = [offer for part in parts for offer in part.offers]
    written = {offer: _currency(offer, suppliers) for offer in offers}
    shown = settings.text(Name.CURRENCY)
    named = [shown, *(row.text(Name.CURRENCY) for row in rows), *dict.fromkeys(written.values())]
    certain = list(map(currency_code, (each for each in named if len(each) > 2)))
    codes = {each: currency_code(each, *certain) for each in named}
    rates = _rates(rows, codes)
    shown = shown or _home_currency(list(written.values()), codes, rates, settings)
    home = codes.get(shown, shown)
    if (own := rates.pop(home, None)) and own.number(Name.RATE) not in (1, None):
        cause = f"{shown} is the plan's Currency, so its rate can only be 1."
        own.error(Name.RATE, cause, f"Give each rate as the {shown} that one unit is worth.")

    lacking = defaultdict(list)
    for part in parts:
        for offer in part.offers:
            code = codes[written[offer]]
            code = "" if code == home else code
            if code and code not in rates:
                lacking[code].append(offer)
            rate = rates[code].number(Name.RATE) if code in rates else None
            offer.landing = _landing(offer, part, code, rate or 1.0, suppliers, settings)
    for code, unconverted in lacking.items():
        _report_missing_rate(code, shown, unconverted, suppliers, findings)
    _doubt_inverted_rates(parts, rates, shown)
    return shown


def _currency(offer: Candidate, suppliers: Mapping[str, Record]) -> str:
    supplier = suppliers.get(offer.name.key.supplier)
    return offer.currency or (supplier.text(Name.CURRENCY) if supplier else "")


def _rates(rows: Sequence[Record], codes: Mapping[str, str]) -> dict[str, Record]:
    rates: dict[str, Record] = {}
    for row in rows:
        code = codes[row.text(Name.CURRENCY)]
        first = rates.setdefault(code, row) if code else row
        if first.number(Name.RATE) != row.number(Name.RATE) and not (first.faulty or row.faulty):
            cause = f"{code} has another rate in row {first.line}."
            row.error(Name.RATE, cause, "Keep one rate for each currency.")
    return rates


def _home_currency(
    written: Collection[str],
    codes: Mapping[str, str],
    rates: Mapping[str, Record],
    settings: Settings,
) -> str:
    """That of rate 1, else the commonest that has no rate."""
    for code, row in rates.items():
        if row.number(Name.RATE) == 1:
            return code
    counts = Counter(each for each in written if each and codes[each] not in rates)
    home = max(counts, key=counts.__getitem__, default="")
    if home and rates:
        cause = f"Amounts are taken to be in {home}, since it has no rate."
        settings.report(Name.CURRENCY, cause, "Name the plan's Currency in Settings.", "warning")
    return home


def _landing(
    offer: Candidate,
    part: Part,
    currency: str,
    rate: float,
    suppliers: Mapping[str, Record],
    settings: Settings,
) -> Landing:
    duty, supplier = offer.number(Name.DUTY), suppliers.get(offer.name.key.supplier)
    if duty is None and supplier:
        duty = supplier.number(Name.DUTY)
    order_cost = offer.number(Name.ORDER_COST) or 0.0
    if order_cost and not part.orders.mean:
        settings.require(Name.QUANTITY, "An Order cost is spread over the units of an order.")
    freight = offer.number(Name.FREIGHT) or 0.0
    terms = (currency, rate, freight, duty or 0.0, order_cost, part.orders.mean or 1.0)
    return Landing(offer.price, offer.price_unit, *terms)


def _report_missing_rate(
    code: str,
    home: str,
    offers: Sequence[Candidate],
    suppliers: Mapping[str, Record],
    findings: Findings,
) -> None:
    first = offers[0]
    more = f", like {counted(len(offers) - 1, 'other')}" if offers[1:] else ""
    cause = f"The price of {first.name} is in {code}{more}, and that currency has no rate."
    remedy = f"In Rates, enter what one {code} is worth in {home or 'the plan’s Currency'}."
    if first.currency:
        fault = first.fault(Name.CURRENCY, cause, remedy)
    else:
        row = suppliers[first.name.key.supplier]
        fault = row.table.fault(row.index, Name.CURRENCY, cause, remedy)
    findings.add(fault.lacking(RATES.name, code, f'Or give --set "Rate {code}=…".'))


def _doubt_inverted_rates(parts: Sequence[Part], rates: Mapping[str, Record], home: str) -> None:
    """Banks quote 160 yen to the euro, and Rates wants 0.00625."""
    gaps = defaultdict(list)
    for part in parts if rates else ():
        landings = [offer.landing for offer in part.offers if offer.price]
        if at_home := [each.landed for each in landings if not each.currency]:
            for each in landings:
                gaps[each.currency].append(math.log(each.landed / median(at_home)))
    for code, row in rates.items():
        if gaps[code] and (rate := row.number(Name.RATE)):
            gap = median(gaps[code])
            if abs(gap) > _FAR_OFF and abs(gap - 2 * math.log(rate)) < _NEAR:
                row.warn(
                    Name.RATE,
                    f"At this rate, offers in {code} cost {number(math.exp(gap))} times what "
                    "others ask for the same parts. It may be upside down.",
                    f"Give the {home or 'amount'} that one {code} is worth: {1 / rate:.4g}.",
                )
