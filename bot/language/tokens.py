"""A message as the words, numbers and signs that phrases are made of."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from anyascii import anyascii

from bot.places.spans import LETTER
from bot.places.spelling.chinese import simplified
from bot.places.spelling.folding import UNSPACED

_DEGREES = r"[-+−]?[0-9]{1,3}\.[0-9]+"
COORDINATES = re.compile(
    rf"(?<![0-9.])(?P<lat>{_DEGREES})°?(?: ?[,;，] ?| (?=\S+\.[0-9]{{3}}))(?P<lon>{_DEGREES})°?"
)
OPAQUE = "_"  # the text of a token for coordinates or a stop's id
ARROW, DASH = "→", "–"  # and of any arrow, and any dash that is not a hyphen

# Runs of spaces, invisible characters, and the T of an ISO time.
_SPACING = re.compile(
    r"(?:[^\S\n]|[\0\u200b\u200e\u200f\ufe0f\ufeff])+|(?<=-[0-9]{2})T(?=[0-9]{2}:)"
)
_TOKEN = re.compile(
    rf"(?=[^ ])(?:(?P<plain>[a-zA-Z]++(?=[ ,.?!]|$)|[\u4e00-\u9fff])"  # most, and soon told
    rf"|(?P<opaque>{COORDINATES.pattern}|\bid:\S+)|(?P<arrow>[-=–—]*>+|[→➡⇒➔➜⟶])"
    rf"|(?P<dash>[–—~〜～]+|--+|(?<= )-(?= ))|(?P<word>(?:(?!ʼ){LETTER})+)(?:-(?={LETTER}))?"
    r"|\d+|[^ '’‘ʼ`´])"
)
_STAND_INS = {"opaque": OPAQUE, "arrow": ARROW, "dash": DASH}
_LAST_LATIN = "\u1eff"


@dataclass(slots=True)
class Token:
    """Scripts without spaces have a token a character. Apostrophes and hyphens only part words."""

    text: str  # folded
    start: int
    end: int
    simplified: str  # `text`, unless that is a traditional character
    is_unspaced: bool
    is_sign: bool
    is_glued: bool  # to the one before, as the rd of "33rd" is


def tidied(text: str) -> str:
    return _SPACING.sub(" ", unicodedata.normalize("NFC", text)).strip()


@lru_cache(maxsize=1)  # a message is tried as a command, as small talk and as a sentence
def tokenise(text: str) -> Sequence[Token]:
    tokens, word_end = [], -1
    for found in _TOKEN.finditer(text):
        kind = found.lastgroup or ""
        start, end = found.span("word") if kind == "word" else found.span()
        plain, simple, is_unspaced, is_sign = _described(_STAND_INS.get(kind) or text[start:end])
        is_in_word = not (is_unspaced or is_sign)
        is_glued = is_in_word and start == word_end
        tokens.append(Token(plain, start, end, simple, is_unspaced, is_sign, is_glued))
        word_end = end if is_in_word else -1
    return tuple(tokens)


@lru_cache(maxsize=16384)
def _described(typed: str) -> tuple[str, str, bool, bool]:
    plain = folded(typed)
    is_sign = not plain[0].isalnum() and plain != OPAQUE
    return plain, simplified(plain), bool(UNSPACED.match(plain)), is_sign


@lru_cache(maxsize=16384)
def folded(word: str) -> str:
    """In lower case and half width, without the accents that riders leave out."""
    if word.isascii():
        return word.lower()
    if unicodedata.category(word[0]) == "No":  # the ① of a bus bay is no digit
        return word
    plain = unicodedata.normalize("NFKC", word).casefold().replace("ё", "е").strip() or word
    is_latin = plain[0].isalpha() and all(
        c < "\u0370" or "\u1e00" <= c <= _LAST_LATIN for c in plain
    )
    return (anyascii(plain).lower() or plain) if is_latin else plain
