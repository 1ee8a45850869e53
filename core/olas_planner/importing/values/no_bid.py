"""The words that stand where a supplier gave no price."""

from __future__ import annotations

import re

from olas_planner.base.spelling import words

_NO_BID = re.compile(
    r"[-–—/x ]*|n ?[abq]|k a|tb[acd]|poa|rfq|none|nil|declined?|regret\w*|pending|awaiting \w+"
    r"|(price )?(on|upon) (request|application)|(no|not|did not|cannot|can t|unable to)"
    r" (a )?(bid|quot|offer|price|available|supply|response|reply)\w*|kein\w* (angebot|preis|gebot)"
    r"|nicht (angeboten|lieferbar)|(preis )?auf anfrage|absage|entfallt|pas d\w? (offre|prix)"
    r"|non (cote|chiffre|propose|disponible|quotato|offerto)|(prix )?sur (demande|devis)"
    r"|sin (oferta|precio)|no (cotiza|oferta)\w*|sem (oferta|cotacao)|geen (offerte|prijs)"
    r"|[未不无]报价"
)


def says_no_bid(text: str) -> bool:
    """Whether this stands in place of a price that the supplier did not give."""
    return bool(_NO_BID.fullmatch(" ".join(words(text.casefold()))))
