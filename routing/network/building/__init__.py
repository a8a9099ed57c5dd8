"""Feeds in, a compiled network out."""

from collections.abc import Callable, Sequence

import numpy as np

from routing.model.entities import Stop
from routing.model.feed import Feed, Link, Settings
from routing.model.streets import Streets
from routing.network.arrays import Geometry
from routing.network.building.fares import compile_fares
from routing.network.building.footpaths import build_footpaths
from routing.network.building.merged_feed import merge_feeds
from routing.network.building.neighbours import stations
from routing.network.building.overlap import join_feeds
from routing.network.building.patterns import build_timetable, distinct_pairs
from routing.network.building.places import group_places
from routing.network.building.scales import measure_scales
from routing.network.building.transfer_nodes import TransferNodes
from routing.network.building.walks import StopWalks
from routing.network.building.walkways import build_walkways
from routing.network.network import Network, served_stops
from routing.walking.walkways import walking_model

__all__ = ["build_network"]


def build_network(
    feeds: Sequence[Feed],
    settings: Settings,
    links: Sequence[Link] = (),
    streets: Streets | None = None,
    *,
    on_set_aside: Callable[[list[tuple[Stop, int]]], None] | None = None,
) -> Network:
    """`on_set_aside` hears of the junctions that had rules left out, and of how many."""
    feed, ranges = merge_feeds(feeds, settings)
    unknown = (np.nan, np.nan)
    points = np.array([stop.point or unknown for stop in feed.stops], np.float64).reshape(-1, 2)
    feed, ranges, overlap = join_feeds(feed, ranges, [own.fares for own in feeds], points)
    nodes = TransferNodes(feed, settings.change_seconds)
    if nodes.set_aside and on_set_aside:
        on_set_aside([(feed.stops[stop], count) for stop, count in nodes.set_aside.most_common()])
    timetable, has_distances = build_timetable(feed, ranges, nodes, points)
    fares = compile_fares(feeds, ranges, has_distances=has_distances)
    platforms = stations(feed.stops, ranges)
    walkways = build_walkways(
        feed, list(zip(feeds, ranges, strict=True)), platforms, points, timetable
    )
    graph = None
    if streets is not None:
        from routing.network.building.street_graph import build_street_graph

        graph = build_street_graph(streets, np.concatenate([points, walkways.entrance_points]))
    walking = walking_model(points, served_stops(timetable, len(points)), walkways, graph)
    walks = StopWalks(walking, walkways, points, platforms, settings.walk_metres)
    footpaths = build_footpaths(feed, ranges, nodes, walks, links, overlap.first_stops)
    if graph is not None or len(walkways.passages) or walkways.behind_steps.any():
        walkways = walkways._replace(step_free_detours=walks.step_free_detours(footpaths))
    return Network(
        settings=settings,
        stops=feed.stops,
        places=group_places(feed, ranges, points, timetable, overlap.first_stops),
        lines=feed.lines,
        feeds=ranges,
        services=feed.services,
        trip_ids=feed.trips.ids,
        headsigns=feed.headsigns,
        requests=feed.requests,
        headsign_translations=feed.headsign_translations,
        timetable=timetable,
        turnarounds=distinct_pairs(feed.turnarounds),
        footpaths=footpaths,
        walkways=walkways,
        streets=graph,
        overlap=overlap,
        geometry=Geometry(
            points,
            np.cumsum([0, *map(len, feed.shapes)], dtype=np.int32),
            np.concatenate([np.empty((0, 2)), *feed.shapes], dtype=np.float32),
        ),
        fares=fares,
        scales=measure_scales(timetable, fares, has_distances=has_distances),
        has_distances=has_distances,
    )
