"""What each ERP system means by its headers and codes. The facts and their sources are data.

In a profile, ``signs`` are headers that give the system away. ``meanings`` and ``cautions`` hold
only for such a table; a meaning's blank column says that the header is none of ours. ``codes`` put
a status in words, and hold wherever their header stands, unless they say ``only_with_signs``.
"""

from __future__ import annotations

import re
import tomllib
from collections.abc import Iterable, Mapping
from importlib.resources import files
from typing import Any, NamedTuple

from olas_planner.base.spelling import fold

NO_RECEIPT = "no receipt"
"""A status for rows that are passed over, such as invoices among goods receipts."""


class Meaning(NamedTuple):
    headers: frozenset[str]
    column: str
    beside: frozenset[str]
    """If any, it holds only where one of these headers stands too."""


class Codes(NamedTuple):
    headers: frozenset[str]
    statuses: Mapping[str, str]
    """By a pattern for the folded cell."""
    only_with_signs: bool

    def status(self, cell: str) -> str | None:
        code = fold(cell)
        return next(
            (said for each, said in self.statuses.items() if re.fullmatch(each, code)), None
        )


class Caution(NamedTuple):
    headers: frozenset[str]
    column: str
    cause: str
    remedy: str


class Profile(NamedTuple):
    name: str
    signs: frozenset[str]
    meanings: tuple[Meaning, ...]
    codes: tuple[Codes, ...]
    cautions: tuple[Caution, ...]


def _profile(facts: Mapping[str, Any]) -> Profile:
    def keys(fact: Mapping[str, Any], name: str = "headers") -> frozenset[str]:
        return frozenset(map(fold, fact.get(name, ())))

    return Profile(
        facts["name"],
        keys(facts, "signs"),
        tuple(Meaning(keys(f), f["column"], keys(f, "beside")) for f in facts.get("meanings", ())),
        tuple(
            Codes(keys(f), f["statuses"], f.get("only_with_signs", False))
            for f in facts.get("codes", ())
        ),
        tuple(
            Caution(keys(f), f["column"], f["cause"], f["remedy"])
            for f in facts.get("cautions", ())
        ),
    )


PROFILES = {
    file.name.removesuffix(".toml"): _profile(tomllib.loads(file.read_text("utf-8")))
    for file in sorted(files(__name__).iterdir(), key=lambda file: file.name)
    if file.name.endswith(".toml")
}

_MOVEMENT_TYPES = next(codes for codes in PROFILES["sap"].codes if "bwart" in codes.headers)
MOVEMENTS = {
    code: said
    for code in map(str, range(101, 200))
    if (said := _MOVEMENT_TYPES.status(code))
    if said != NO_RECEIPT
}
"""SAP's movement types, for where they stand in Status itself."""


def profiles_of(headers: Iterable[str]) -> list[Profile]:
    keys = set(map(fold, headers))
    return [profile for profile in PROFILES.values() if not profile.signs.isdisjoint(keys)]
