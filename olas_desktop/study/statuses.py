"""What the Status of an order line means, in English, French, German and ERP codes."""

from __future__ import annotations

import re
from enum import Enum, auto
from functools import lru_cache

from olas_desktop.study.names import name_key, without_accents


class Status(Enum):
    ORDINARY = auto()
    COMPLETE = auto()
    """Nothing more will come, so a blank receipt date does not mean that the order is open."""
    CANCELLED = auto()
    UNSENT = auto()
    RETURN = auto()
    REVERSAL = auto()
    """Takes back the posting of a receipt."""


# The first that matches counts. Numbers are SAP's movement types, and L is its deletion mark.
_PATTERNS = (
    (
        Status.ORDINARY,
        r"partial\w*|partly|part|partiel\w*|teil\w*|returnable|cancell?able|to receive"
        r"|(not|non|no|nicht|kein\w*|pas|sans) \w+",
    ),
    (
        Status.RETURN,
        r"return\w*|retour\w*|renvo\w+|rue?ck(liefer|send|gabe)\w*|zurue?ck\w*|rma|rtv"
        r"|credit (note|memo)|gutschrift|12[2-5]|16[12]",
    ),
    (
        Status.REVERSAL,
        r"revers(al|e|ed)|\w*storno\w*|stornierung|contre ?pass\w+|extourn\w+|10[2468]|110",
    ),
    (
        Status.CANCELLED,
        r"cancel\w*|annul\w*|storniert|abgebrochen|void\w*|deleted|deletion|supprim\w+"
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
    words = " ".join(re.findall(r"[^\W_]+", without_accents(name_key(text))))
    matching = (status for status, pattern in _PATTERNS if re.search(rf"\b({pattern})\b", words))
    return next(matching, Status.ORDINARY)
