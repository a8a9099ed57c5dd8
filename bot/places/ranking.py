"""Puts scored stops and sites in order, and decides whether the first needs asking about."""

import heapq
from collections.abc import Mapping, Sequence
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from bot.places.matches import Match, Matches
from bot.places.scoring import scale
from bot.places.search import Hit
from bot.places.spelling.folding import literal
from routing import Place, Point
from routing.model.entities import Kind, Site
from routing.model.geography import metres_between
from routing.network.gazetteer import DISTRICT_METRES, LISTED, NOTABLE

FAME_BONUS = 1.0
_BUSY_BONUS, _NEAR_BONUS = 2.5, 4.0
_FAR_BEHIND = 15
_FAR_BUSIER = 10  # times the calls
_NEAR_METRES = 1500
_ADJACENT_METRES = 150
_NEIGHBOURHOOD_METRES = 500
_SETTLES_WITHIN_METRES = 5000
_FAR_BETTER_KNOWN = 1.5


class Ranking:
    """Of a network's stops."""

    def __init__(self, places: Sequence[Place], walk_metres: int) -> None:
        self._places = places
        self._adjacent_metres = min(_ADJACENT_METRES, walk_metres)
        calls = np.sqrt([place.calls for place in places])
        self._traffic_prior: NDArray[np.float64] = _BUSY_BONUS * (calls / calls.max(initial=1) - 1)
        points = [place.point or (np.nan, np.nan) for place in places]
        self._lat, self._lon = np.array(points, dtype=np.float64).reshape(-1, 2).T

    def prior(self, near: Point | None) -> NDArray[np.float64]:
        """What each place loses, before any text is read, for being quiet or far away."""
        if near is None:
            return self._traffic_prior
        metres = np.nan_to_num(metres_between(*near, self._lat, self._lon), nan=1e7)
        return self._traffic_prior - distance_cost(metres)

    def rank(
        self,
        hits: Mapping[int, Hit],
        prior: NDArray[np.float64],
        near: Point | None,
        limit: int,
    ) -> Matches:
        if not hits:
            return Matches()
        if len(hits) == 1:
            ((place, hit),) = hits.items()
            only = Match(self._places[place], hit.score, hit.alias)
            return Matches(hit.score >= scale.SURE, _with_descending_scores([only]))
        scores = {place: hit.score for place, hit in hits.items()}
        best = max(scores.values())
        # A name typed as it is written has no rivals but its namesakes.
        lowest = best if best >= scale.LITERAL else best - scale.MARGIN + 1e-6
        rivals = self._in_service([place for place, score in scores.items() if score >= lowest])
        if len(rivals) > 1 and best >= scale.PLAIN:
            scores = {place: scores[place] for place in rivals}
        settled = self._nearest_namesake(near, rivals, scores) if near is not None else None

        def rank_score(place: int) -> tuple[bool, bool, float]:
            # Being busy or near never lifts a place from outside the rivals to their head.
            return place == settled, place in rival_set, scores[place] + prior.item(place)

        rival_set = set(rivals)
        contenders = (place for place, score in scores.items() if score > best - _FAR_BEHIND)
        order = heapq.nlargest(max(limit, 1), contenders, key=rank_score)
        sure = best >= scale.SURE and (settled is not None or self._are_adjacent(order[0], rivals))
        sure = sure and not self._has_busier_rival(order[0], scores)
        matches = [Match(self._places[place], scores[place], hits[place].alias) for place in order]
        return Matches(sure, _with_descending_scores(matches))

    def _in_service(self, rivals: list[int]) -> list[int]:
        """Without the disused namesakes of places where something calls."""
        places = self._places
        served = {places[place].name for place in rivals if places[place].lines}
        return [
            place for place in rivals if places[place].lines or places[place].name not in served
        ]

    def _has_busier_rival(self, first: int, scores: Mapping[int, float]) -> bool:
        """A minor stop that fits loosely is a question, if a far busier one fits nearly as well."""
        if scores[first] > scale.PLAIN - scale.MARGIN:
            return False
        least = max(scale.SURE, scores[first] - 2 * scale.MARGIN)
        busy = _FAR_BUSIER * self._places[first].calls
        fitting = (place for place, score in scores.items() if score >= least)
        busier = [place for place in fitting if self._places[place].calls > busy]
        return bool(busier) and not self._are_adjacent(first, busier)

    def _are_adjacent(self, first: int, rivals: list[int]) -> bool:
        """Either way round a crossing, or any bay of a terminal, is not worth a question."""
        if rivals == [first]:
            return True
        metres = self._metres(self._lat[first], self._lon[first], rivals)
        return bool((metres < self._adjacent_metres).all())

    def _nearest_namesake(
        self, near: Point, rivals: list[int], scores: Mapping[int, float]
    ) -> int | None:
        """The one namesake that is close at hand while all the others are far off."""
        if len(rivals) < 2 or len({round(scores[place]) for place in rivals}) > 1:
            return None
        if len({self._places[place].name.casefold() for place in rivals}) > 1:
            return None
        metres = self._metres(*near, rivals)
        nearest, second = np.sort(metres)[:2]
        if _is_far_nearer(nearest, second):
            return rivals[int(np.nanargmin(metres))]
        return None

    def _metres(self, lat: float, lon: float, places: list[int]) -> NDArray[np.float64]:
        return metres_between(lat, lon, self._lat[places], self._lon[places])


