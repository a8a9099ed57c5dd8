"""A generated city ten times the size of york."""

import random
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np

from benchmarks.speed.processes import cold_load
from benchmarks.speed.rows import Row, milliseconds_each
from networks import load_network
from routing import Query, plan

SIDE = 213  # stops along each side of a square grid
STEP_DEGREES = 0.0025  # about 280 m
ROUTES, TRIPS_EACH_WAY, CALLS = 1250, 38, 38
SHAPE_POINTS_A_HOP = 17
QUERIES = 400


def ten_times_york(shared: Path, scratch: Path) -> Iterator[Row]:
    feed = scratch / "generated.zip"
    _write_city(feed)
    (seconds, megabytes), york = (
        cold_load(feed, scratch),
        cold_load(shared / "data/gtfs/york.zip", scratch),
    )
    network, chance = load_network(feed), random.Random(1)
    patterns = network.timetable.patterns[network.timetable.trips["pattern"]]
    stop_times = (patterns["end"] - patterns["start"]).sum()  # like trips share their rows
    size = f"{len(network.stops):,} stops, {stop_times:,} stop times"
    yield Row(
        "Ten times york, load time",
        seconds / york[0],
        "×",
        12,
        f"{seconds:.1f} s against {york[0]:.2f} s; {size}",
    )
    yield Row(
        "Ten times york, peak memory",
        megabytes / york[1],
        "×",
        12,
        f"{megabytes:.0f} MB against {york[1]:.0f} MB",
    )
    served, morning = (
        [place for place in network.places if place.calls],
        datetime(2026, 1, 7, 6, tzinfo=network.zone),
    )
    queries = [
        Query(*chance.sample(served, 2), morning + timedelta(minutes=chance.randrange(840)))
        for _ in range(QUERIES)
    ]
    found = sum(bool(plan(network, query).journeys) for query in queries)
    timings = milliseconds_each(lambda query: plan(network, query), queries)
    detail = f"mean {np.mean(timings):.1f} ms; {found} of {QUERIES} have a journey"
    yield Row("Ten times york, balanced p99", np.percentile(timings, 99), "ms", 100, detail)


def _write_city(path: Path) -> None:
    chance = random.Random(1)
    tables = {
        "agency": ["agency_name,agency_url,agency_timezone", "Grid,https://example.org,UTC"],
        "calendar": [
            "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date",
            "daily,1,1,1,1,1,1,1,20260101,20261231",
        ],
        "stops": ["stop_id,stop_name,stop_lat,stop_lon"],
        "routes": ["route_id,route_short_name,route_type"],
        "trips": ["route_id,service_id,trip_id,shape_id"],
        "stop_times": ["trip_id,arrival_time,departure_time,stop_id,stop_sequence"],
        "shapes": ["shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence"],
    }
    for x, y in np.ndindex(SIDE, SIDE):
        tables["stops"].append(f"{x}_{y},Street {x} / Avenue {y},{_degrees(x, y)}")
    for route in range(ROUTES):
        stride = chance.choice([1, 1, 2, 3, 5])
        course = _course(chance, stride)
        tables["routes"].append(f"{route},{route},3")
        for way, calls in enumerate((course, course[::-1])):
            _add_pattern(
                tables, route, f"{route}_{way}", calls, 40 + 25 * stride, chance.randrange(1680)
            )
    with ZipFile(path, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        for name, rows in tables.items():
            archive.writestr(f"{name}.txt", "\n".join(rows))


def _course(chance: random.Random, stride: int) -> np.ndarray:
    """Across the grid one way or the other, drifting sideways; a long stride is an express."""
    along = chance.randrange(SIDE - stride * (CALLS - 1)) + stride * np.arange(CALLS)
    drift = np.cumsum(chance.choices([-stride, 0, 0, stride], k=CALLS))
    course = np.c_[along, np.clip(chance.randrange(SIDE) + drift, 0, SIDE - 1)]
    return course if chance.random() < 0.5 else course[:, ::-1]


def _add_pattern(
    tables: dict[str, list[str]], route: int, name: str, calls: np.ndarray, hop: int, phase: int
) -> None:
    steps = np.linspace(0, CALLS - 1, SHAPE_POINTS_A_HOP * CALLS)
    points = zip(*(np.interp(steps, range(CALLS), axis).tolist() for axis in calls.T), strict=True)
    tables["shapes"] += [
        f"{name},{_degrees(*point)},{number}" for number, point in enumerate(points)
    ]
    for trip in range(TRIPS_EACH_WAY):
        tables["trips"].append(f"{route},daily,{name}_{trip},{name}")
        for number, (x, y) in enumerate(calls.tolist()):
            time = 5 * 3600 + phase + 1680 * trip + hop * number
            clock = f"{time // 3600:02}:{time // 60 % 60:02}:{time % 60:02}"
            tables["stop_times"].append(f"{name}_{trip},{clock},{clock},{x}_{y},{number}")


def _degrees(x: float, y: float) -> str:
    return f"{10 + y * STEP_DEGREES:.6f},{20 + x * STEP_DEGREES:.6f}"
