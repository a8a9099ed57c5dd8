"""Stops worth offering for a name that matches none. They are never taken without asking."""

import re
from collections.abc import Sequence

from rapidfuzz import fuzz

from bot.places.spelling.abbreviations import short_form
from bot.places.spelling.chinese import kind_in_english
from bot.places.spelling.folding import UNSPACED, words
from bot.places.spelling.sounds import consonants
from routing import Place

_INITIALS = re.compile(r"(?:[a-z]\.?){2,3}", re.IGNORECASE)
_FEWEST_CONSONANTS = 3


def suggested(places: Sequence[Place], text: str, limit: int) -> list[Place]:
    """The likeliest first, and of those the busiest. Seldom needed, so no index is kept for it."""
    # A name in a script without spaces is found by its own characters and readings.
    names = ((place, words(place.name)) for place in places if not UNSPACED.search(place.name))
    letters = "".join(words(text))
    if _INITIALS.fullmatch(text):
        found = {place: 0.0 for place, name in names if _has_initials(name, letters)}
        found = found if len(found) <= limit else {}  # so common a pair says nothing
    elif UNSPACED.search(text):
        key, kind = consonants(letters), kind_in_english(text)
        scores = ((place, _likeness(name, letters, key, kind)) for place, name in names)
        found = {place: score for place, score in scores if score}
    else:
        return []
    return sorted(found, key=lambda place: (-found[place], -place.calls))[:limit]


def _has_initials(name: Sequence[str], letters: str) -> bool:
    """As South San Francisco has SF."""
    return letters in "".join(word[0] if len(word) > 2 else " " for word in name)


def _likeness(name: Sequence[str], letters: str, key: str, kind: str) -> float:
    """Other scripts keep a name's consonants, and little else: 法拉盛 is Flushing.

    Of a translated name only its kind is known: 时代广场 is one of the squares.
    """
    for first in range(len(name)) if len(key) >= _FEWEST_CONSONANTS else ():
        sounds = ""
        for last, word in enumerate(name[first:], first):
            if not (word.isalpha() and key.startswith(sounds := sounds + consonants(word))):
                break
            if sounds == key:
                return 2 + fuzz.ratio(letters, "".join(name[first : last + 1]))
    return bool(kind) and short_form(kind) in map(short_form, name)
