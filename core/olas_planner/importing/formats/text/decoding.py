"""From the bytes of a text file to its text.

General detectors misjudge a price list whose only clue is one "Müller", so Latin code pages are
told apart here, by which of them spells believable words, and East Asian ones by which gives
everyday characters. Other scripts go to charset-normalizer.
"""

from __future__ import annotations

import codecs
import re
from contextlib import suppress
from functools import partial
from itertools import islice

from olas_planner.importing.formats.file_reader import Reading
from olas_planner.importing.formats.text.east_asian import CERTAIN, LIKELY, likeliest_page

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = (
    "àâæçéèêëîïôœùûü",  # French, Dutch
    "äöüßé",  # German
    "áéíñóúü",  # Spanish
    "àèéìòóù",  # Italian
    "áâãàçéêíóôõú",  # Portuguese
    "åäöæøé",  # Nordic
)
_CENTRAL = ("ąćęłńóśźż", "áäčďéěíľňóôřšťúůýž", "áéíóöőúüű", "ăâîşţ", "čćđšž")
_MIXED = "utf-8 and cp1252"
"""Exports of two systems were joined, or one was edited in another program."""
# The first of equally believable code pages wins.
_LATIN_PAGES = {
    "cp1252": _WESTERN,
    _MIXED: _WESTERN,
    "mac_roman": _WESTERN,
    "cp850": _WESTERN,
    "cp1250": _CENTRAL,
    "cp1254": ("çğıöşüâİ",),
}
_OTHER_PAGES = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp950", "cp949"]
_SIGNS = re.compile(
    r"[\xa0€°’×]"
    r"|[–—](?![a-z])"
    r"|[®™²³ºª½¼¾”“»…](?![^\W\d])"  # These end a word,
    r"|(?<![^\W\d])[£¥§±µ„“«Ø](?![^\W\d]{2})|^[„“«]"  # and these begin one.
)
# A run of accents, a word of nothing else, or an Italian ending in the middle of a word.
_ODD_SPELLING = re.compile(r"[^\0-\x7f]{4}|^[^\0-\x7f]{2,}$|[ìò].")
_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
_HIGH_BYTE = re.compile(rb"[\x80-\xff]")
_OTHER_SCRIPT = re.compile(rb"[\x80-\xff]{4}|(?:[\x80-\xff].){4}")
_NOT_ASCII = re.compile(r"[^\0-\x7f]")
_DECLARED = re.compile(
    rb"""<(?:\?xml|meta)\b[^>]*?(?:encoding|charset)\s*=\s*["']?([\w-]+)""", re.I
)
_SAMPLE_WORDS = 500


def decode(reading: Reading, data: bytes, declared: str = "") -> tuple[str, str]:
    """The text, and its code page if that had to be guessed."""
    if wide := _wide_encoding(data):
        return data.decode(wide), ""
    with suppress(UnicodeDecodeError):
        return data.decode("utf-8-sig"), ""
    data = data.removeprefix(codecs.BOM_UTF8)
    if found := _DECLARED.search(data, 0, 4096):
        declared = found[1].decode()
    with suppress(LookupError, UnicodeDecodeError):
        # As in browsers: pages that claim Latin-1 use the Windows additions to it.
        latin_1 = codecs.lookup(declared).name == "iso8859-1"
        return data.decode("cp1252" if latin_1 else declared), ""
    page = reading.wait_for(partial(_guess_page, data))
    return _decode_as(page, data), page


def _wide_encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:2000:2], data[1:2000:2]
    if odd.count(0) > len(odd) / 2 and even.count(0) < len(even) / 20:
        return "utf-16-le"
    if even.count(0) > len(even) / 2 and odd.count(0) < len(odd) / 20:
        return "utf-16-be"
    return ""


def _decode_as(page: str, data: bytes) -> str:
    return data.decode("utf-8", "olas.cp1252") if page == _MIXED else data.decode(page, "replace")


def _as_cp1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("olas.cp1252", _as_cp1252)


def _guess_page(data: bytes) -> str:
    lines = dict.fromkeys(line for line in data.splitlines() if not line.isascii())
    sample = b"\n".join(islice(lines, 20_000))
    distinct = dict.fromkeys(word[0] for word in _WORD.finditer(sample))
    words = list(islice(filter(_HIGH_BYTE.search, distinct), _SAMPLE_WORDS))

    as_utf8 = b" ".join(words).decode(errors="replace")
    if len(_NOT_ASCII.findall(as_utf8)) > 3 * as_utf8.count("\ufffd"):
        return _MIXED
    asian, score = likeliest_page(sample)
    scores = {
        page: sum(_is_believable(_decode_as(page, word), alphabets) for word in words)
        for page, alphabets in _LATIN_PAGES.items()
    }
    best = max(scores, key=scores.__getitem__)
    if score >= (CERTAIN if scores[best] > len(words) / 2 else LIKELY):
        return asian
    if scores[best] > len(words) / 2 or not any(map(_OTHER_SCRIPT.search, words)):
        return best
    import charset_normalizer  # Slow to load and seldom needed.

    other = charset_normalizer.from_bytes(sample[:100_000], cp_isolation=_OTHER_PAGES).best()
    return other.encoding if other else best


def _is_believable(word: str, alphabets: tuple[str, ...]) -> bool:
    """Its accents are of one language, and its capitals stand where capitals do."""
    for part in _SIGNS.split(word):
        accents = {letter for letter in part if not letter.isascii()}
        if accents and (
            not any(accents <= set(letters + letters.upper()) for letters in alphabets)
            or _ODD_SPELLING.search(part)
            or not (part[1:].islower() or part.replace("ß", "").isupper() or len(part) == 1)
        ):
            return False
    return True
