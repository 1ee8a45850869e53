"""Lead times as people write them: with remarks, in words, as a range or as a date formula."""

from __future__ import annotations

import re

from olas_planner.base.spelling import fold, folded, tidy
from olas_planner.importing.values.units import duration_in, time_unit_of

_REMARKS = re.compile(
    r"\b(?:a\.?r\.?o|after (?:receipt of )?(?:order|po)(?: confirmation)?|from (?:order|po)(?: "
    r"date)?"
    r"|nach (?:Auftragseingang|Bestelleingang|Bestellung|AE)|ab (?:Bestellung|Auftrag)"
    r"|(?:après|à réception de) (?:la )?commande|approx(?:imately)?|appr|about|around|roughly"
    r"|typ(?:ical(?:ly)?)?|usually|est(?:imated)?|ca|circa|etwa|ungefähr|env(?:iron)?|aprox|unos"
    r"|max(?:imum)?|up to|within|innerhalb(?: von)?|bis zu|sous|jusqu'à|lead ?time)\b\.?"
    r"|[~≈≤<>()]=?(?<!^>)(?<!^>=)|^约|左右$|^約",
    re.IGNORECASE,
)
_NUMBERS = {
    word: str(number)
    for names in (
        "one two three four five six seven eight nine ten eleven twelve",
        "eine zwei drei vier fünf sechs sieben acht neun zehn elf zwölf",
        "une deux trois quatre cinq six sept huit neuf dix onze douze",
    )
    for number, word in enumerate(names.split(), 1)
} | dict.fromkeys(("a", "ein", "un"), "1")
_PHRASES = {
    **dict.fromkeys(
        folded(
            "stock, in stock, ex stock, from stock, immediate, immediately, same day, ab Lager, "
            "auf Lager, lagernd, sofort, en stock, sur stock, immédiat, 现货"
        ),
        "0 days",
    ),
    **dict.fromkeys(folded("next day, overnight"), "1 day"),
    **dict.fromkeys(folded("fortnight, a fortnight"), "14 days"),
}
_FORMULA_UNITS = {"m": "month", "q": "quarter", "t": "day", "y": "year", "s": "week"}
"""The letters of Business Central's date formulas that are no usual short forms."""
_TERM = re.compile(r"\+? ?(\d+) ?([^\W\d]+)\.?,? ?(?:and |und |et )?")
_RANGE = re.compile(
    r"(\d+) ?([^\W\d]*?) ?(?:-|–|—|~|/|\.\.|to|or|à|a|bis) ?(?=(\d+) ?(\D*)$)", re.I
)


def plain_duration(text: str) -> str:
    """``6 weeks`` of ``approx. six weeks ARO``, and ``17 days`` of ``2W+3D``; else as it is."""
    if phrase := _PHRASES.get(fold(text)):
        return phrase
    plain = tidy(_REMARKS.sub(" ", text))
    plain = re.sub(r"(?<![\d] )\b[^\W\d]+\b", lambda m: _NUMBERS.get(m[0].lower(), m[0]), plain)
    terms = [
        (int(n), time_unit_of(u) or _FORMULA_UNITS.get(u.lower())) for n, u in _TERM.findall(plain)
    ]
    if not terms or _TERM.sub("", plain) or not all(unit for _, unit in terms):
        return plain or text
    terms = [(3 * n, "month") if unit == "quarter" else (n, unit) for n, unit in terms]
    if len(terms) == 1:
        return f"{terms[0][0]} {terms[0][1]}"
    return f"{sum(duration_in('day', n, unit or '') for n, unit in terms):.6f} days"


def upper_end(text: str) -> str | None:
    """``6 weeks`` of ``4-6 weeks``; None if the text is no range."""
    match = _RANGE.match(text)
    if not match or (match[2] and not time_unit_of(match[2])):
        return None
    is_rising = int(match[1]) < int(match[3]) or time_unit_of(match[2]) not in (
        "",
        time_unit_of(match[4]),
    )
    return plain_duration(text[match.end() :]) if is_rising else None
