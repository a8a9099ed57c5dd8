"""A language's words, made ready for reading."""

import re
import tomllib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, cached_property, lru_cache
from itertools import product
from typing import Any

from anyascii import anyascii
from babel.core import get_global
from babel.languages import get_official_languages

from bot.language.patterns import Grammar, stems_of, words_in
from bot.language.tokens import Token, folded, tokenise
from bot.language_folders import ROOT, SOURCE_LANGUAGE, word_files
from bot.places.spans import Bases
from bot.places.spelling.folding import UNSPACED, words

_PLACE_WORDS = {"street", "landmark"}
_NOT_PATTERNS = {
    *("name", "rank", "respellings", "endings", "numbers", "ordinals", "line_affixes"),
    *_PLACE_WORDS,
}
_SHORTEST_BASE = 3
_SHORTEST_STEM, _LONGEST_SUFFIX = 4, 4
_LONGEST_ORDINAL_ENDING = 4
_GROUP = re.compile(r"\(.*?\)|\[.*?\]|<.*?>")


class Language:
    def __init__(self, code: str, data: Mapping[str, Any]) -> None:
        self.code, self._data = code, data
        self._respellings = [str.maketrans(table) for table in data.get("respellings", ())]

    @cached_property
    def grammar(self) -> Grammar:
        """Where the shared rules and the language both have a term, either may match."""
        terms = dict(_shared_rules())
        for name, pattern in self._terms():
            terms[name] = f"{terms.get(name, '')}|{pattern}"
        return Grammar(terms, self.spellings)

    def spellings(self, word: str) -> set[str]:
        others = (anyascii(word.translate(table)).replace("'", "") for table in self._respellings)
        return {folded(word), *filter(None, others)}

    def vocabulary(self) -> Iterator[str]:
        """Stems keep their star."""
        patterns = [*(pattern for _, pattern in self._terms()), *self._number_words.values()]
        for word in set(words_in(" ".join(patterns))):
            star = "*" * word.endswith("*")
            yield from (spelling + star for spelling in self.spellings(word.rstrip("*")))

    def listed(self, term: str, key: str = "") -> list[str]:
        """The phrases of a term, with a star for any part that is not plain words."""
        pattern = self._data.get(term, {}).get(key, "") if key else self._data.get(term, "")
        phrases = _GROUP.sub("*", pattern).split("|")
        return [" ".join(phrase.split()) for phrase in phrases if phrase.strip()]

    def has(self, term: str, text: str) -> bool:
        """Whether a plain list has this folded word. `*gasse` in the list fits any beginning."""
        whole, stems, endings = self._word_list(term)
        return text in whole or text.endswith(endings) or not stems.isdisjoint(stems_of(text))

    @cache  # noqa: B019 (languages live as long as the process)
    def _word_list(self, term: str) -> tuple[set[str], set[str], tuple[str, ...]]:
        whole, stems, endings = set[str](), set[str](), set[str]()
        for phrase in self.listed(term):
            is_ending = phrase.startswith("*") or (term in _PLACE_WORDS and UNSPACED.match(phrase))
            group = endings if is_ending else stems if phrase.endswith("*") else whole
            group |= self.spellings(phrase.strip("*").replace("'", " ") or "*")
        return whole, stems, tuple(endings)

    def numbers(self, tokens: Sequence[Token], at: int) -> list[tuple[int, int]]:
        """Each number in words that starts here, with where it ends: "twenty", "twenty five"."""
        found = list(self._numbers_from(tokens, at))
        return sorted(found)[-1:] if tokens[at].is_unspaced else found  # 十一 is never 十 and 一

    def _numbers_from(self, tokens: Sequence[Token], at: int) -> Iterator[tuple[int, int]]:
        for end, value in self._simple_numbers(tokens, at):
            yield end, value
            if value % 10 == 0:
                joined = end < len(tokens) and self.has("and", tokens[end].text)
                ones = self._simple_numbers(tokens, end + joined)
                yield from ((last, value + one) for last, one in ones if 0 < one < 10)

    def number_starts(self, tokens: Sequence[Token]) -> set[int]:
        """Where a number may begin, in digits or in words."""
        words = self._number_beginnings
        return {at for at, t in enumerate(tokens) if t.simplified in words or t.text.isdecimal()}

    def in_digits(self, word: str) -> list[str]:
        """How a name may write a transliterated ordinal: "ninth" as 9 or 9th."""
        stems, suffixes = self._ordinals
        return [
            f"{number}{suffix}"
            for number, stem in enumerate(stems, 1)
            if word.startswith(stem) and len(word) - len(stem) <= _LONGEST_ORDINAL_ENDING
            for suffix in ("", *suffixes)
        ]

    @cached_property
    def _ordinals(self) -> tuple[list[str], list[str]]:
        lists = self._data.get("ordinals", {})
        stems, suffixes = lists.get("stems", ""), lists.get("after_digits", "")
        return _transliterated(stems), _transliterated(suffixes)

    def role_of_ending(self, word: str) -> str:
        """Of a transliterated word that is known to be inflected. The longest ending decides."""
        endings = (word[cut:] for cut in range(1, len(word)))
        return next((self._roles[ending] for ending in endings if ending in self._roles), "")

    def _terms(self) -> Iterator[tuple[str, str]]:
        """A table's patterns say which key they are under, and a list's their place, from 1."""
        for name, value in self._data.items():
            if name in _NOT_PATTERNS:
                continue
            if isinstance(value, str):
                yield name, value
            else:
                keyed = value.items() if isinstance(value, dict) else enumerate(value, 1)
                yield name, "|".join(f"<{name}={key}> ({pattern})" for key, pattern in keyed)

    def _simple_numbers(self, tokens: Sequence[Token], at: int) -> Iterator[tuple[int, int]]:
        for end in range(at + 1, min(at + 3, len(tokens)) + 1):
            value = self._numbers.get(tuple(token.simplified for token in tokens[at:end]))
            if value is not None:
                yield end, value

    @property
    def _number_words(self) -> dict[str, str]:
        entries = (entry.partition("=") for entry in self._data.get("numbers", "").split(","))
        return {value: phrases for value, _, phrases in entries if phrases}

    @cached_property
    def _numbers(self) -> dict[tuple[str, ...], int]:
        return {
            tuple(token.simplified for token in tokenise(spelling)): int(value)
            for value, phrases in self._number_words.items()
            for phrase in phrases.split("|")
            for spelling in self.spellings(phrase.strip())
        }

    @cached_property
    def _number_beginnings(self) -> set[str]:
        return {number[0] for number in self._numbers}

    def changes_of_ending(self) -> Iterator[tuple[str, str]]:
        """As typed, and as in the dictionary; both transliterated."""
        for change in self._data.get("endings", {}).get("forms", ()):
            typed, plain = change.split(">")
            spelt = " ".join(sorted(self.spellings(typed) | {typed}))
            yield from product(_transliterated(spelt), _transliterated(plain))

    @cached_property
    def _roles(self) -> dict[str, str]:
        lists = self._data.get("endings", {}).items()
        return {
            end: role for role, ends in lists if role != "forms" for end in _transliterated(ends)
        }


