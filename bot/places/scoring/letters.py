"""Compares whole names as runs of Latin letters: typos, pinyin, initials, parts of long words."""

import re
from collections import defaultdict
from functools import cached_property
from itertools import accumulate

from rapidfuzz.distance import OSA

from bot.places.scoring import scale
from bot.places.scoring.scale import Scores
from bot.places.spelling.abbreviations import FILLERS
from bot.places.spelling.chinese import HAN_CHARACTER
from bot.places.spelling.letter_sets import LetterSets
from bot.places.spelling.sounds import phonetic_key
from bot.places.table import Table

_NUMBER, _VOWEL = re.compile("[0-9]+"), re.compile("[aeiouy]")
_SHORTEST_PART, _SHORTEST_PART_WITH_TYPO = 4, 7
_LIKELY_INITIALS = 86.0
_INSIDE_A_WORD = 4.0


class LetterScorer:
    def __init__(self, table: Table) -> None:
        self._table = table
        self._keys = [words.replace(" ", "") for words in table.words]
        self._letter_sets = LetterSets(self._keys)
        self._is_han = [bool(HAN_CHARACTER.search(name)) for name in table.literal]
        self._has_han = any(self._is_han)
        self._by_phonetic_key = defaultdict(list)
        for row, key in enumerate(table.sound):
            self._by_phonetic_key[key].append(row)

    def scores(self, typed: str, *, real_words: bool = False) -> Scores:
        """`real_words` are seldom typos: Union Sq is not Union St."""
        if not typed:
            return
        allowed = _allowed_edits(len(typed))
        for row, edits in self._letter_sets.near(typed, allowed):
            score = _whole_score(typed, self._keys[row], edits)
            yield row, min(score, scale.GUESS) if edits and real_words else score
        for row in self._by_phonetic_key.get(phonetic_key(typed), ()):
            # Short words sound alike by chance.
            yield row, min(scale.SAME_SOUND, 60 + 4 * len(typed))
        if len(typed) >= _SHORTEST_PART:
            yield from self._parts(typed, self._letter_sets.longer(typed, lacking=0))
        if len(typed) >= _SHORTEST_PART_WITH_TYPO and self._has_han:
            yield from self._beginnings(typed, self._letter_sets.longer(typed, lacking=1))

    def initials(self, typed: str, *, in_capitals: bool) -> Scores:
        # Letters at random would be some name's initials, unless names are few or letters many.
        by_chance = len(self._by_initials) / 20 ** min(len(typed), 9)
        is_no_word = in_capitals or not _VOWEL.search(typed)
        for row in self._by_initials.get(typed, ()):
            is_likely = by_chance < 0.05 and (is_no_word or self._is_han[row])
            yield row, _LIKELY_INITIALS if is_likely else scale.GUESS

    @cached_property
    def _by_initials(self) -> dict[str, list[int]]:
        rows = defaultdict(list)
        for row, name in enumerate(self._table.words):
            words = name.split()
            if not self._is_han[row]:
                words = [w for w in words if len(w) > 1 and w.isalpha() and w not in FILLERS]
            initials = "".join([word[0] for word in words])
            if len(initials) >= (2 if self._is_han[row] else 3):
                rows[initials].append(row)
        return rows

    def _parts(self, typed: str, rows: list[int]) -> Scores:
        for row in rows:
            key = self._keys[row]
            if (start := key.find(typed)) < 0:
                continue
            edges = {0, *accumulate(map(len, self._table.words[row].split()))}
            cut_words = (start not in edges) + (start + len(typed) not in edges)
            score = scale.partial(len(typed) / len(key)) - (start > 0)
            if not cut_words:
                yield row, score - (not self._is_han[row]) * _INSIDE_A_WORD
            elif cut_words == 1 and not typed[-1].isdigit():
                yield row, score - max(_INSIDE_A_WORD, 50 / len(typed))

    def _beginnings(self, typed: str, rows: list[int]) -> Scores:
        """Pinyin for the first syllables of a name, with a typo."""
        for row in rows:
            key = self._keys[row]
            if self._is_han[row] and OSA.distance(typed, key[: len(typed)], score_cutoff=2) <= 2:
                edges = accumulate(map(len, self._table.words[row].split()))
                if any(OSA.distance(typed, key[:edge], score_cutoff=1) == 1 for edge in edges):
                    yield row, scale.partial(len(typed) / len(key)) - scale.typo_cost(len(typed))


def _allowed_edits(length: int) -> int:
    return sum(length >= least for least in (3, 7, 13, 20))


def _whole_score(typed: str, key: str, edits: int) -> float:
    if not edits:
        return scale.PLAIN
    score = scale.PLAIN - edits * scale.typo_cost(max(len(typed), len(key)))
    if edits == 1:
        score -= scale.unlikely_typo_cost(typed, key)
        if _NUMBER.findall(typed) == _NUMBER.findall(key):
            return score
    # Another number, or two other letters, may well be a stop that this network lacks.
    return min(score, scale.GUESS - edits)
