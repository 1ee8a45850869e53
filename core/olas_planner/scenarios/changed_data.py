"""The data as a scenario would have it."""

from __future__ import annotations

from collections import defaultdict

from olas_core.analysis.variations import OfferKey
from olas_core.watch import UNWATCHED, Watch
from olas_planner.base.faults import Fault, InputError
from olas_planner.base.formatting import listed
from olas_planner.edits.decisions import Rule, apply_rule
from olas_planner.edits.revision import Revision
from olas_planner.importing.values.units import currency_code
from olas_planner.scenarios.sheet import COMPONENT_CHANGES, OFFER_CHANGES, Change, Scenario
from olas_planner.study.build import build_study
from olas_planner.study.names import NearNames, name_key
from olas_planner.study.records import whole_periods
from olas_planner.study.study import Study
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import Value
from olas_planner.workbook.sheets import SCENARIOS
from olas_planner.workbook.what_ifs import EXTRA_LEAD_TIME, PRICE_CHANGE, RATE_CHANGE

_RULES: dict[Value, Rule] = {"required": "required", "excluded": "excluded"}
_THREE_POINTS = (Name.SHORTEST, Name.MOST_LIKELY, Name.LONGEST)


class NoMatch(Exception):
    """A change names something that the data does not have."""

    def __init__(self, column: str, cause: str, name: str, known: list[str]) -> None:
        super().__init__(cause)
        near = NearNames(known).near(name)
        self.column, self.cause = column, cause
        self.remedy = f"Did you mean “{near}”?" if near else "Correct the name, or leave it blank."


def apply_scenario(
    study: Study, scenario: Scenario, watch: Watch = UNWATCHED
) -> tuple[Study, tuple[str, ...]]:
    """The study of the changed data, and notes on changes that did not fully take effect.

    ``InputError`` names cells of the Scenarios sheet.
    """
    table, revision = study.document.table(SCENARIOS), Revision(study)
    faults: list[Fault] = []
    notes, delays = [], []
    for line in scenario.lines:
        faults += [line.fault] if line.fault else []
        if line.change is None:
            continue
        try:
            offers = offers_named(revision, line.change)
        except NoMatch as missing:
            faults.append(table.fault(line.row, missing.column, missing.cause, missing.remedy))
            continue
        if line.change.column is EXTRA_LEAD_TIME:
            delays.append(line.change)
        else:
            notes.append(_apply(revision, line.change, offers))
    if faults:
        raise InputError(faults)
    try:
        unchanged = revision.document is study.document
        changed = study if unchanged else build_study(revision.document, watch)
        if delays:
            changed = build_study(_delayed(changed, delays).document, watch)
    except InputError as error:
        # The cells that these faults name hold other values outside the scenario.
        first = scenario.lines[0].row
        errors = (fault for fault in error.faults if fault.severity == "error")
        raise InputError(
            table.fault(first, Name.SCENARIO, f.cause, f.remedy) for f in errors
        ) from None
    return changed, tuple(filter(None, notes))


def offers_named(revision: Revision, change: Change) -> list[OfferKey]:
    """Raises ``NoMatch`` if there are none."""
    parts = revision.study.problem.components
    indices = list(range(len(parts)))
    if change.component:
        index = revision.component_named(change.component)
        if index is None:
            cause = f"“{change.component}” is not a component."
            raise NoMatch(Name.COMPONENT, cause, change.component, [part.name for part in parts])
        indices = [index]
    offers = {(i, n): offer for i in indices for n, offer in enumerate(parts[i].offers)}
    for column, wanted in ((Name.SUPPLIER, change.supplier), (Name.POLICY, change.policy)):
        names = {key: getattr(offer, column.lower()) for key, offer in offers.items()}
        if wanted:
            offers = {k: o for k, o in offers.items() if name_key(names[k]) == name_key(wanted)}
        if not offers:
            whose = f" for {change.component}" if change.component else ""
            cause = f"No offer{whose} has the {column.lower()} “{wanted}”."
            raise NoMatch(column, cause, wanted, [name for name in names.values() if name])
    facts, home = revision.study.facts, revision.study.currency
    if change.currency:
        codes = {key: facts[key[0]][key[1]].landing.currency or home for key in offers}
        wanted = currency_code(change.currency, *codes.values())
        offers = {key: each for key, each in offers.items() if currency_code(codes[key]) == wanted}
        if not offers:
            cause = f"No such offer has its price in {change.currency}."
            raise NoMatch(Name.CURRENCY, cause, change.currency, list(codes.values()))
    return list(offers)


def _apply(revision: Revision, change: Change, offers: list[OfferKey]) -> str:
    column, value, study = change.column, change.value, revision.study
    if column is PRICE_CHANGE:
        revision.scale_prices(offers, 1 + _number(value))
    elif column is RATE_CHANGE:
        currencies = {study.facts[index][number].landing.currency for index, number in offers}
        revision.scale_rates(currencies - {""}, 1 + _number(value))
        if currencies == {""}:
            return f"{column.name} has no effect on prices in the plan's own currency."
    elif column.name == Name.RULE:
        if kept := apply_rule(revision, offers, _RULES.get(value)):
            names = listed([study.problem.components[index].name for index in kept])
            return f"Nothing is excluded for {names}, for want of another offer."
    elif column in OFFER_CHANGES:
        revision.set_offers(column.name, dict.fromkeys(offers, value))
        if column.name == Name.PRICE:
            revision.set_offers(Name.PRICE_UNIT, dict.fromkeys(offers))
        better_known = ("stated", "deliveries", "counts")
        if column.name in _THREE_POINTS and all(
            study.facts[index][number].source in better_known for index, number in offers
        ):
            return f"{column.name} has no effect where lead times or deliveries are given."
    elif column in COMPONENT_CHANGES:
        revision.set_components(column.name, {index for index, _ in offers}, value)
    else:
        revision.document = revision.document.with_setting(column.name, value)
        if own := [e.name for e in study.made if e.record and e.record.has(column.name)]:
            return f"{column.name} has no effect on {listed(own)}, for which Products gives one."
    return ""


def _delayed(study: Study, changes: list[Change]) -> Revision:
    """Applied last, since the other changes can alter how lead times are estimated."""
    revision = Revision(study)
    extra: defaultdict[OfferKey, int] = defaultdict(int)
    for change in changes:
        try:
            offers = offers_named(revision, change)
        except NoMatch:  # A shorter history window has taken the offer out of the running.
            continue
        for key in offers:
            extra[key] += whole_periods(_number(change.value))
    parts = study.problem.components
    revision.state_lead_times(
        {(i, n): parts[i].offers[n].lead_time.shifted(by) for (i, n), by in extra.items() if by}
    )
    return revision


def _number(value: Value) -> float:
    assert isinstance(value, float | int)
    return value
