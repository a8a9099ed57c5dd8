"""The search alone, from a parsed query to the finished journey."""

import json
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import datetime
from functools import partial
from pathlib import Path
from statistics import fmean, median

from benchmarks.speed.rival import WALK_METRES, Nigiri, trimmed_copy
from benchmarks.speed.rows import Row, milliseconds_each
from networks import load_network
from routing import Network, Preference, Query, plan

PASSES = 5
THREAD_TURNS = 25
TARGETS = {Preference.FAST: 0.15, Preference.BALANCED: 0.5}


def against_nigiri(shared: Path, scratch: Path) -> Iterator[Row]:
    for name in ("york", "kaunas"):
        network, queries = _cases(shared, scratch, name)
        nigiri = Nigiri(trimmed_copy(shared / f"data/gtfs/{name}.zip", scratch), network.coverage)
        theirs = [
            nigiri.query(
                *(network.stops[end.stops[0]].id for end in (query.origin, query.destination)),
                network.localise(query.time).timestamp(),
            )
            for query in queries
        ]
        work = {"nigiri": (nigiri.route, theirs)} | {
            prefer: (partial(plan, network), [replace(query, prefer=prefer) for query in queries])
            for prefer in TARGETS
        }
        # Taking turns evens out the machine's moods; the first pass warms both up and is dropped.
        passes = [
            {who: fmean(milliseconds_each(*job)) for who, job in work.items()}
            for _ in range(PASSES + 1)
        ]
        means = {who: fmean(one[who] for one in passes[1:]) for who in work}
        for prefer, target in TARGETS.items():
            detail = f"{means[prefer]:.2f} ms against {means['nigiri']:.2f} ms"
            if prefer == Preference.FAST:
                detail += f"; {_agreement(network, nigiri, work[prefer][1], theirs)}"
            yield Row(f"{prefer}, {name}", means[prefer] / means["nigiri"], "×", target, detail)


def two_threads(shared: Path, scratch: Path) -> Iterator[Row]:
    network, queries = _cases(shared, scratch, "york")

    def work(_: int) -> None:
        for query in queries * 3:
            plan(network, query)

    def rate(threads: int) -> float:
        began = time.perf_counter()
        with ThreadPoolExecutor(threads) as pool:
            list(pool.map(work, range(threads)))
        return threads * 3 * len(queries) / (time.perf_counter() - began)

    work(0)
    # Short turns, as a shared machine's speed drifts from one second to the next.
    turns = [(rate(1), rate(2)) for _ in range(THREAD_TURNS)]
    one, two = map(median, zip(*turns, strict=True))
    detail = f"{two:.0f} against {one:.0f} balanced plans a second"
    yield Row(
        "Two search threads, york",
        median(two / one for one, two in turns),
        "×",
        1.7,
        detail,
        at_least=True,
    )


def _cases(shared: Path, scratch: Path, name: str) -> tuple[Network, list[Query]]:
    manifest = scratch / f"{name}.toml"
    feed = json.dumps(str(shared / f"data/gtfs/{name}.zip"))
    manifest.write_text(f"walk_metres = {WALK_METRES}\n[[source]]\npath = {feed}\n")
    network = load_network(manifest)
    lines = (shared / f"cases/{name}.jsonl").read_text().splitlines()[1:]
    return network, [
        Query(
            *(
                network.places_with_stop_id(asked[end].removeprefix("id:"))[0]
                for end in ("from", "to")
            ),
            datetime.fromisoformat(asked["depart_at"]),
        )
        for asked in (json.loads(line)["query"] for line in lines)
        if "depart_at" in asked
    ]


def _agreement(network: Network, nigiri: Nigiri, ours: list[Query], theirs: list[object]) -> str:
    """The two time walks differently, so arrivals differ; this shows that both did the work."""
    close = 0
    for query, their_query in zip(ours, theirs, strict=True):
        arrivals = [journey.dest_time * 60 for journey in nigiri.route(their_query)]
        own = plan(network, query).journeys
        close += bool(arrivals and own) and abs(min(arrivals) - own[0].arrival.timestamp()) <= 300
    return f"{close} of {len(ours)} arrivals agree within 5 minutes"
