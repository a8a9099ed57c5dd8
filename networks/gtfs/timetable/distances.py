"""How far along its trip each call is."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from networks.report import Report
from routing.model.entities import Stop
from routing.model.feed import Ints
from routing.model.geography import EARTH_RADIUS_METRES, in_space

Floats = NDArray[np.float64]

_UNITS = {"feet": 0.3048, "metres": 1.0, "kilometres": 1000.0, "miles": 1609.344}
_LEAST_DETOUR = 0.9  # roads are no shorter than straight lines, but stops stand beside them
_USUAL_DETOUR = 1.7  # the most that a whole feed shows
_MOST_DETOUR = 4  # of a single trip
_CALLS_AT_ONCE = 1 << 15  # so that the work stays in the processor's cache
_LONGEST = 1e9  # in any unit; more would cost the other trips their precision


class Distances(NamedTuple):
    metres: Floats  # NaN where unknown
    along: Floats  # in any unit, good for interpolating within a trip


def measure(
    stops: Sequence[Stop], stop: Ints, given: Floats | None, first_call: Ints, report: Report
) -> Distances:
    """By shape_dist_traveled where a trip has it throughout, else by straight lines."""
    starts, counts = first_call[:-1], np.diff(first_call)
    straight = _straight_hops(stops, stop, starts)
    if given is None:
        return Distances(*[_running_total(straight, first_call)] * 2)
    stated = _stated_hops(given, starts)
    straight_total, stated_total = (
        np.add.reduceat(straight, starts),
        np.add.reduceat(stated, starts),
    )
    is_stated = stated_total > 0
    along = np.where(np.repeat(is_stated, counts), stated, straight)
    comparable = is_stated & (straight_total > 0)
    hops = straight
    if comparable.any():
        ratios = straight_total[comparable] / stated_total[comparable]
        unit = _infer_unit(float(np.median(ratios)), report)
        length = stated_total * unit
        absurd = (length < straight_total * _LEAST_DETOUR) | (
            length > straight_total * _MOST_DETOUR
        )
        hops = np.where(np.repeat(is_stated & ~absurd, counts), stated * unit, straight)
    return Distances(_running_total(hops, first_call), _running_total(along, first_call))


def _straight_hops(stops: Sequence[Stop], stop: Ints, starts: Ints) -> Floats:
    """The metres from the call before."""
    points = np.array([each.point or (np.nan, np.nan) for each in stops])
    axes, diameter = np.ascontiguousarray(in_space(points).T), 2 * EARTH_RADIUS_METRES
    hops = np.zeros(len(stop))
    for first in range(1, len(stop), _CALLS_AT_ONCE):
        calls = stop[first - 1 : first + _CALLS_AT_ONCE].astype(np.intp)
        # By the chord, which spares most of the trigonometry.
        chords = np.sqrt(sum(np.square(np.diff(axis.take(calls))) for axis in axes))
        arcs = diameter * np.arcsin(np.minimum(chords / diameter, 1))
        hops[first : first + _CALLS_AT_ONCE] = arcs
    hops[starts] = 0
    return hops


def _stated_hops(given: Floats, starts: Ints) -> Floats:
    given = np.where(np.abs(given) < _LONGEST, given, np.nan).round(6)
    given[starts] = np.nan_to_num(given[starts])  # many feeds leave the first one blank
    hops = np.diff(given, prepend=0)
    hops[starts] = 0
    return np.where(hops >= 0, hops, np.nan)


def _infer_unit(straight_metres_per_unit: float, report: Report) -> float:
    """GTFS fixes no unit, so it is told from the stops' positions."""
    for name, metres in _UNITS.items():
        if _LEAST_DETOUR <= metres / straight_metres_per_unit <= _USUAL_DETOUR:
            report.assumed(f"shape_dist_traveled is in {name}, judging by the stops' positions")
            return metres
    report.assumed("shape_dist_traveled is in no usual unit, and is scaled to the stops' positions")
    return straight_metres_per_unit


def _running_total(hops: Floats, first_call: Ints) -> Floats:
    """From each trip's start; NaN throughout a trip with an unknown hop."""
    starts, counts = first_call[:-1], np.diff(first_call)
    has_gaps = np.isnan(np.add.reduceat(hops, starts))
    total = np.nancumsum(hops) if has_gaps.any() else np.cumsum(hops)
    total -= np.repeat(np.where(has_gaps, np.nan, total[starts]), counts)
    return total
