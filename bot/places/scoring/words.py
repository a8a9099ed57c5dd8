"""Compares names word by word: any order, abbreviations, words left out or added."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bot.places.scoring import scale
from bot.places.scoring.scale import Scores
from bot.places.spelling.abbreviations import FILLERS, SHORT_FORMS, short_form
from bot.places.spelling.chinese import HAN_CHARACTER
from bot.places.spelling.letter_sets import LetterSets
from bot.places.spelling.sounds import phonetic_key, stem
from bot.places.table import Table

_SHORTLIST, _MOST_NEAR = 30, 40
_REORDERED, _FILLER, _ABBREVIATED, _RESPACED = 2.0, 1.0, 6.5, 1.0
_LEAST_SHARE = 0.4
_NEARLY_EXACT, _OMITTED = 2.0, 3.0
_STATION_WORDS = frozenset({"stn", "rail", "metro", "subway"})
_SHORTEST_GUESS, _LONG_WORD = 3, 8
_FILLER_WEIGHT = 0.1
_INFLECTED, _ROMANISED = 1.5, 4.5


class _Typed(NamedTuple):
    text: str
    costs: dict[str, float]  # of taking it for each word that it resembles
    doubtful: frozenset[str]  # those of them that are too far off to be sure of
    weight: float
    is_filler: bool


class _Difference(NamedTuple):
    """How a typed word differs from a name's. What that costs depends on the whole text."""

    cost: float = 0
    typos: int = 0
    unfinished: bool = False

    def cost_in(self, length: int) -> float:
        unfinished = 4 + 45 / length if self.unfinished else 0
        return self.cost + self.typos * scale.typo_cost(length) + unfinished


class _Vocabulary:
    """The words of all the names, held in their short forms and found by any spelling."""

    def __init__(self, names: Sequence[Sequence[str]]) -> None:
        self.rows: dict[str, list[int]] = defaultdict(list)
        for row, name in enumerate(names):
            for word in dict.fromkeys(name):
                self.rows[word].append(row)
        count = sum(map(bool, names))
        self._unknown_weight = 0.7 * math.log(2 + count)
        # What most names say, such as the operator's name, tells none of them apart.
        common = {word for word, rows in self.rows.items() if len(rows) > max(count * 0.6, 4)}
        self.fillers = FILLERS | {word for word in common if len(word) > 2}
        self.weights = {word: math.log(1 + count / len(rows)) for word, rows in self.rows.items()}
        self.weights |= dict.fromkeys(self.fillers, _FILLER_WEIGHT)
        long_forms = {word for word, short in SHORT_FORMS.items() if short in self.rows}
        self._spellings = sorted(long_forms | {word for word in self.rows if word.isalpha()})
        self._letter_sets = LetterSets(self._spellings)
        self.like = lru_cache(maxsize=512)(self._like)

    def __contains__(self, typed: str) -> bool:
        return short_form(typed) in self.rows

    def weight(self, word: str) -> float:
        """How much a word narrows the choice."""
        return self.weights.get(word, self._unknown_weight if len(word) > 2 else 1)

    def _like(self, typed: str, russian: bool) -> dict[str, _Difference]:
        alike = {short_form(typed): _Difference()}
        if typed.isalpha() and len(typed) >= _SHORTEST_GUESS:
            for spelling, difference in self._guesses(typed, russian):
                alike.setdefault(short_form(spelling), difference)
        return alike

    def _guesses(self, typed: str, russian: bool) -> Iterator[tuple[str, _Difference]]:
        """The likeliest kinds first."""
        if russian:
            yield from (
                (word, _Difference(_INFLECTED)) for word in self._stems.get(stem(typed), ())
            )
        if len(typed) > 5 and typed not in self:
            yield from (
                (word, _Difference(_ROMANISED))
                for word in self._sounds.get(phonetic_key(typed), ())
            )
        near = self._near(typed)
        for word, typos in near:
            if typos == 1:
                yield word, _Difference(scale.unlikely_typo_cost(typed, word), 1)
        first, stop = (bisect_left(self._spellings, edge) for edge in (typed, f"{typed}~"))
        yield from ((word, _Difference(unfinished=True)) for word in self._spellings[first:stop])
        yield from ((word, _Difference(typos=2)) for word, typos in near if typos == 2)

    def _near(self, typed: str) -> list[tuple[str, int]]:
        """With how many typos. They seldom take both the first letter and the last."""
        found = self._letter_sets.near(typed, 2 if len(typed) >= _LONG_WORD else 1)
        words = ((self._spellings[at], typos) for at, typos in found)
        near = [each for each in words if each[0][0] == typed[0] or each[0][-1] == typed[-1]]
        return sorted(near, key=lambda each: (each[1], each[0][0] != typed[0]))[:_MOST_NEAR]

    @cached_property
    def _stems(self) -> dict[str, list[str]]:
        return self._grouped_by(stem)

    @cached_property
    def _sounds(self) -> dict[str, list[str]]:
        return self._grouped_by(phonetic_key)

    def _grouped_by(self, key: Callable[[str], str]) -> dict[str, list[str]]:
        groups = defaultdict(list)
        for word in self._spellings:
            groups[key(word)].append(word)
        return groups


