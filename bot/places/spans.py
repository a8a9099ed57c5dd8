"""Finds the stretches of a sentence that spell a stop's name."""

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property, lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA

from bot.places.spelling.abbreviations import FILLERS, SHORT_FORMS, short_form
from bot.places.spelling.chinese import HAN_CHARACTER
from bot.places.spelling.folding import UNSPACED, literal, words
from bot.places.table import Table

LETTER = rf"(?:(?!{UNSPACED.pattern})[^\W\d_]|[\u0300-\u036f\u0900-\u0dff])"  # of a spaced script
_UNIT = re.compile(
    rf"[a-zA-Z]++(?= )|[\u4e00-\u9fff]"  # most, and soon told
    rf"|\d+(?i:(?:st|nd|rd|th)\b)?|{LETTER}+|[^\W_]"
)
_NEVER_IN_A_NAME = re.compile("[\n>→➡⇒➔➜⟶?？_]")
_SHORTEST_MISSPELT_WORD, _SHORTEST_MISSPELT_NAME = 3, 7
_MOST_READINGS = 24
_BEGINNING = 3  # characters
_LONGEST_NAME = 8  # words
_NO_VOWELS = str.maketrans("", "", "aeiouy")

Bases = Callable[[str], Iterable[str]]  # what a word may be without its case ending


class Fit(IntEnum):
    EXACT = 0  # but for case, accents, script, spaces and abbreviations
    INFLECTED = 1
    MISSPELT = 2


_NOTHING_READ = {"": Fit.EXACT}


class Span(NamedTuple):
    start: int
    end: int
    fit: Fit
    spellings: tuple[str, ...]  # whole names that it may be; none if it is only part of one


@dataclass(slots=True)
class _Unit:
    """A word, a number, or a character of a script that has no spaces."""

    start: int
    end: int
    forms: dict[str, Fit]
    is_word: bool
    is_apart: bool  # from the one before, by a sign that no name has


