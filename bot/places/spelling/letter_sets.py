"""Rules out most spellings at a glance, by the letters that they have and lack."""

from collections.abc import Sequence
from functools import lru_cache
from string import ascii_lowercase, digits

import numpy as np
from numpy.typing import NDArray
from rapidfuzz import process
from rapidfuzz.distance import OSA, LCSseq

# A bit for each letter and digit, and one for each letter that comes again.
_FIRST = {letter: 1 << at for at, letter in enumerate(ascii_lowercase + digits)}
_AGAIN = {letter: 1 << at for at, letter in enumerate(ascii_lowercase, len(_FIRST))}


class LetterSets:
    """Of lower-case ASCII spellings. Only the few that pass are compared letter by letter."""

    def __init__(self, spellings: Sequence[str]) -> None:
        self._spellings = spellings
        self._lengths = np.fromiter(map(len, spellings), np.int16, len(spellings))
        self._sets = np.zeros(len(spellings), np.uint64)
        letters = np.frombuffer("".join(spellings).encode("ascii", "replace"), np.uint8)
        rows = np.arange(len(spellings), dtype=np.int32).repeat(self._lengths)
        self._missing = lru_cache(maxsize=1)(self._count_missing)  # asked for in several ways
        for letter, bit in _FIRST.items():
            having = rows[letters == ord(letter)]
            self._sets[having] |= np.uint64(bit)
            self._sets[having[1:][np.diff(having) == 0]] |= np.uint64(_AGAIN.get(letter, 0))

    def near(self, typed: str, edits: int) -> list[tuple[int, int]]:
        """The spellings that are at most so many edits away, in order, each with how many."""
        missing = self._missing(typed)
        rows = (missing <= edits).nonzero()[0]
        longer = self._lengths[rows] - len(typed)
        rows = rows[(longer >= -edits) & (longer + missing[rows] <= edits)].tolist()
        spellings = [self._spellings[row] for row in rows]
        found = process.extract(
            typed, spellings, scorer=OSA.distance, score_cutoff=edits, limit=None
        )
        return sorted((rows[at], int(distance)) for _, distance, at in found)

    def longer(self, typed: str, *, lacking: int) -> list[int]:
        """The spellings with the typed letters in order, but for some, and more besides."""
        rows = ((self._missing(typed) <= lacking) & (self._lengths >= len(typed))).nonzero()[0]
        if not len(rows):
            return []
        spellings = [self._spellings[row] for row in rows.tolist()]
        common = process.cdist([typed], spellings, scorer=LCSseq.similarity, dtype=np.int16)[0]
        fitting = (len(typed) - common <= lacking) & (self._lengths[rows] - common > lacking)
        found: list[int] = rows[fitting].tolist()
        return found

    def _count_missing(self, typed: str) -> NDArray[np.uint8]:
        """How many of the typed letters each spelling lacks, at the least."""
        wanted = 0
        for letter in typed:
            bit = _FIRST.get(letter, 0)
            wanted |= _AGAIN.get(letter, 0) if wanted & bit else bit
        missing: NDArray[np.uint8] = np.bitwise_count(np.uint64(wanted) & ~self._sets)
        return missing
