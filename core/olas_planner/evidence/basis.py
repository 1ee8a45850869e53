"""Which history each offer's lead time rests on."""

from __future__ import annotations

from olas_core.history import History
from olas_planner.study.study import Study


def offer_places(study: Study) -> list[tuple[int, int]]:
    """(component, offer) of every offer."""
    return [(part, offer) for part, facts in enumerate(study.facts) for offer in range(len(facts))]


def history_of(study: Study, component_index: int, offer_index: int) -> History | None:
    """None where the offer's lead time is not estimated."""
    facts = study.facts[component_index][offer_index]
    if facts.history is None or facts.source in ("stated", "three-point"):
        return None
    return study.histories[facts.history]
