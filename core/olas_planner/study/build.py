"""From a document to a study."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from typing import Literal

from olas_core import Problem
from olas_core.watch import UNWATCHED, Watch, watched
from olas_planner.importing.descriptions import descriptions_in
from olas_planner.study.calendar.periods import Calendar
from olas_planner.study.calendar.sheets import check_closed_suppliers, read_calendar
from olas_planner.study.deliveries.orders import read_deliveries, window_start
from olas_planner.study.deliveries.past_order import Order
from olas_planner.study.deliveries.sharing import learnt_share
from olas_planner.study.findings import Findings
from olas_planner.study.names import name_key
from olas_planner.study.offers.currencies import land_prices
from olas_planner.study.offers.distributions import fit_distributions, gather_evidence
from olas_planner.study.offers.dormancy import dormant_after, mark_dormant
from olas_planner.study.offers.matching import attach_listings, attach_orders
from olas_planner.study.offers.parts import Candidate, Part
from olas_planner.study.offers.prices import Ordering, check_zero_prices, choose_prices
from olas_planner.study.offers.product import read_product
from olas_planner.study.offers.terms import (
    check_current_plan,
    check_holding_costs,
    longest_planned,
    settle_terms,
)
from olas_planner.study.products.bill import Use
from olas_planner.study.products.demand import check_pooling, read_earliest_release
from olas_planner.study.products.needs import Needs
from olas_planner.study.products.range import Range, read_range
from olas_planner.study.products.targets import with_targets
from olas_planner.study.settings import Settings
from olas_planner.study.study import Basis, OfferFacts, PartFacts, Study
from olas_planner.study.suppliers import check_supplier_names, read_suppliers
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import Document
from olas_planner.workbook.settings import LEARN
from olas_planner.workbook.sheets import DELIVERIES, DEMAND, OFFERS

MAX_ORDERS = 2_000_000
"""Components times due dates."""


def build_study(
    document: Document, watch: Watch = UNWATCHED, *, today: date | None = None
) -> Study:
    """Check the document and set up its problem. ``InputError`` carries all faults at once."""
    findings = Findings(document)
    settings = Settings(document, findings)
    today = settings.day(Name.TODAY) or today or date.today()
    suppliers = read_suppliers(document, findings)
    calendar = read_calendar(document, settings, suppliers, findings)
    made = read_range(document, settings, today, findings, watch)
    ordering = Ordering(calendar, today, read_earliest_release(settings, made.demand))
    is_format_1 = document.format_version == 1
    as_of = settings.day(Name.HISTORY_AS_OF)
    history, offers = document.table(DELIVERIES), document.table(OFFERS)
    deliveries = read_deliveries(
        history, offers, calendar, as_of, today, watch, weighed=not is_format_1
    )
    findings.extend(deliveries.warnings)
    history_start = window_start(deliveries.as_of, settings.number(Name.HISTORY_WINDOW))

    product = read_product(document, made, deliveries, history_start, findings, watch)
    attach_listings(document, product, findings, watch)
    watch("Matching deliveries to offers", None)
    other_orders = attach_orders(deliveries, product, findings)
    orders = [order for part in product.all() for each in part.offers for order in each.orders]
    orders += [order for each in other_orders.values() for order in each]
    parts = [part for part in product.all() if part.offers]
    _give_needs(parts, made, calendar)
    choose_prices(parts, ordering, findings, watch)
    evidence = gather_evidence(
        watched(parts, "Gathering lead times", watch),
        history_start,
        deliveries.rows.usable > 0,
        findings,
    )

    mark_dormant(parts, other_orders, dormant_after(settings, document.format_version), findings)
    currency = land_prices(document, parts, suppliers, settings, findings)
    offering = {offer.name.supplier for part in parts for offer in part.offers}
    check_supplier_names(suppliers, offering)
    check_zero_prices(parts, findings)
    check_closed_suppliers(document, offering, findings)
    check_pooling(made.demand, calendar, settings)
    check_holding_costs(product.all(), settings)
    all_terms = [
        settle_terms(part, settings, ordering, findings)
        for part in watched(parts, "Checking rules and dates", watch)
    ]
    check_current_plan(all_terms)
    _check_order_count(sum(len(part.orders.needs) for part in parts), findings)
    shared_delays = _shared_delays(settings, orders, history_start)
    findings.stop_on_errors()

    watch("Estimating lead times", None)
    estimation: Literal["predictive", "histogram"] = (
        "histogram" if settings.text(Name.ESTIMATION) == "histogram" else "predictive"
    )
    fitted, histories = fit_distributions(
        evidence,
        other_orders,
        history_start,
        estimation,
        calendar.period_days,
        watch,
        thin_tails=not is_format_1,
    )
    holding_rate = (settings.number(Name.ANNUAL_HOLDING_RATE) or 0.0) / calendar.periods_per_year
    names = {name_key(part.name): part.name for part in parts}
    products = tuple(each.product(names) for each in made.made)
    problem = Problem(
        tuple(
            t.component(
                [fitted[o][0].shifted(t.part.handling) for o in t.part.offers], holding_rate
            )
            for t in watched(all_terms, "Setting up the problem", watch)
        ),
        settings.number(Name.BACKLOG_COST) or products[0].backlog_cost or 0.0,
        orders="pooled" if settings.text(Name.ORDERS) == "pooled" else "dedicated",
        products=products,
        shared_delays=shared_delays,
    )
    problem = with_targets(problem, made.made, settings)
    findings.stop_on_errors()

    descriptions = {name_key(name): text for name, text in descriptions_in(document).items()}
    return Study(
        document=document,
        problem=problem,
        calendar=calendar,
        product=made.name,
        currency=currency,
        estimation=estimation,
        demand=made.demand,
        quantity=made.quantity,
        bill=made.bill,
        made=made.made,
        today=today,
        parts=tuple(
            PartFacts(p.orders.needs, p.handling, longest_planned(p, settings)) for p in parts
        ),
        descriptions=tuple(descriptions.get(name_key(part.name), "") for part in parts),
        facts=tuple(
            tuple(_facts(offer, evidence[offer].basis, fitted[offer][1]) for offer in part.offers)
            for part in parts
        ),
        holding_rate=holding_rate,
        holding_bases=tuple(terms.holding_basis for terms in all_terms),
        histories=histories,
        orders=tuple(orders),
        left_out=deliveries.left_out,
        warnings=findings.listed(),
        delivery_rows=deliveries.rows,
        history_start=history_start,
        history_as_of=deliveries.as_of,
        open_lines=deliveries.open_lines,
    )


def _give_needs(parts: Sequence[Part], made: Range, calendar: Calendar) -> None:
    each = made.quantity and made.quantity / (len(made.made) or 1)
    needs, uses = Needs(made.demand, each, calendar), defaultdict(list)
    for index, product in enumerate(made.made):
        for key, use in product.uses.items():
            uses[key].append((index, use))
    for part in parts:
        part.orders = needs.of(tuple(uses[name_key(part.name)] or [(0, Use(part.quantity))]))


def _shared_delays(settings: Settings, orders: Sequence[Order], start: date) -> float:
    name = Name.SHARED_DELAYS
    share, learn = settings.number(name) or 0.0, settings.text(name) == LEARN
    if (share or learn) and settings.text(Name.ORDERS) == "pooled":
        cause = f"{name} cannot be combined with pooled orders, which have no single lead time."
        settings.report(name, cause, f"Set Orders to dedicated, or clear {name}.")
    elif learn:
        share, doubt = learnt_share(orders, start)
        if doubt:
            settings.report(name, *doubt, "warning")
    return share


def _facts(offer: Candidate, basis: Basis, history: int | None) -> OfferFacts:
    return OfferFacts(
        basis,
        history,
        offer.row if offer.rows else None,
        offer.price_note,
        landing=offer.landing,
        lot_size=offer.lot_size,
        quote=offer.quote,
        transit=offer.transit,
        paid_on=offer.paid_on,
        delivery_row=None if offer.rows else offer.row,
        last_order=max((order.ordered for order in offer.orders), default=None),
        dormant=offer.dormant,
        lapsed=bool(offer.lapsed),
    )


def _check_order_count(count: int, findings: Findings) -> None:
    if count > MAX_ORDERS:
        cause = f"The due dates and parts make {count:,} orders; the limit is {MAX_ORDERS:,}."
        findings.about_sheet(DEMAND, cause, "Plan fewer due dates at a time.")
