"""A location as it is stored: enough to find it again after the network has changed."""

from collections.abc import Collection
from typing import Self

from pydantic import BaseModel, Field

from bot.places.matches import Match
from routing import Network, Place, Point
from routing.model.entities import Kind, Site

__all__ = ["SAME_SPOT_METRES", "GoneError", "Kind", "Location"]

SAME_SPOT_METRES = 60  # a stop this close is the same one, whatever it is now called
NAMESAKE_METRES = 1000  # a stop of the same name any further off is another one
_IDS_KEPT = 4


class GoneError(Exception):
    """A stored stop or city is no longer there."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.name = name


class Location(BaseModel, frozen=True):
    """Somewhere a journey can start or end. All but a stop are points to the router."""

    name: str = ""
    # Format 1 stored no kind: it had stops, and points with no name.
    kind: Kind = Field(default_factory=lambda given: Kind.STOP if given["name"] else Kind.POINT)
    stop_ids: tuple[str, ...] = ()
    point: Point | None = None
    lines: tuple[str, ...] = ()  # tell namesakes apart where there are no coordinates
    one_stop: bool = False  # a single platform, not its whole place
    label: str = ""  # the rider's own name for it, or a venue's: never for a group's eyes
    town: str = ""
    translations: tuple[tuple[str, str], ...] = ()  # a stop's are looked up afresh
    missing_number: str = ""  # of an address whose street alone was found

    @classmethod
    def at(cls, point: Point, label: str = "") -> Self:
        return cls(kind=Kind.POINT, point=point, label=label)

    @classmethod
    def of(cls, network: Network, place: Place | Point, label: str = "") -> Self:
        if isinstance(place, Point):
            return cls.at(place, label)
        return cls(
            kind=Kind.STOP,
            name=place.name,
            stop_ids=tuple(network.stops[stop].id for stop in place.stops[:_IDS_KEPT]),
            point=place.point,
            lines=() if place.point else tuple(sorted(_line_names(network, place))),
            one_stop=len(place.stops) < len(_whole(network, place).stops),
            label=label,
        )

    @classmethod
    def of_stop(cls, network: Network, stop: int) -> Self:
        """The place that a stop belongs to."""
        return cls.of(network, network.places[network.place_of_stop[stop]])

    @classmethod
    def matched(cls, network: Network, match: Match, languages: Collection[str]) -> Self:
        """A site keeps its name in those `languages`."""
        site = match.place
        if isinstance(site, Place):
            return cls.of(network, site)
        translations = site.translations.items()
        return cls(
            # Its point is as near to the house as can be told, and so is as private.
            kind=Kind.ADDRESS if match.missing_number else site.kind,
            name=site.name,
            point=site.point,
            town=site.town,
            translations=tuple(each for each in translations if each[0][:2] in languages),
            missing_number=match.missing_number,
        )

    @property
    def site(self) -> Site | None:
        if self.kind in (Kind.STOP, Kind.POINT) or self.point is None:
            return None
        names = dict(self.translations)
        return Site(
            name=self.name, kind=self.kind, point=self.point, town=self.town, translations=names
        )

    @property
    def is_private(self) -> bool:
        """Whether it tells where someone lives or stands, so that only they may see it."""
        return bool(self.label) or self.kind in (Kind.ADDRESS, Kind.POINT)

    @property
    def is_stop(self) -> bool:
        return self.kind is Kind.STOP

    def is_at(self, other: "Location") -> bool:
        """Whatever each is labelled."""
        return (self.name, self.point) == (other.name, other.point)

    def resolve(self, network: Network) -> Place | Point:
        """Raises GoneError."""
        if self.point and not self.is_stop:
            return self.point
        place = self._by_id(network) or self._by_name(network) or self._by_position(network)
        if place is None:
            raise GoneError(self.name)
        return place

    def _by_id(self, network: Network) -> Place | None:
        # An id alone proves nothing: a new feed may give it to a stop across town.
        find = network.places_with_stop_id if self.one_stop else network.whole_places_with_stop_id
        for stop_id in self.stop_ids:
            for place in find(stop_id):
                if self._is_namesake_nearby(place):
                    return place
        return None

    def _by_name(self, network: Network) -> Place | None:
        def remoteness(place: Place) -> tuple[float, int]:
            return self._metres_to(place), -len(_line_names(network, place) & set(self.lines))

        return min(filter(self._is_namesake_nearby, network.places), key=remoteness, default=None)

    def _by_position(self, network: Network) -> Place | None:
        found = network.nearby(self.point, metres=SAME_SPOT_METRES, limit=1) if self.point else []
        return found[0][0] if found else None

    def _is_namesake_nearby(self, place: Place) -> bool:
        named = self.name == place.name or self.name in place.names or self.name in place.aliases
        return named and self._metres_to(place) <= NAMESAKE_METRES

    def _metres_to(self, place: Place) -> float:
        has_moved = self.point != place.point
        return self.point.metres_to(place.point) if has_moved and self.point and place.point else 0


def _whole(network: Network, place: Place) -> Place:
    return network.places[int(network.place_of_stop[place.stops[0]])]


def _line_names(network: Network, place: Place) -> set[str]:
    return {network.lines[line].name for line in place.lines}