def bases(word: str, languages: Iterable[Language]) -> list[str]:
    """What a transliterated word may be in the dictionary of one of these languages."""
    endings = _endings(frozenset(languages))
    return [
        word[:cut] + base
        for cut in range(len(word) if endings else 0, 0, -1)
        for base in endings.get(word[cut:], ())
        if cut + len(base) >= _SHORTEST_BASE
    ]


@lru_cache(maxsize=256)
def bases_in(languages: tuple[Language, ...]) -> Bases:
    """With ordinals in digits. The same function for the same languages, to be remembered by."""
    return lambda word: [
        *bases(word, languages),
        *(form for language in languages for form in language.in_digits(word)),
    ]


def bases_in_any_language(word: str) -> list[str]:
    """With no word to tell the language by, any short suffix may be a case ending."""
    cuts = range(len(word) - 1, max(_SHORTEST_STEM, len(word) - _LONGEST_SUFFIX) - 1, -1)
    return [*bases(word, all_languages()), *(word[:cut] for cut in cuts)]


@lru_cache(maxsize=256)
def _endings(languages: frozenset[Language]) -> dict[str, list[str]]:
    endings = defaultdict(list)
    for typed, base in sorted({pair for each in languages for pair in each.changes_of_ending()}):
        endings[typed].append(base)
    return endings


def _transliterated(endings: str) -> list[str]:
    return ["".join(words(ending)) for ending in endings.split()]


@cache
def _shared_rules() -> dict[str, str]:
    return tomllib.loads((ROOT / "rules.toml").read_text("utf-8"))


@cache
def all_languages() -> list[Language]:
    return [Language(code, data) for code, data in word_files().items()]


@cache
def _vocabulary() -> dict[str, list[Language]]:
    speakers = defaultdict(list)
    for language in all_languages():
        for word in language.vocabulary():
            speakers[word].append(language)
    return speakers


@lru_cache(maxsize=8192)
def languages_with(word: str) -> frozenset[Language]:
    """Those that have this folded word in some phrase."""
    forms = (word, *(f"{stem}*" for stem in stems_of(word)))
    return frozenset(language for form in forms for language in _vocabulary().get(form, ()))


def languages_of(token: Token) -> frozenset[Language]:
    found = languages_with(token.text)
    return found if token.text == token.simplified else found | languages_with(token.simplified)


@cache
def likely_languages(timezone: str) -> list[Language]:
    """English, and what is spoken in the country of a network's time zone."""
    zone = get_global("zone_aliases").get(timezone, timezone)
    territories = get_global("zone_territories")
    territory = territories.get(zone) or territories.get(timezone, "")
    spoken = get_official_languages(territory, de_facto=True)
    codes = {SOURCE_LANGUAGE, *(tag.partition("_")[0] for tag in spoken)}
    return [language for language in all_languages() if language.code in codes]


def any_has(languages: Iterable[Language], term: str, text: str) -> bool:
    return any(language.has(term, text) for language in languages)
