"""A text as its own script writes it, and as plain Latin words."""

import re
import unicodedata
from functools import lru_cache

from anyascii import anyascii

from bot.places.spelling.chinese import HAN, simplified

# Scripts that put no spaces between the words of a name: Han, kana, Hangul and Thai.
UNSPACED = re.compile(f"[{HAN}\u3040-\u30ff\uac00-\ud7af\u0e00-\u0e7f]")
_HIRAGANA = {code: code - 0x60 for code in range(ord("ァ"), ord("ヶ") + 1)}
_ASCII_NON_LETTERS = bytes(code for code in range(128) if not chr(code).isalnum())
_WORD = re.compile(r"[0-9]+(?:st|nd|rd|th)\b|[0-9]+|[a-z]+")
_TENS = ["twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety"]
_ORDINALS = ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth"]
_TWO_WORD_ORDINAL = re.compile(
    r"\b(?P<hundred>one (?:hundred (?:and )?)?)?"
    rf"(?P<tens>{'|'.join(_TENS)})[ -]?(?P<ones>{'|'.join(_ORDINALS)})\b"
)
_APOSTROPHES = re.compile("['’ʼ`]")
# Transliteration goes letter by letter, but these are read in pairs.
_DROP_VOWEL, _DOUBLE_NEXT = "<", ">"
_PAIRS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in [
        ("(?<=[しちじ])ゃ", f"{_DROP_VOWEL}a"),
        ("(?<=[しちじ])ゅ", f"{_DROP_VOWEL}u"),
        ("(?<=[しちじ])ょ", f"{_DROP_VOWEL}o"),
        ("(?=[ゃゅょぁぃぅぇぉ])", _DROP_VOWEL),
        ("っ", _DOUBLE_NEXT),
        ("ο[υύ]", "ou"),
        ("(?<=[αε])[υύ]", "v"),
    ]
]


@lru_cache(maxsize=64)  # a message's names are each asked about several times
def literal(text: str) -> str:
    """Without case, spaces or punctuation, but in its own script and with its accents."""
    if text.isascii():
        return text.encode().translate(None, _ASCII_NON_LETTERS).decode().lower()
    kept = "".join(filter(str.isalnum, _normalised(text)))
    return kept if kept.isascii() else simplified(kept).translate(_HIRAGANA)


def words(text: str) -> list[str]:
    """Lower-case ASCII words. Numbers stand apart from letters, but for endings as in 42nd."""
    text = _APOSTROPHES.sub("", _normalised(text))
    if not text.isascii():
        text = _transliterated(text)
    if "ty" in text:  # or it has no tens
        text = _TWO_WORD_ORDINAL.sub(_in_digits, text)
    return _WORD.findall(text)


def _in_digits(ordinal: re.Match[str]) -> str:
    """Forty-second as 42th: an ending need only be there."""
    tens, ones = _TENS.index(ordinal["tens"]) + 2, _ORDINALS.index(ordinal["ones"]) + 1
    return f"{'1' * bool(ordinal['hundred'])}{tens}{ones}th"


def _normalised(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold()


def _transliterated(text: str) -> str:
    # Symbols go first, or an emoji would be spelled out as a word.
    text = "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in text)
    text = simplified(text).translate(_HIRAGANA)
    for pattern, replacement in _PAIRS:
        text = pattern.sub(replacement, text)
    text = _APOSTROPHES.sub("", anyascii(text).lower())
    text = re.sub(f"[aiueo]?{_DROP_VOWEL}", "", text).replace(f"{_DOUBLE_NEXT}ch", "tch")
    return re.sub(f"{_DOUBLE_NEXT}(.)", r"\1\1", text)
