"""Finds landmarks, streets, crossings and addresses in a network's gazetteer."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bot.places.addresses import (
    address_name,
    street_and_number,
    two_streets,
    with_number,
    without_extras,
)
from bot.places.houses import Houses, Indices, point_of
from bot.places.matches import Match, Matches
from bot.places.ranking import FAME_BONUS, distance_cost, rank_sites
from bot.places.scoring import scale
from bot.places.site_names import ScoredSites, SiteNames
from bot.places.spans import Bases, Fit, Span
from bot.places.spelling.folding import literal
from bot.places.towns import Town, Towns
from routing import Point
from routing.model.entities import Kind, Site
from routing.model.geography import METRES_A_DEGREE, metres_between
from routing.network.arrays import Records, ranges
from routing.network.gazetteer import DISTRICT_METRES, Gazetteer

_NUMBER_UNKNOWN = 5.0  # more than the margin, so that the street which has the number wins
_KIND_ADDED = 2.0  # "Hotel Adler" for the hotel that is called Adler
_CONSIDERED = 12  # of one reading's sites
# How close something must be to lend a location its name.
_AT_LANDMARK_METRES, _AT_HOUSE_METRES, _ON_STREET_METRES = 30, 60, 120


class _Reading(NamedTuple):
    """One way to take a text: a name, and the towns that were named beside it."""

    name: str
    towns: tuple[Town, ...]
    near: Point | None
    is_exact: bool  # no name that merely resembles it is tried


class SiteIndex:
    """Each part is built when first needed. Threads may share an index."""

    def __init__(self, gazetteer: Gazetteer, cache_folder: Path | None = None) -> None:
        self._gazetteer = gazetteer
        self._cache_folder = cache_folder

    def match(self, text: str, near: Point | None, limit: int) -> Matches:
        splits = self._towns.splits(without_extras(text))
        if splits[0][0] != text:
            splits.insert(0, (text, ()))
        found: list[Match] = []
        for is_exact in (True, False):
            for name, towns in reversed(splits):
                found += self._found_by(_Reading(name, towns, near, is_exact))
                if not is_exact and _has_a_house(found):
                    break
            if any(match.score >= scale.PLAIN - _NUMBER_UNKNOWN for match in found):
                break
        return rank_sites(found, near, limit)

    def spans(self, text: str, bases: Bases, may_be_typo: Callable[[str], bool]) -> Iterator[Span]:
        """Among so many names one word is chance, unless it is well known or has a number."""
        for names, typos in ((self._landmarks, None), (self._streets, may_be_typo)):
            for start, end, fit, _ in names.spans.find(text, bases, typos) if names.names else ():
                extents = with_number(text, start, end) if names is self._streets else []
                follows_a_number = any(first < start for first, _ in extents)
                is_telling = extents or (
                    fit is not Fit.MISSPELT and names.is_telling(text[start:end])
                )
                extents += [(start, end)] * bool(is_telling and not follows_a_number)
                for first, last in extents:
                    # With nothing between them, "Schaan Vaduz" is two places.
                    has_town = names is self._streets or text.startswith((",", " in "), last)
                    ends = (last, has_town and self._towns.end_of_town(text, last))
                    yield from (Span(first, each, fit, ()) for each in ends if each)

    def has_namesake_in_town(self, site: Site) -> bool:
        if site.kind is Kind.ADDRESS:
            found = (match.place for match in self.match(site.name, site.point, 5).matches)
            twins = (each for each in found if isinstance(each, Site) and each.town == site.town)
            return sum(each.name == site.name for each in twins) > 1
        names = self._landmarks if site.kind is Kind.LANDMARK else self._streets
        towns = self._gazetteer.sites["town"][np.unique(names.spelt(site.name).sites)]
        return sum(self._texts[town] == site.town for town in towns.tolist()) > 1

    def site_at(self, point: Point) -> Site | None:
        """A landmark, a house, a street or a district: the first of these that is close enough."""
        gazetteer = self._gazetteer
        radii = self._radii[gazetteer.sites["category"]]
        landmarks = np.flatnonzero(~gazetteer.sites["is_street"] & (radii == 0))
        if (at := _nearest(gazetteer.sites[landmarks], point, _AT_LANDMARK_METRES)) is not None:
            return self._site(landmarks[at])
        if (at := _nearest(gazetteer.houses, point, _AT_HOUSE_METRES)) is not None:
            return self._address(at)
        if (at := _nearest(gazetteer.waypoints, point, _ON_STREET_METRES)) is not None:
            return self._site(gazetteer.waypoints["street"][at], point_of(gazetteer.waypoints[at]))
        districts = np.flatnonzero(radii)
        centres = gazetteer.sites[districts]
        remoteness = metres_between(*point, centres["lat"], centres["lon"]) / radii[districts]
        return self._site(districts[remoteness.argmin()]) if (remoteness < 1).any() else None

    def prepare(self) -> None:
        self.match("проспект prospect 1", None, 1)
        _ = self._houses, self._other_names, self._landmarks.spans, self._streets.spans

    def _found_by(self, reading: _Reading) -> Iterator[Match]:
        addresses = [
            match
            for street, number in street_and_number(reading.name)
            for match in self._addresses(reading._replace(name=street), number)
        ]
        yield from addresses
        if _has_a_house(addresses) and not reading.is_exact:
            return
        is_a_kind = not reading.is_exact and literal(reading.name) in self._categories
        for names in (self._landmarks, self._streets):
            sites, scores = self._look_up(names, reading)
            # "Museum" does not mean the one that happens to have the word in its name.
            scores = np.minimum(scores, scale.GUESS) if is_a_kind else scores
            yield from self._matches(ScoredSites(sites, scores), reading.near)
        yield from self._of_a_kind(reading)
        for one, other in two_streets(reading.name):
            yield from self._crossings(reading._replace(name=one), reading._replace(name=other))

    def _look_up(
        self, names: SiteNames, reading: _Reading, *, is_corroborated: bool = False
    ) -> ScoredSites:
        if reading.is_exact:
            found = names.spelt(reading.name)
        else:
            found = names.resembling(reading.name, is_corroborated=is_corroborated)
        return self._within(found, reading.towns)

    def _within(self, found: ScoredSites, towns: Sequence[Town]) -> ScoredSites:
        if not (towns and len(found.sites)):
            return found
        sites = self._gazetteer.sites[found.sites]
        costs = np.max([self._towns.cost(town, sites) for town in towns], axis=0)
        return found._replace(scores=found.scores - costs)

    def _addresses(self, street: _Reading, number: str) -> Iterator[Match]:
        streets, scores = self._look_up(self._streets, street, is_corroborated=True)
        if not len(streets):
            return
        houses, at_street = self._houses.numbered(streets, number)
        for at in self._likeliest(ScoredSites(streets[at_street], scores[at_street]), street.near):
            yield Match(self._address(houses[at]), scores[at_street[at]])
        scores = scores - _NUMBER_UNKNOWN
        scores[at_street] = 0
        for at in self._likeliest(ScoredSites(streets, scores), street.near):
            site = self._site(streets[at], self._houses.estimate(streets[at], number))
            yield Match(site, scores[at], missing_number=number)

    def _crossings(self, one: _Reading, other: _Reading) -> Iterator[Match]:
        crossings = self._gazetteer.crossings
        streets, scores = self._look_up(self._streets, one, is_corroborated=True)
        if not (len(streets) and len(crossings)):
            return
        crossed = np.zeros(len(self._gazetteer.sites))
        np.maximum.at(crossed, *self._look_up(self._streets, other, is_corroborated=True))
        starts, ends = (np.searchsorted(self._crossing_streets, streets + n) for n in (0, 1))
        rows = crossings[ranges(starts, ends - starts)]
        scores = np.minimum(np.repeat(scores, ends - starts), crossed[rows["other"]])
        for at in self._likeliest(ScoredSites(rows["street"], scores), one.near):
            first, second = (self._site(rows[end][at]) for end in ("street", "other"))
            name, point = f"{first.name} & {second.name}", point_of(rows[at])
            site = Site(name=name, names=(name,), kind=first.kind, point=point, town=first.town)
            yield Match(site, scores[at])

    def _of_a_kind(self, reading: _Reading) -> Iterator[Match]:
        """A bare "hospital" offers those that there are; "Hotel Adler" is the hotel Adler."""
        sites, typed = self._gazetteer.sites, reading.name.split()
        if not reading.is_exact and (kind := self._categories.get(literal(reading.name))):
            all_of_them = np.flatnonzero(sites["category"] == kind)
            found = ScoredSites(all_of_them, np.full(len(all_of_them), scale.GUESS))
            yield from self._matches(self._within(found, reading.towns), reading.near)
        for word, rest in [(typed[0], typed[1:]), (typed[-1], typed[:-1])] if typed[1:] else ():
            if kind := self._categories.get(literal(word)):
                named, scores = self._look_up(
                    self._landmarks, reading._replace(name=" ".join(rest))
                )
                fitting = sites["category"][named] == kind
                found = ScoredSites(named[fitting], scores[fitting] - _KIND_ADDED)
                yield from self._matches(found, reading.near)

    def _matches(self, found: ScoredSites, near: Point | None) -> Iterator[Match]:
        for at in self._likeliest(found, near):
            yield Match(self._site(found.sites[at]), found.scores[at])

    def _likeliest(self, found: ScoredSites, near: Point | None) -> list[int]:
        if not len(found.sites):
            return []
        sites = self._gazetteer.sites[found.sites]
        rank_score = found.scores + FAME_BONUS * sites["fame"]
        if near:
            rank_score -= distance_cost(metres_between(*near, sites["lat"], sites["lon"]))
        order = np.argsort(-rank_score, kind="stable")[:_CONSIDERED]
        return [at for at in order.tolist() if found.scores[at] > scale.LEAST]

    def _site(self, index: int, point: Point | None = None) -> Site:
        row, texts = self._gazetteer.sites[index], self._texts
        others = self._other_names.get(index, ())
        return Site(
            name=texts[row["name"]],
            kind=Kind.STREET if row["is_street"] else Kind.LANDMARK,
            point=point or point_of(row),
            town=texts[row["town"]] if row["town"] != row["name"] else "",
            category=texts[row["category"]],
            names=tuple(dict.fromkeys(texts[at] for at in (row["name"], *(n for n, _ in others)))),
            translations={texts[language]: texts[name] for name, language in others if language},
            fame=float(row["fame"]),
        )

    def _address(self, index: int) -> Site:
        house = self._gazetteer.houses[index]
        street, number = self._site(house["street"]), self._texts[house["number"]]
        name = address_name(street.name, number)
        return Site(
            name=name,
            kind=Kind.ADDRESS,
            point=point_of(house),
            town=street.town,
            names=(name,),
            translations={tag: address_name(n, number) for tag, n in street.translations.items()},
            fame=street.fame,
        )

    @cached_property
    def _texts(self) -> list[str]:
        return self._gazetteer.texts()

    @cached_property
    def _landmarks(self) -> SiteNames:
        return SiteNames(self._gazetteer, self._texts, self._cache_folder, streets=False)

    @cached_property
    def _streets(self) -> SiteNames:
        return SiteNames(self._gazetteer, self._texts, self._cache_folder, streets=True)

    @cached_property
    def _towns(self) -> Towns:
        return Towns(self._gazetteer, self._texts)

    @cached_property
    def _houses(self) -> Houses:
        return Houses(self._gazetteer.houses, len(self._gazetteer.sites), self._texts)

    @cached_property
    def _crossing_streets(self) -> Indices:
        """Apart from their table, as searching a column of one copies it each time."""
        return self._gazetteer.crossings["street"].astype(np.intp)

    @cached_property
    def _other_names(self) -> dict[int, list[tuple[int, int]]]:
        by_site = defaultdict(list)
        for site, name, language in self._gazetteer.other_names.tolist():
            by_site[site].append((name, language))
        return by_site

    @cached_property
    def _categories(self) -> dict[str, int]:
        used = np.unique(self._gazetteer.sites["category"]).tolist()
        return {literal(self._texts[category]): category for category in used}

    @cached_property
    def _radii(self) -> NDArray[np.float64]:
        return np.array([DISTRICT_METRES.get(text, 0) for text in self._texts], np.float64)


def _has_a_house(found: Sequence[Match]) -> bool:
    """If so, the slower readings are not worth trying."""
    likely = (match.place for match in found if match.score >= scale.GUESS - 1)
    return any(isinstance(site, Site) and site.kind is Kind.ADDRESS for site in likely)


def _nearest(rows: Records, point: Point, metres: float) -> int | None:
    band = np.flatnonzero(abs(rows["lat"] - point.lat) < metres / METRES_A_DEGREE)
    away = metres_between(*point, rows["lat"][band], rows["lon"][band])
    return int(band[away.argmin()]) if (away < metres).any() else None