class WordScorer:
    def __init__(self, table: Table, often_omitted: frozenset[str]) -> None:
        """`often_omitted` words, unlike fillers, still count against a name if another is typed."""
        self._names = [
            [] if HAN_CHARACTER.search(name) else [short_form(word) for word in words.split()]
            for name, words in zip(table.literal, table.words, strict=True)
        ]
        self._vocabulary = _Vocabulary(self._names)
        self._omissible = often_omitted | self._vocabulary.fillers
        self._weights = np.zeros(len(self._names))
        self._rows = {word: np.array(rows) for word, rows in self._vocabulary.rows.items()}
        for word, rows in self._rows.items():
            self._weights[rows] += self._vocabulary.weight(word)

    def scores(self, words: list[str], *, russian: bool, prior: NDArray[np.float64]) -> Scores:
        """`prior` chooses among the hundreds of spellings that a word like "Main" fits."""
        if not words or not self._vocabulary.rows:
            return
        respaced = list(self._respaced(words))
        length = sum(map(len, words))
        for reading in [words] if respaced == words else [words, respaced]:
            typed = [self._look_up(word, length, russian) for word in reading]
            for row in self._shortlist(typed, prior):
                yield row, self._score(typed, self._names[row]) - _RESPACED * (reading != words)

    def are_known(self, words: list[str]) -> bool:
        return all(word in self._vocabulary or word in SHORT_FORMS for word in words)

    def _respaced(self, words: list[str]) -> Iterator[str]:
        """As the names divide them: "mc cowan" joined, "mainst" parted."""
        known, rest = self._vocabulary, words[::-1]
        while rest:
            word = rest.pop()
            if rest and (word + rest[-1]).isalpha() and word + rest[-1] in known:
                yield word + rest.pop()
                continue
            cuts = range(3, len(word) - 1) if word.isalpha() and word not in known else ()
            halves = ((word[:cut], word[cut:]) for cut in cuts)
            yield from next((two for two in halves if two[0] in known and two[1] in known), (word,))

    def _look_up(self, word: str, length: int, russian: bool) -> _Typed:
        vocabulary = self._vocabulary
        is_filler = short_form(word) in vocabulary.fillers
        alike = {short_form(word): _Difference()} if is_filler else vocabulary.like(word, russian)
        costs = {other: difference.cost_in(length) for other, difference in alike.items()}
        known = [other for other in alike if other in vocabulary.rows]
        weight = vocabulary.weight(min(known, key=costs.__getitem__, default=short_form(word)))
        allowed = 0 if word in vocabulary else 1  # a word that other names have is seldom a typo
        doubtful = frozenset(other for other, like in alike.items() if like.typos > allowed)
        return _Typed(word, costs, doubtful, weight, is_filler)

    def _shortlist(self, typed: Sequence[_Typed], prior: NDArray[np.float64]) -> list[int]:
        """A rough score for every spelling at once, to choose the few worth an exact one."""
        found, cost = np.zeros(len(self._names)), np.zeros(len(self._names))
        for word in typed:
            if alike := [other for other in word.costs if other in self._rows]:
                alike.sort(key=word.costs.__getitem__, reverse=True)
                having = [self._rows[other] for other in alike]
                rows = np.concatenate(having)
                found[rows] += word.weight
                # A row that comes twice is added to once, by the last: the cheapest.
                cost[rows] += np.array([word.costs[it] for it in alike]).repeat([*map(len, having)])
        total = sum(word.weight for word in typed)
        rows = (found >= total * _LEAST_SHARE).nonzero()[0]
        if not len(rows):
            return []
        covered = np.minimum(found[rows] / self._weights[rows], 1)
        rough = 60 * found[rows] / total + 12 * covered - cost[rows] + prior[rows]
        shortlist: list[int] = rows[np.argsort(-rough, kind="stable")[:_SHORTLIST]].tolist()
        return shortlist

    def _score(self, typed: Sequence[_Typed], name: Sequence[str]) -> float:
        pairs = _pair_up(typed, name)
        positions = [position for _, (position, _) in sorted(pairs.items())]
        unpaired = [word for index, word in enumerate(typed) if index not in pairs]
        left_out = [word for position, word in enumerate(name) if position not in positions]
        weight = self._vocabulary.weights.__getitem__
        is_whole = self._vocabulary.fillers.issuperset(left_out)
        if is_whole:
            score = scale.PLAIN - 2 * _FILLER * bool(left_out)
        elif self._omissible.issuperset(left_out):
            score = scale.PLAIN - _OMITTED
        else:
            share = 1 - sum(map(weight, left_out)) / sum(map(weight, name))
            score = scale.partial(share) - (0 not in positions)
        score -= sum(cost for _, cost in pairs.values()) + _FILLER * len(unpaired)
        score -= _REORDERED * (positions != sorted(positions))
        if unmatched := [word for word in unpaired if not word.is_filler]:
            unexplained = sum(word.weight for word in unmatched) / sum(
                word.weight for word in typed
            )
            # Such as "Promenade Mall" for a terminal: worth offering, if some word fits well.
            has_anchor = any(
                cost < _NEARLY_EXACT and not typed[at].is_filler for at, (_, cost) in pairs.items()
            )
            guess = scale.GUESS - (scale.PLAIN - score) / 3 - 20 * unexplained
            return guess if has_anchor else 0
        doubtful = any(_is_doubtful(typed[index], name[at]) for index, (at, _) in pairs.items())
        if not is_whole and any(short_form(word.text) in _STATION_WORDS for word in unpaired):
            # Victoria Station and Victoria Road have no more in common than one word.
            doubtful |= sum(not typed[index].is_filler for index in pairs) < 2
        vague = bool(left_out) and sum(len(word.text) for word in typed if not word.is_filler) < 3
        return min(score, scale.GUESS) if doubtful or vague else score


