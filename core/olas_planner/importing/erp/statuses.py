"""What a status says of an order line or an offer, in words or in an ERP's codes."""

from __future__ import annotations

import re
import unicodedata
from enum import Enum, auto
from functools import lru_cache

from olas_planner.base.spelling import words
from olas_planner.importing.erp.profiles import MOVEMENTS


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
    r"\b(not( yet)?|non|no|nao|niet|(noch )?nicht|kein\w*|pas|sans|partial\w*|partly|partiel\w*"
    r"|parcial\w*|parzial\w*|teilweise) \w+|\w+ (partielle?(ment)?|parcial\w*|parzial\w*)\b"
)
"""What is denied or only partly so, as in "not cancelled", does not describe the line."""

# The first that matches counts. L is SAP's deletion mark.
_PATTERNS = (
    (
        Status.RETURN,
        r"return(s|ed)?|retour\w*|renvo\w+|rue?ck(liefer|send|gabe)\w*|rma|rtv|credit (note|memo)"
        r"|zurue?ckge(sen|san|lie|geb|sch)\w+|gutschrift|devol[uv]\w+|devuelt[oa]|res[oa]|zwrot"
        r"|\w*(退货|退貨|返品|반품)\w*",
    ),
    (Status.REVERSAL, r"revers(al|e)|\w*storno\w*|stornierung|contre ?passation|extourne|estorno"),
    (
        Status.CANCELLED,
        r"cancel\w*|reversed|undone|contre ?passee?|extournee|ann?ul\w*|geannuleerd|storniert"
        r"|stornat[oa]|estornad[oa]|abgebrochen|void\w*|deleted|deletion|supprim\w+|eliminad[oa]"
        r"|geloe?scht|loe?sch\w+|rejected|reje(te|itad)\w*|refuse\w*|abgelehnt|rechazad[oa]"
        r"|rifiutat[oa]|withdrawn|aborted|abandoned|declined|makulerad|zrusen\w+|iptal|peruttu"
        r"|отмен\w+|\w*(取消|作废|作廢|キャンセル|취소)\w*|^(l|cnl|cncl|cxl|cxld|canc|del)$",
    ),
    (
        Status.UNSENT,
        r"draft|rfq|to approve|(awaiting|pending) approval|requisition|brouillon|demande de prix"
        r"|entwurf|\w*anfrage|borrador|bozza|rascunho|草稿",
    ),
    (
        Status.COMPLETE,
        r"^(fully |short )?(received|delivered|closed|completed?|recue?|livree?|cloturee?|soldee?"
        r"|geliefert|erhalten|erledigt|abgeschlossen|geschlossen|to bill|entregue|entregad[oa]"
        r"|recibid[oa]|recebid[oa]|cerrad[oa]|fechad[oa]|consegnat[oa]|ricevut[oa]|chius[oa]"
        r"|geleverd|ontvangen|afgesloten|已完成|已收货|已关闭|完了)$",
    ),
)
_WITHDRAWN = re.compile(
    r"\b(inactive?|inacti[fv]\w*|inakti\w+|inattiv[oa]|inativ[oa]|blocked|obsolet\w*|discontinu\w+"
    r"|desconti\w+|descatalogad[oa]|expire[d]?|withdrawn|superseded|cancel\w+|deleted|rejected"
    r"|suspend\w+|disqualified|(black|de)listed|on hold|phased? out|eol|end of life|void|invalid"
    r"|(do not|don t|dont) (order|use|buy)|no longer (available|valid|made|offered)|unavailable"
    r"|not (approved|available|valid|qualified|active)|bloque\w*|bloccat[oa]|annul\w+|retire\w*"
    r"|perime\w*|ne (pas|plus) (commander|utiliser)|gesperrt|abgelaufen|geloscht|ungultig"
    r"|abgekundigt|zuruckgezogen|nicht (mehr )?(bestellen|lieferbar|verwenden|freigegeben)"
    r"|caducad[oa]|vencid[oa]|scadut[oa]|vervallen|geblokkeerd)\b|停用|停产|失效|廃番"
)


@lru_cache(maxsize=4096)
def status_of(text: str) -> Status:
    said = " ".join(MOVEMENTS.get(word, word) for word in words(text.casefold()))
    said = _QUALIFIED.sub("", said).strip()
    found = (
        status for status, pattern in _PATTERNS if re.search(rf"\b({_plain(pattern)})\b", said)
    )
    return next(found, Status.ORDINARY)


@lru_cache(maxsize=4096)
def says_withdrawn(text: str) -> bool:
    """Whether an offer that is marked so may no longer be taken."""
    said = " ".join(words(text.casefold()))
    found = _WITHDRAWN.search(said)
    return bool(found and not re.search(r"\b(not|non|nicht|no|never) $", said[: found.start()]))


def _plain(pattern: str) -> str:
    """Decomposed, as ``words`` gives Korean and Japanese."""
    return unicodedata.normalize("NFKD", pattern)
