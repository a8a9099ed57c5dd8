"""Keys that outlast a different romanisation or a Russian case ending."""

import re
from functools import lru_cache

# Applied in order, to both sides. The result need not be readable, only the same.
_SAME_SOUND = [
    (re.compile(pattern), replacement)
    for pattern, replacement in [
        ("s?h?c?sch|shch|shh|sch", "sh"),
        ("t?ch|kh", "h"),
        ("ph|w|v", "f"),
        ("x", "ks"),
        ("ts|tz|cz", "c"),
        ("q|ck", "k"),
        ("zh", "j"),
        ("(?<=[ndt])h", ""),
        ("m(?=[bp])", "n"),
        (r"\bnp|np|nb", "b"),
        ("nt|nd", "d"),
        ("[yj]", "i"),
        ("io|ie|ai|ae", "e"),
        ("ei|oi", "i"),
        ("ou|oe|ue|u", "o"),
        (r"([a-z])\1+", r"\1"),
    ]
]
# What outlasts a script with other sounds: f and p are one in Korean, l and r in Japanese.
_SAME_CONSONANT = [
    (re.compile(pattern), replacement)
    for pattern, replacement in [
        ("ng", "n"),
        ("(?<=[aeiou])r(?![aeiouy])", ""),
        ("t?[cs]h|ts|th|c(?=[eiy])|[qx](?=i)|[zj]", "s"),
        ("x", "ks"),
        ("[bfv]", "p"),
        ("d", "t"),
        ("[cgq]", "k"),
        ("r", "l"),
        (r"(.)\1+", r"\1"),
        ("[aeiouyhw]", ""),
    ]
]
_CASE_ENDING = re.compile(
    "(?<=...)(?:ogo|ego|omu|emu|y?ami|[yi]mi|aya|yaya|y?uyu|[oe]y|[yi]y|[oyie]e|[yi]kh|y?akh"
    "|[oeyi]m|y?am|y[au]|[aeiouy])$"
)
_FLEETING_VOWEL = re.compile("(?<=..)[oe](k|ts|l|v)$")


@lru_cache(maxsize=64)  # a text is compared with stops, landmarks and streets in turn
def phonetic_key(word: str) -> str:
    """Alike for Leningradskiy and Leningradskij, Peiraias and Pireas, Chuuou and Chuo."""
    for pattern, replacement in _SAME_SOUND:
        word = pattern.sub(replacement, word)
    return word


@lru_cache(maxsize=4096)
def consonants(word: str) -> str:
    """Alike for Brooklyn, bulukelin (布鲁克林) and burukkurin (ブルックリン)."""
    for pattern, replacement in _SAME_CONSONANT:
        word = pattern.sub(replacement, word)
    return word


def stem(word: str) -> str:
    """Of a transliterated Russian word: alike for rynok, rynka and rynku."""
    return _FLEETING_VOWEL.sub(r"\1", _CASE_ENDING.sub("", word))