class SpanFinder:
    """Names are kept as sorted keys without spaces, so a dead end shows after a word or two."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._rows: dict[str, list[int]] = defaultdict(list)
        self._words: set[str] = set()
        self._pairs: set[tuple[str, str]] = set()
        for row, (name, spelt) in enumerate(zip(table.literal, table.words, strict=True)):
            self._add(row, name, spelt.split())
        self._keys = sorted(self._rows)
        self._beginnings = {key[:size] for key in self._keys for size in range(1, _BEGINNING + 1)}
        self._forms = lru_cache(maxsize=1024)(self._forms_of)  # most words are common ones

    def _add(self, row: int, name: str, spelt: list[str]) -> None:
        keys = {_joined(spelt)}
        is_unspaced = not name.isascii() and UNSPACED.search(name)
        if is_unspaced:
            keys.add(name)
            self._pairs.update(pairwise(name))
        if not (is_unspaced and HAN_CHARACTER.search(name)):  # pinyin syllables are no words
            short = [short_form(word) for word in spelt]
            keys.add(_joined(short))
            self._words.update(spelt, short)
            self._pairs.update(pairwise(short))
            if len(short) > 2 and short[0] in FILLERS:
                self._rows.setdefault(_joined(short[1:]), [])
        for key in keys:
            self._rows[key].append(row)

    def find(
        self, text: str, bases: Bases, may_be_typo: Callable[[str], bool] | None
    ) -> list[Span]:
        """Every span, overlapping or not."""
        if not self._keys:
            return []
        return self.exact(text) + self.inexact(text, bases, may_be_typo or (lambda _: False))

    def exact(self, text: str) -> list[Span]:
        units = _units(text)
        firsts = {
            at: None
            for at, unit in enumerate(units)
            for form in unit.forms
            if form[:_BEGINNING] in self._beginnings
        }
        return self._from(units, firsts)

    def inexact(self, text: str, bases: Bases, may_be_typo: Callable[[str], bool]) -> list[Span]:
        """The spans with a case ending or a typo."""
        units, firsts = _units(text).copy(), set[int]()
        for at, unit in enumerate(units):
            if unit.is_word:
                typed = text[unit.start : unit.end]
                forms = self._forms(typed, bases, may_be_typo(typed))
                if len(forms) > len(unit.forms):
                    units[at] = _Unit(unit.start, unit.end, forms, unit.is_word, unit.is_apart)
                    firsts.update(range(max(0, at - _LONGEST_NAME), at + 1))
        spans = self._from(units, sorted(firsts))
        return [span for span in spans if span.fit is not Fit.EXACT]

    def has_word(self, text: str) -> bool:
        """Whether some word of the text is in a name."""
        if UNSPACED.search(text):
            return not self._pairs.isdisjoint(pairwise(literal(text)))
        return any(short_form(word) in self._words for word in words(text))

    def runs_on(self, text: str) -> bool:
        """Whether each word of the text follows the one before it in some name."""
        if UNSPACED.search(text):
            parts = [*filter(None, map(_last_form, text))]
        else:
            parts = [*map(short_form, words(text))]
        return len(parts) > 1 and self._pairs.issuperset(pairwise(parts))

    def uninflected(self, text: str, bases: Bases) -> str:
        """With each word that no name has put into a form that one does."""
        return " ".join(
            next((form for form in (word, *bases(word)) if form in self._words), word)
            for word in words(text)
        )

    def containing(self, phrase: str) -> set[int]:
        """The places with these words in a name."""
        wanted = literal(phrase) if UNSPACED.search(phrase) else f" {' '.join(words(phrase))} "
        names, ends = self._all_names
        found = re.finditer(re.escape(wanted), names)
        return {self._table.place[bisect_right(ends, each.start())] for each in found}

    def _from(self, units: Sequence[_Unit], firsts: Iterable[int]) -> list[Span]:
        spans, names = [], self._rows.keys()
        for first in firsts:
            readings, at = _NOTHING_READ, first
            while readings := self._extended(readings, units[at]):
                if not names.isdisjoint(readings) and (whole := self._whole_names(readings)):
                    best = min(whole.values())
                    keys = (key for key in whole if whole[key] is best)
                    spans.append(Span(units[first].start, units[at].end, best, self._spelt(keys)))
                if (at := at + 1) == len(units) or units[at].is_apart:
                    break
        return spans

    def _whole_names(self, readings: dict[str, Fit]) -> dict[str, Fit]:
        return {
            key: fit
            for key, fit in readings.items()
            if key in self._rows
            and (fit is not Fit.MISSPELT or len(key) >= _SHORTEST_MISSPELT_NAME)
        }

    def _spelt(self, keys: Iterable[str]) -> tuple[str, ...]:
        table, rows = self._table, (row for key in keys for row in self._rows[key])
        return tuple(sorted({table.literal[row] for row in rows if not table.cost[row]}))

    def _extended(self, readings: dict[str, Fit], unit: _Unit) -> dict[str, Fit]:
        """Those readings, with the unit added, that some name still begins with."""
        longer: dict[str, Fit] = {}
        for key, fit in readings.items():
            for form, form_fit in unit.forms.items():
                grown = _joined((key, form)) if key and form[0].isdigit() else key + form
                if grown[:_BEGINNING] not in self._beginnings or fit is form_fit is Fit.MISSPELT:
                    continue
                if len(grown) > _BEGINNING:
                    at = bisect_left(self._keys, grown)
                    if at == len(self._keys) or not self._keys[at].startswith(grown):
                        continue
                worse = max(fit, form_fit)
                if worse <= longer.get(grown, worse) and len(longer) < _MOST_READINGS:
                    longer[grown] = worse
        return longer

    def _forms_of(self, typed: str, bases: Bases, may_be_typo: bool) -> dict[str, Fit]:
        exact = _exact_forms(typed)
        word = next(iter(exact))
        uninflected = list(bases(word))
        inflected = [
            base
            for base in uninflected
            if base in self._words or SHORT_FORMS.get(base) in self._words or base[0].isdigit()
        ]
        misspelt: list[str] = []
        if word not in self._words and len(word) >= _SHORTEST_MISSPELT_WORD and may_be_typo:
            # One slip leaves the first two letters or the last two as they were.
            alike = self._by_edge.get(word[:2], []) + self._by_edge.get(f"-{word[-2:]}", [])
            near = process.extract(
                word, alike, scorer=OSA.distance, score_cutoff=1, limit=_MOST_READINGS
            )
            misspelt = [other for other, _, _ in near]
            misspelt += () if inflected else self._with_other_vowel(uninflected)
        guesses = ((Fit.MISSPELT, misspelt), (Fit.INFLECTED, inflected))
        return {
            form: fit
            for fit, others in guesses
            for other in others
            for form in (other, short_form(other))
        } | exact

    def _with_other_vowel(self, bases: Iterable[str]) -> Iterator[str]:
        """A case often changes or drops a vowel of the stem: Miasto, w Mieście."""
        for base in bases:
            alike = self._by_consonants.get(base.translate(_NO_VOWELS), ())
            yield from (
                word for word in alike if word[0] == base[0] and OSA.distance(word, base) == 1
            )

    @cached_property
    def _by_consonants(self) -> dict[str, list[str]]:
        groups = defaultdict(list)
        for word in self._words:
            groups[word.translate(_NO_VOWELS)].append(word)
        return groups

    @cached_property
    def _by_edge(self) -> dict[str, list[str]]:
        groups = defaultdict(list)
        for word in sorted(self._words):
            groups[word[:2]].append(word)
            groups[f"-{word[-2:]}"].append(word)
        return groups

    @cached_property
    def _all_names(self) -> tuple[str, list[int]]:
        """A line for each row, and where each line ends."""
        rows = zip(self._table.literal, self._table.words, strict=True)
        lines = [f"{name}\n" if UNSPACED.search(name) else f" {spelt} \n" for name, spelt in rows]
        return "".join(lines), list(accumulate(map(len, lines)))


@lru_cache(maxsize=1)  # one message goes to the finders of stops, landmarks and streets in turn
def _units(text: str) -> list[_Unit]:
    units, last_end = [], 0
    for found in _UNIT.finditer(text):
        start, end = found.span()
        is_apart = start > last_end and bool(_NEVER_IN_A_NAME.search(text, last_end, start))
        units.append(_Unit(start, end, _exact_forms(found[0]), _is_word(found[0]), is_apart))
        last_end = end
    return units


@lru_cache(maxsize=4096)
def _is_word(unit: str) -> bool:
    first = next(iter(_exact_forms(unit)), "")
    return first.isascii() and first.isalpha()


@lru_cache(maxsize=4096)
def _exact_forms(unit: str) -> dict[str, Fit]:
    """In Latin letters first, unless its script has no spaces."""
    word = "" if UNSPACED.match(unit) else "".join(words(unit))
    forms = (word, word and short_form(word), literal(unit))
    return dict.fromkeys(filter(None, forms), Fit.EXACT)


@lru_cache(maxsize=4096)
def _last_form(character: str) -> str:
    return next(reversed(_exact_forms(character)), "")


def _joined(parts: Iterable[str]) -> str:
    """Numbers stay apart, or "1 25 St" would be 125 St."""
    key = ""
    for part in parts:
        key += f".{part}" if part[:1].isdigit() and key[-1:].isdigit() else part
    return key
