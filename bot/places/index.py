"""Finds stops, sites and lines by what riders type."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from bot.places.lines import LineNames
from bot.places.matches import Match, Matches
from bot.places.namesakes import Namesakes
from bot.places.ranking import Ranking, stops_and_sites
from bot.places.scoring import scale
from bot.places.search import NameSearch
from bot.places.spans import Bases, Span, SpanFinder
from bot.places.spelling.folding import words
from bot.places.suggestions import suggested
from bot.places.table import Table, cached_table
from routing import Network, Place, Point
from routing.model.entities import Site

ID_PREFIX = "id:"
MAX_NAME_LENGTH = 200
_SIDES = {"north", "south", "east", "west"}


class NameIndex:
    """Each part is built when first needed. Threads may share an index."""

    def __init__(self, network: Network, cache_folder: Path | None = None) -> None:
        self.network = network
        self._cache_folder = cache_folder
        self._sites = None
        if len(network.gazetteer.sites):
            from bot.places.sites import SiteIndex  # its patterns are slow to compile

            self._sites = SiteIndex(network.gazetteer, cache_folder)

    def match(
        self,
        text: str,
        *,
        near: Point | None = None,
        limit: int = 5,
        runners_up: bool = True,
        sites: bool = True,
    ) -> Matches:
        """`near` is where the rider is: it breaks ties, and may choose among namesakes.

        Without `runners_up`, a name typed as it stands is not compared with the others.
        Without `sites`, only stops are found.
        """
        text = text.strip()
        if text.startswith(ID_PREFIX):
            places = self.network.places_with_stop_id(text.removeprefix(ID_PREFIX).strip())
            matches = tuple(Match(place, scale.EXACT) for place in places[:limit])
            return Matches(len(places) == 1, matches)
        if not 0 < len(text) <= MAX_NAME_LENGTH:
            return Matches()
        as_typed = {} if runners_up else self._search.literal_hits(text)
        # With no tie to break, measuring to every place would only take time.
        prior = self._ranking.prior(None if len(as_typed) == 1 else near)
        stops = self._ranking.rank(as_typed or self._search.hits(text, prior), prior, near, limit)
        if stops.sure and stops.score <= scale.PARTIAL and _is_one_side(stops.matches[0], text):
            stops = replace(stops, sure=False)
        is_a_stop = bool(as_typed) and not stops.matches[0].alias
        if is_a_stop or not (sites and self._sites):
            return stops
        return stops_and_sites(stops, self._sites.match(text, near, limit), limit)

    def suggest(self, text: str, limit: int = 5) -> Matches:
        """Long shots for a text that `match` finds nothing for: by initials, or by sound."""
        places = suggested(self.network.places, text[:MAX_NAME_LENGTH], limit)
        return Matches(False, tuple(Match(place, scale.LEAST) for place in places))

    def site_spans(self, text: str, bases: Bases, may_be_typo: Callable[[str], bool]) -> list[Span]:
        """Where a sentence spells a landmark, a street or an address, with any town after it."""
        return [*self._sites.spans(text, bases, may_be_typo)] if self._sites else []

    def site_at(self, point: Point) -> Site | None:
        """What a location can be called: the landmark, house, street or district that is there."""
        return self._sites.site_at(point) if self._sites else None

    @property
    def has_map(self) -> bool:
        """Whether streets and addresses can be found at all."""
        return bool(self.network.gazetteer.sites["is_street"].any())

    def knows(self, text: str) -> bool:
        """Whether the text is a stop's name or code. Hundreds of times quicker than `match`."""
        return bool(self._search.named(text))

    def lines(self, text: str) -> list[int]:
        """The indices of the lines that the text names: "12", "line 4", "1号线"."""
        return self._line_names.find(text) if len(text) <= MAX_NAME_LENGTH else []

    def distinguish(self, place: Place | Site) -> str:
        """What tells a stop from its namesakes, if it has any, or a site from others: its town."""
        if isinstance(place, Site):
            is_unclear = self._sites and self._sites.has_namesake_in_town(place)
            stops = self.network.nearby(place.point, metres=2000, limit=1) if is_unclear else []
            return " · ".join(filter(None, [place.town, *(stop.name for stop, _ in stops)]))
        return self._namesakes.distinguish(place)

    def prepare(self) -> None:
        """Builds everything now, so that a service's first rider does not wait for it."""
        self.match("проспект prospect")
        self.lines("1")
        _ = self._namesakes, self.spans
        if self._sites:
            self._sites.prepare()

    @cached_property
    def spans(self) -> SpanFinder:
        """Finds the stops' names within a sentence."""
        return SpanFinder(self._table)

    @cached_property
    def _table(self) -> Table:
        return cached_table(self.network.places, self._cache_folder)

    @cached_property
    def _search(self) -> NameSearch:
        return NameSearch(self._table, self.network.places, self.network.stops)

    @cached_property
    def _ranking(self) -> Ranking:
        return Ranking(self.network.places, self.network.settings.walk_metres)

    @cached_property
    def _line_names(self) -> LineNames:
        return LineNames(self.network.lines)

    @cached_property
    def _namesakes(self) -> Namesakes:
        return Namesakes(self.network)


def _is_one_side(match: Match, text: str) -> bool:
    """Central Park North is at one end of Central Park, which may be far from where is meant."""
    if match.place.name.isalpha():  # one word
        return False
    typed, name = words(text), words(match.place.name)
    rest = name[len(typed) :]
    return not match.alias and name[: len(typed)] == typed and not _SIDES.isdisjoint(rest[:1])