def _pair_up(typed: Sequence[_Typed], name: Sequence[str]) -> dict[int, tuple[int, float]]:
    """For each typed word that has one, the position of its word in the name, and the cost."""
    options = []
    for index, word in enumerate(typed):
        for position, other in enumerate(name):
            if other in word.costs:
                options.append((word.costs[other], index, position))
            elif other[0] == word.text[0] and _is_shortened(word, other):
                options.append((_ABBREVIATED, index, position))
    pairs: dict[int, tuple[int, float]] = {}
    taken = set()
    for cost, index, position in sorted(options):
        if index not in pairs and position not in taken:
            pairs[index] = position, cost
            taken.add(position)
    return pairs


def _is_doubtful(typed: _Typed, word: str) -> bool:
    """A usual abbreviation stands for its own words alone: St is no Stadium."""
    is_stretched = word not in typed.costs and word in SHORT_FORMS and len(word) < len(typed.text)
    return is_stretched or word in typed.doubtful


def _is_shortened(typed: _Typed, word: str) -> bool:
    """One is cut down to a letter or three, in a way that no list of abbreviations foresaw."""
    if typed.is_filler or not word.isalpha():
        return False
    short, long = sorted((typed.text, word), key=len)
    return len(short) <= 3 and long.startswith(short)
