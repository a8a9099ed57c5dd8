"""The names of a gazetteer's landmarks, or of its streets, and which sites a text fits."""

from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from rapidfuzz.distance import OSA

from bot.places.houses import Indices
from bot.places.scoring import scale
from bot.places.search import NameSearch
from bot.places.spans import SpanFinder
from bot.places.spelling.abbreviations import FILLERS, KINDS_OF_STREET
from bot.places.spelling.folding import UNSPACED, literal, words
from bot.places.table import cached_table
from routing.network.arrays import ranges
from routing.network.gazetteer import NOTABLE, Gazetteer

_MOST_OF_A_NAME = 0.6
_LONG_NAME = 15  # letters
_CLOSE_BEHIND = 12  # points; names that score less than the best by more are dropped


class ScoredSites(NamedTuple):
    sites: Indices
    scores: NDArray[np.float64]


class SiteNames:
    """Sites by any of their names. A name that hundreds of shops share is compared once."""

    def __init__(
        self, gazetteer: Gazetteer, texts: list[str], cache: Path | None, *, streets: bool
    ) -> None:
        sites, others = gazetteer.sites, gazetteer.other_names
        owners = np.concatenate([np.arange(len(sites)), others["site"]])
        names = np.concatenate([sites["name"], others["name"]])
        wanted = np.flatnonzero(sites["is_street"][owners] == streets)
        wanted = wanted[np.argsort(names[wanted], kind="stable")]
        self._sites = owners[wanted]
        numbers, self._starts, self._sizes = np.unique(
            names[wanted], return_index=True, return_counts=True
        )
        self.names = [texts[number] for number in numbers.tolist()]
        self._fame = sites["fame"]
        self._prior = np.zeros(len(numbers))
        np.maximum.at(
            self._prior, np.arange(len(numbers)).repeat(self._sizes), self._fame[self._sites]
        )
        title = "streets" if streets else "landmarks"
        table = cached_table(self.names, cache if self.names else None, title)
        self.search = NameSearch(table, often_omitted=KINDS_OF_STREET if streets else frozenset())

    def spelt(self, text: str) -> ScoredSites:
        """Those so called but for case, accents and abbreviations."""
        scores = dict.fromkeys(self.search.spelt(text), scale.PLAIN)
        return self._scored(scores | dict.fromkeys(self.search.named(text), scale.LITERAL))

    def is_telling(self, text: str) -> bool:
        is_long = len(text) > 3 if UNSPACED.search(text) else len(words(text)) > 1
        return is_long or any(self._prior[name] >= NOTABLE for name in self.search.spelt(text))

    @cached_property
    def spans(self) -> SpanFinder:
        return SpanFinder(self.search.table)

    def resembling(self, text: str, *, is_corroborated: bool) -> ScoredSites:
        """Among so many names, a word or two of an obscure one proves nothing.

        A text `is_corroborated` if a house number or a second street must fit as well.
        """
        typed = words(text)
        telling = sum(len(word) for word in typed if word.isalpha() and word not in FILLERS)
        hits = self.search.hits(text, self._prior) if self.names and telling > 2 else {}
        least = max((hit.score for hit in hits.values()), default=0) - _CLOSE_BEHIND
        scores = {name: hit.score for name, hit in hits.items() if hit.score > least}
        for name, score in scores.items():
            if is_corroborated:
                if score < scale.SURE and _is_two_typos_from("".join(typed), self.names[name]):
                    scores[name] = scale.SURE + 1
            elif (
                score <= scale.PARTIAL
                and self._prior[name] < NOTABLE
                and _is_small_part(text, self.names[name])
            ):
                scores[name] = min(score, scale.GUESS - (scale.PARTIAL - score) / 4)
        return self._scored(scores)

    def _scored(self, scores: dict[int, float]) -> ScoredSites:
        names = np.fromiter(scores, np.intp)
        if not scores:
            return ScoredSites(names, np.zeros(0))
        sites = self._sites[ranges(self._starts[names], self._sizes[names])]
        return ScoredSites(
            sites, np.repeat(np.fromiter(scores.values(), float), self._sizes[names])
        )


def _is_small_part(text: str, name: str) -> bool:
    return len(literal(text)) < _MOST_OF_A_NAME * len(literal(name))


def _is_two_typos_from(letters: str, name: str) -> bool:
    """In a short name, two other letters make another street."""
    key = "".join(words(name))
    return len(key) >= _LONG_NAME and key.isalpha() and OSA.distance(letters, key) == 2
