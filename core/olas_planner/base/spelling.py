"""Making text comparable, however it was typed."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from functools import lru_cache

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\u00ad"))
_CAMEL_CASE = re.compile(r"(?<=[a-z])(?=[A-Z])")


def tidy(text: str) -> str:
    """Without stray, non-breaking or invisible spaces, and with accents in one form."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
    return " ".join(text.split())


def words(text: str) -> list[str]:
    """The words in lower case, without accents or punctuation."""
    spaced = _CAMEL_CASE.sub(" ", text).replace("%", " percent ").replace("#", " number ")
    letters = unicodedata.normalize("NFKD", spaced.casefold())
    return re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))


@lru_cache(maxsize=8192)
def fold(text: str) -> str:
    """The same for ``Lead time``, ``LEAD_TIME`` and ``LeadTime``."""
    return "".join(words(text))


def folded(names: str) -> frozenset[str]:
    """The folded forms of names that are listed with commas."""
    return frozenset(map(fold, names.split(",")))


def quoted(text: str) -> str:
    """In quotation marks, and short enough for a message."""
    return f"“{text}”" if len(text) <= 80 else f"“{text[:77]}…”"


def rows_listed(lines: Sequence[int]) -> str:
    """``2 of the rows (4, 9)``, from lines that count from 0."""
    shown = ", ".join(str(line + 1) for line in lines[:5]) + (", …" if lines[5:] else "")
    return f"{len(lines):,} of the rows ({shown})"


def did_you_mean(text: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known name, with a space after it; else nothing."""
    by_fold = {fold(name): name for name in known}
    nearest = get_close_matches(fold(text), by_fold, n=1, cutoff=0.7)
    return f"Did you mean “{by_fold[nearest[0]]}”? " if nearest else ""
