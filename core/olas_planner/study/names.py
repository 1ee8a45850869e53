"""When two names are the same, and when one looks like a misspelling of the other."""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from olas_planner.base.spelling import tidy

_LEGAL_FORMS = re.compile(
    r"(?<=\w)[\s,&]+(ab|ag|b\.?v|co|corp|gmbh|inc|kg|limited|llc|ltd|plc|s\.?a|sarl|sas)\.?$",
    re.IGNORECASE,
)
_WORDS = re.compile(r"\d+(?:[.,]\d+)?|[^\W\d_]+")
_SHORTEST_MISSPELT_WORD = 5
"""Shorter words that differ by a letter are usually meant to: LH and RH, bolt and belt."""


class OfferName(NamedTuple):
    component: str
    supplier: str
    policy: str

    @property
    def key(self) -> OfferName:
        return OfferName(name_key(self.component), name_key(self.supplier), name_key(self.policy))

    def __str__(self) -> str:
        return f"{self.component} from {self.supplier}" + (self.policy and f" ({self.policy})")


@lru_cache(maxsize=1 << 17)
def name_key(name: str) -> str:
    """Equal for names that differ only in letter case and spacing."""
    return tidy(name).casefold()


def without_accents(text: str) -> str:
    if text.isascii():
        return text
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))


class NearNames:
    """Finds the name that differs from a given one by punctuation, accents or one slip of a key.

    Names with different numbers are never near, so only names that share their numbers are
    compared, and those by looking up what is left of each when one letter is dropped.
    """

    def __init__(self, names: Iterable[str] = ()) -> None:
        self._unindexed: defaultdict[tuple[str, ...], list[str]] = defaultdict(list)
        self._by_spelling: dict[str, str] = {}
        for name in names:
            self.add(name)

    def add(self, name: str) -> None:
        self._unindexed[_numbers(name)].append(name)

    def near(self, name: str) -> str | None:
        """A known name that this one nearly matches."""
        waiting = self._unindexed.get(_numbers(name))
        if waiting is None:
            return None
        for known in waiting:
            for spelling in _spellings(known):
                self._by_spelling.setdefault(spelling, known)
        waiting.clear()
        return next(filter(None, map(self._by_spelling.get, _spellings(name))), None)


@lru_cache(maxsize=1 << 17)
def _words(name: str) -> tuple[str, ...]:
    text = without_accents(name)
    for _ in range(3):  # GmbH & Co. KG
        text = _LEGAL_FORMS.sub("", text)
    text = re.sub(r"(?<=\d)O(?=\d)|(?<=[A-Z])O(?=0\d)", "0", text)
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).casefold()
    return tuple(
        f"#{word.lstrip('0')}#" if word[0].isdigit() else word for word in _WORDS.findall(text)
    )


def _numbers(name: str) -> tuple[str, ...]:
    return tuple(word for word in _words(name) if word[0] == "#")


def _spellings(name: str) -> Iterator[str]:
    words = _words(name)
    whole = "".join(words)
    yield whole or name
    start = 0
    for word in words:
        if len(word) >= _SHORTEST_MISSPELT_WORD and word[0] != "#":
            yield from (whole[:at] + whole[at + 1 :] for at in range(start, start + len(word)))
        start += len(word)
