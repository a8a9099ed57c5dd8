"""Scores every place for a text, by whichever comparison suits it best."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from bot.names.scoring import scale
from bot.names.scoring.characters import CharacterScorer, homophone_cost
from bot.names.scoring.letters import LetterScorer
from bot.names.scoring.scale import Scores
from bot.names.scoring.words import WordScorer
from bot.names.spelling.chinese import HAN_CHARACTER, in_pinyin, with_numerals
from bot.names.spelling.folding import UNSPACED, literal, words
from bot.names.table import Table
from routing import Place

_CYRILLIC = re.compile("[\u0400-\u04ff]")
_CODE = re.compile(r"(?:stop|no|остановка)?(.+)")
_REPHRASED = 3.0
# For a name typed without switching the keyboard's layout.
_RUSSIAN_KEYBOARD = str.maketrans(
    "qwertyuiop[]asdfghjkl;'zxcvbnm,.`", "йцукенгшщзхъфывапролджэячсмитьбюё"
)
# Riders add to a name what kind of stop it is, or call a station by its other name.
_REPHRASINGS = [
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in [
        (r"(?<=..)(?:(?:地铁|地鐵|轻轨|公交车?|巴士|车|車)?站台?|地铁口|附近|駅|バス停)$", ""),
        (r"(?<=..)(?:火车|火車|高铁|高鐵)站$", "站"),
        (r"(?<=..)(?<![车車铁鐵])站$", "火车站"),
        (r"(?<=...)(?: (?:metro|subway|bus))? (?:station|stop|zhan)$", ""),
    ]
]


class Search:
    def __init__(self, table: Table, places: Sequence[Place]) -> None:
        self._table = table
        self._row_places = np.array(table.place, dtype=np.intp)
        self._has_han = any(map(HAN_CHARACTER.search, table.literal))
        self._letters = LetterScorer(table)
        self._words = WordScorer(table)
        self._characters = CharacterScorer(table)
        self._exact, self._literal, self._codes = (defaultdict[str, set[int]](set) for _ in "123")
        for index, place in enumerate(places):
            for name in (place.name, *place.names):
                self._exact[name.strip()].add(index)
            for code in place.codes:
                self._codes[literal(code)].add(index)
        for index, cost, name in zip(table.place, table.cost, table.literal, strict=True):
            if not cost:
                self._literal[name].add(index)

    def named(self, text: str) -> Collection[int]:
        """The places of which the text is a name or a code, but for case and punctuation."""
        key = literal(text)
        code = _CODE.fullmatch(key)
        return self._literal.get(key) or (code and self._codes.get(code[1])) or ()

    def scores(self, text: str, prior: NDArray[np.float64]) -> dict[int, float]:
        """By place index. `prior` ranks places where too many fit for all to be scored."""
        best = dict.fromkeys(self.named(text), scale.LITERAL)
        best |= dict.fromkeys(self._exact.get(text, ()), scale.EXACT)
        for phrasing, cost in [(text, 0)] if best else self._phrasings(text):
            for row, raw in self._row_scores(phrasing, prior[self._row_places]):
                place, score = self._table.place[row], raw - self._table.cost[row] - cost
                if score > best.get(place, scale.LEAST):
                    best[place] = score
        return best

    def _row_scores(self, text: str, prior: NDArray[np.float64]) -> Scores:
        key, typed = literal(text), words(text)
        letters = "".join(typed)
        if UNSPACED.search(key):
            yield from self._characters.scores(key)
        if HAN_CHARACTER.search(key):
            for row, score in self._letters.scores(letters):
                # Typed in characters, a syllable that is a letter off is another word.
                exact_sound = score == scale.PLAIN
                cost = homophone_cost(key, self._table.literal[row])
                yield row, score - cost - (0 if exact_sound else _REPHRASED)
            return
        yield from self._letters.scores(letters)
        yield from self._letters.initials(letters)
        yield from self._words.scores(typed, russian=bool(_CYRILLIC.search(key)), prior=prior)

    def _phrasings(self, text: str) -> Iterator[tuple[str, float]]:
        yield text, 0
        others = [pattern.sub(replacement, text) for pattern, replacement in _REPHRASINGS]
        if HAN_CHARACTER.search(text):
            others.append(with_numerals(text))
        if self._has_han:
            others.append(in_pinyin(text))
        if self.named(retyped := text.lower().translate(_RUSSIAN_KEYBOARD)):
            others.append(retyped)
        yield from ((other, _REPHRASED) for other in dict.fromkeys(others) if other != text)
