"""Finds places and lines by what riders type."""

from pathlib import Path

from anyascii import anyascii
from rapidfuzz import fuzz, process

from bot.names.matches import Match, Matches
from routing import Network, Place, Point


class NameIndex:
    def __init__(self, network: Network, cache_folder: Path | None = None) -> None:
        self.network = network
        self._cache_folder = cache_folder
        self._keys = [anyascii(place.name).lower() for place in network.places]

    def match(self, text: str, *, near: Point | None = None, limit: int = 5) -> Matches:
        if text.startswith("id:"):
            places = self.network.places_with_stop_id(text[3:])
            return Matches(len(places) == 1, tuple(Match(place, 100) for place in places))
        key = anyascii(text).lower()
        found = process.extract(key, self._keys, scorer=fuzz.ratio, limit=limit, score_cutoff=70)
        matches = tuple(Match(self.network.places[row], score) for _, score, row in found)
        return Matches(sum(match.score > matches[0].score - 5 for match in matches) == 1, matches)

    def lines(self, text: str) -> list[int]:
        return [i for i, line in enumerate(self.network.lines) if line.name == text]

    def distinguish(self, place: Place) -> str:
        return ", ".join(self.network.lines[line].name for line in place.lines[:3])
