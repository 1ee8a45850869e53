"""What the Status of an order line means, in English, French, German and ERP codes."""

from __future__ import annotations

import re
from enum import Enum, auto
from functools import lru_cache

from olas_planner.importing.erp.flags import MOVEMENTS
from olas_planner.study.names import name_key, without_accents


class Status(Enum):
    ORDINARY = auto()
    COMPLETE = auto()
    """Nothing more will come, so a blank receipt date does not mean that the order is open."""
    CANCELLED = auto()
    """The line itself is cancelled or reversed."""
    UNSENT = auto()
    RETURN = auto()
    REVERSAL = auto()
    """Takes back the posting of a receipt."""


_QUALIFIED = re.compile(
    r"\b(not( yet)?|non|no|(noch )?nicht|kein\w*|pas|sans|partial\w*|partly|partiel\w*|teilweise)"
    r" \w+|\w+ partielle?(ment)?\b"
)
"""What is denied or only partly so, as in "not cancelled", does not describe the line."""

# The first that matches counts. L is SAP's deletion mark.
_PATTERNS = (
    (
        Status.RETURN,
        r"return(s|ed)?|retour\w*|renvo\w+|rue?ck(liefer|send|gabe)\w*|zurue?ckge(sen|san|lie|geb|sch)\w+|rma|rtv"
        r"|credit (note|memo)|gutschrift",
    ),
    (
        Status.REVERSAL,
        r"revers(al|e)|\w*storno\w*|stornierung|contre ?passation|extourne",
    ),
    (
        Status.CANCELLED,
        r"cancel(l?ed|lation)?|reversed|contre ?passee?|extournee|annul\w*|storniert"
        r"|abgebrochen|void\w*|deleted|deletion|supprim\w+"
        r"|geloe?scht|loe?sch\w+|rejected|rejete\w*|refuse\w*|abgelehnt|^(l|cnl|cxl|canc)$",
    ),
    (Status.UNSENT, r"draft|rfq|to approve|brouillon|demande de prix|entwurf|\w*anfrage"),
    (
        Status.COMPLETE,
        r"^(fully )?(received|delivered|closed|completed?|recue?|livree?|cloturee?|soldee?"
        r"|geliefert|erhalten|erledigt|abgeschlossen|geschlossen)$",
    ),
)


@lru_cache(maxsize=4096)
def status_of(text: str) -> Status:
    found = re.findall(r"[^\W_]+", without_accents(name_key(text)))
    words = _QUALIFIED.sub("", " ".join(MOVEMENTS.get(word, word) for word in found)).strip()
    matching = (status for status, pattern in _PATTERNS if re.search(rf"\b({pattern})\b", words))
    return next(matching, Status.ORDINARY)