def distance_cost(metres: NDArray[np.float64]) -> NDArray[np.float64]:
    return _NEAR_BONUS * metres / (metres + _NEAR_METRES)


def rank_sites(found: Sequence[Match], near: Point | None, limit: int) -> Matches:
    """Well-known and near beat obscure and far."""
    best = max((match.score for match in found), default=0)
    lowest = best - scale.MARGIN + 1e-6
    distinct = {_site(match): match for match in sorted(found, key=lambda match: match.score)}
    sites = [site for site, match in distinct.items() if match.score > best - _FAR_BEHIND]
    if not sites:
        return Matches()
    scores = np.array([distinct[site].score for site in sites])
    rank_score = scores + FAME_BONUS * np.array([site.fame for site in sites])
    if near:
        rank_score -= distance_cost(np.array([near.metres_to(site.point) for site in sites]))
    order: list[Match] = []
    for at in np.lexsort((-rank_score, scores < lowest)).tolist():
        if not any(_are_one(_site(earlier), sites[at]) for earlier in order):
            order.append(distinct[sites[at]])
    first, *others = order
    rivals = [match for match in others if match.score >= lowest]
    sure = first.score >= scale.SURE and all(_outranks(first, rival, near) for rival in rivals)
    if rivals and best >= scale.PLAIN:
        order = [first, *rivals]
    return Matches(bool(sure), _with_descending_scores(order[: max(limit, 1)]))


def stops_and_sites(stops: Matches, sites: Matches, limit: int) -> Matches:
    """A site comes first only if it fits better than every stop, and is not named as one is."""
    if not (stops.matches and sites.matches):
        return stops if stops.matches else sites
    stop, site = stops.matches[0], _site(sites.matches[0])
    own_names = {*map(literal, (*stop.place.names, *stop.place.translations.values()))}
    shares_name = not own_names.isdisjoint(map(literal, site.names))
    # An alias only says which stop serves a landmark; the operator's table says where it is.
    is_listed = bool(stop.alias) and site.fame >= LISTED and sites.score >= stops.score - 1
    stop_is_first = not is_listed and (
        sites.score <= stops.score or (shares_name and stops.score >= sites.score - scale.MARGIN)
    )
    ahead, behind = (stops, sites) if stop_is_first else (sites, stops)
    sure, lead = ahead.sure, ahead.score - behind.score
    is_plain = site.fame >= NOTABLE or site.kind is Kind.ADDRESS
    is_there = stop.place.point and stop.place.point.metres_to(site.point) < _NEIGHBOURHOOD_METRES
    if not (is_listed or is_there) and behind.score >= scale.SURE:
        if not stop_is_first:
            sure &= is_plain and lead >= scale.MARGIN
        elif is_plain and not shares_name and stops.score <= scale.PARTIAL:
            sure &= lead >= scale.MARGIN
    rest = [*ahead.matches[1:], *behind.matches]
    rest.sort(key=lambda match: -match.score)
    least = ahead.score - (scale.MARGIN if ahead.score >= scale.LITERAL and sure else _FAR_BEHIND)
    order = [ahead.matches[0], *(m for m in rest if m.score > least or m in ahead.matches)]
    return Matches(sure, _with_descending_scores(order[: max(limit, 1)]))


def _site(match: Match) -> Site:
    assert isinstance(match.place, Site)
    return match.place


def _are_one(site: Site, other: Site) -> bool:
    """Such as a square that is mapped as a street and as a sight, or a village and its street."""
    if (site.kind, other.kind) == (Kind.ADDRESS, Kind.STREET):
        return site.town == other.town and other.name in site.name
    # A works or a campus has one address for several buildings.
    is_wide = any(
        s.kind is not Kind.LANDMARK or s.category in DISTRICT_METRES for s in (site, other)
    )
    reach = _NEIGHBOURHOOD_METRES if is_wide else _ADJACENT_METRES
    return site.point.metres_to(other.point) < reach and literal(site.name) == literal(other.name)


def _outranks(first: Match, rival: Match, near: Point | None) -> bool:
    site, other = _site(first), _site(rival)
    if site.point.metres_to(other.point) < _ADJACENT_METRES / 2:
        return True
    if first.score < rival.score - 1:
        return False
    metres, other_metres = (near.metres_to(one.point) if near else 0 for one in (site, other))
    if site.fame >= other.fame + _FAR_BETTER_KNOWN:
        return not _is_far_nearer(other_metres, metres)
    is_namesake = literal(site.name) == literal(other.name)
    is_as_known = other.fame < site.fame + _FAR_BETTER_KNOWN
    return is_namesake and is_as_known and _is_far_nearer(metres, other_metres)


def _is_far_nearer(metres: float, other_metres: float) -> bool:
    return metres < _SETTLES_WITHIN_METRES and other_metres > 3 * metres + 500


def _with_descending_scores(order: Sequence[Match]) -> tuple[Match, ...]:
    """Scores are shown in falling order, though a tie-break may have passed a higher one."""
    shown = accumulate((match.score for match in order), min)
    return tuple(
        Match(match.place, round(float(score), 1), match.alias, match.missing_number)
        for match, score in zip(order, shown, strict=True)
    )
