"""What a planner can decide about one row of a plan, each as a wording and its edit."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from olas_core.analysis.variations import OfferKey
from olas_planner.edits.decisions import (
    Edit,
    supplier_offers,
    with_rule,
    without_part_rules,
)
from olas_planner.edits.revision import Revision
from olas_planner.study.names import OfferName
from olas_planner.study.study import Study


class Decision(NamedTuple):
    text: str
    make: Callable[[], Edit]


def pins(study: Study, key: OfferKey) -> Iterator[Decision]:
    """Keep the part with this offer, or with today's; or free it again."""
    index, part = key[0], study.problem.components[key[0]]
    rules = {number: rule for (at, number), rule in Revision(study).rules().items() if at == index}
    for number in dict.fromkeys((key[1], part.current_offer)):
        if number is not None and len(part.offers) > 1 and rules.get(number) != "required":
            name = _name(study, (index, number))
            source = name.supplier + (name.policy and f" ({name.policy})")
            text = f"Keep {source}" + (", as today" if number == part.current_offer else "")
            yield Decision(
                text, partial(with_rule, study, [(index, number)], "required", str(name))
            )
    if rules or part.pinned_lead_time is not None:
        text = f"Lift the pins and exclusions of {part.name}"
        yield Decision(text, partial(without_part_rules, study, index))


def exclusions(study: Study, key: OfferKey) -> Iterator[Decision]:
    """From the narrowest to the widest; none that would leave every part as it is."""
    name, parts = _name(study, key), study.problem.components
    everywhere = supplier_offers(study, name.supplier)
    here = [each for each in everywhere if each[0] == key[0]]
    scopes = [(f"{name.supplier} for {name.component}", here)]
    if len(here) > 1:
        scopes.insert(0, (str(name), [key]))
    if len(everywhere) > len(here):
        scopes.append((f"{name.supplier} for all parts", everywhere))
    for text, keys in scopes:
        named = set(keys)
        if any(
            (index, number) not in named
            for index in {index for index, _ in keys}
            for number in range(len(parts[index].offers))
        ):
            yield Decision(text, partial(with_rule, study, keys, "excluded", text))


def _name(study: Study, key: OfferKey) -> OfferName:
    part = study.problem.components[key[0]]
    return OfferName(part.name, part.offers[key[1]].supplier, part.offers[key[1]].policy)
