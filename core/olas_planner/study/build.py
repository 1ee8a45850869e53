"""From a document to a study."""

from __future__ import annotations

import math
from dataclasses import replace
from datetime import date
from typing import Literal

from olas_core import Problem
from olas_core.cost import best_on_time_probability
from olas_core.watch import UNWATCHED, Watch, watched
from olas_planner.importing.descriptions import descriptions_in
from olas_planner.study.deliveries.orders import read_deliveries, window_start
from olas_planner.study.due_dates import (
    check_closed_suppliers,
    check_pooling,
    read_calendar,
    read_demand,
    read_earliest_release,
)
from olas_planner.study.findings import Findings
from olas_planner.study.names import name_key
from olas_planner.study.offers.distributions import fit_distributions, gather_evidence
from olas_planner.study.offers.matching import attach_listings, attach_orders
from olas_planner.study.offers.prices import (
    Ordering,
    check_zero_prices,
    choose_prices,
    common_currency,
)
from olas_planner.study.offers.product import read_product
from olas_planner.study.offers.terms import check_current_plan, check_holding_costs, settle_terms
from olas_planner.study.settings import Settings
from olas_planner.study.study import OfferFacts, Study
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import Document
from olas_planner.workbook.sheets import DELIVERIES, DEMAND

MAX_ORDERS = 2_000_000
"""Components times due dates."""

_ROUNDING = 1e-12
"""So that 0.7 + 0.1 reaches a target of 0.8."""


def build_study(
    document: Document, watch: Watch = UNWATCHED, *, today: date | None = None
) -> Study:
    """Check the document and set up its problem. ``InputError`` carries all faults at once."""
    today = today or date.today()
    findings = Findings(document)
    settings = Settings(document, findings)
    calendar = read_calendar(document, settings, findings)
    demand, quantity = read_demand(document, settings, findings)
    ordering = Ordering(
        calendar,
        today,
        first_due=demand[0].due_date if demand else None,
        earliest_release=read_earliest_release(settings, demand),
        products=quantity and min((each.quantity for each in demand), default=quantity),
    )
    as_of = settings.day(Name.HISTORY_AS_OF)
    deliveries = read_deliveries(document.table(DELIVERIES), calendar, as_of, today, watch)
    findings.extend(deliveries.warnings)
    history_start = window_start(deliveries.as_of, settings.number(Name.HISTORY_WINDOW))

    product = read_product(document, deliveries, history_start, findings, watch)
    attach_listings(document, product, findings, watch)
    watch("Matching deliveries to offers", None)
    other_orders = attach_orders(deliveries, product, findings)
    orders = [order for part in product.all() for each in part.offers for order in each.orders]
    orders += [order for each in other_orders.values() for order in each]
    parts = [part for part in product.all() if part.offers]
    choose_prices(parts, ordering, findings, watch)
    evidence = gather_evidence(
        watched(parts, "Gathering lead times", watch),
        history_start,
        deliveries.rows.usable > 0,
        findings,
    )

    offers = [offer for part in parts for offer in part.offers]
    currency = common_currency(offers, settings, findings)
    check_zero_prices(parts, findings)
    check_closed_suppliers(document, {offer.name.supplier for offer in offers}, findings)
    check_pooling(demand, calendar, settings)
    check_holding_costs(product.all(), settings)
    all_terms = [
        settle_terms(part, settings, ordering, findings)
        for part in watched(parts, "Checking rules and dates", watch)
    ]
    check_current_plan(all_terms)
    _check_order_count(len(parts) * len(demand), findings)
    findings.stop_on_errors()

    watch("Estimating lead times", None)
    estimation: Literal["predictive", "histogram"] = (
        "histogram" if settings.text(Name.ESTIMATION) == "histogram" else "predictive"
    )
    fitted, histories = fit_distributions(
        evidence, other_orders, history_start, estimation, calendar.period_days, watch
    )
    holding_rate = (settings.number(Name.ANNUAL_HOLDING_RATE) or 0.0) / calendar.periods_per_year
    problem = Problem(
        tuple(
            t.component([fitted[o][0] for o in t.part.offers], holding_rate)
            for t in watched(all_terms, "Setting up the problem", watch)
        ),
        settings.number(Name.BACKLOG_COST) or 0.0,
        orders="pooled" if settings.text(Name.ORDERS) == "pooled" else "dedicated",
    )
    problem = _with_target(problem, settings)
    findings.stop_on_errors()

    descriptions = {name_key(name): text for name, text in descriptions_in(document).items()}
    return Study(
        document=document,
        problem=problem,
        calendar=calendar,
        product=settings.text(Name.PRODUCT),
        currency=currency,
        estimation=estimation,
        demand=demand,
        quantity=quantity,
        descriptions=tuple(descriptions.get(name_key(part.name), "") for part in parts),
        facts=tuple(
            tuple(
                OfferFacts(evidence[o].basis, fitted[o][1], o.row if o.rows else None, o.price_note)
                for o in part.offers
            )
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
    )


def _with_target(problem: Problem, settings: Settings) -> Problem:
    target = settings.number(Name.ON_TIME_TARGET)
    if not target:
        return problem
    best = best_on_time_probability(problem)
    if target > best + _ROUNDING:
        # Rounded down, so that the figure can be entered as the target.
        reachable = f"{math.floor((best + _ROUNDING) * 10_000) / 100:g}%"
        settings.report(
            Name.ON_TIME_TARGET,
            f"No plan is on time with a chance of {target * 100:g}%; the best reachable is "
            f"{reachable}.",
            f"Lower the target to {reachable}, or loosen the earliest release date, pinned lead "
            "times or rules.",
        )
    return replace(problem, on_time_target=min(target, best))


def _check_order_count(count: int, findings: Findings) -> None:
    if count > MAX_ORDERS:
        cause = f"The due dates and parts make {count:,} orders; the limit is {MAX_ORDERS:,}."
        findings.about_sheet(DEMAND, cause, "Plan fewer due dates at a time.")
