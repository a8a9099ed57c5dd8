"""Times /meet: `python benchmarks/meet.py ../shared/data/gtfs/york.zip 2013-03-27T17:15`."""

import random
import statistics
import time
from datetime import datetime
from typing import Annotated

import typer

from networks import load_network
from routing.planning.meeting import Goal, meeting_places
from routing.planning.planner import warm_up
from routing.planning.reach import reach

TARGET_MS = 200


def main(
    network: str,
    when: Annotated[datetime, typer.Argument(formats=["%Y-%m-%dT%H:%M"])],
    members: int = 10,
    groups: int = 60,
) -> None:
    """Each group starts from random places, the busier the likelier; the goals take turns."""
    city = load_network(network)
    warm_up(city, when)
    chance = random.Random(1)
    busyness = [place.calls for place in city.places]
    timings, answered = [], 0
    cpu_before = time.process_time()
    for number in range(groups):
        starts = chance.choices(city.places, busyness, k=members)
        goal = list(Goal)[number % len(Goal)]
        began = time.perf_counter()
        reaches = [reach(city, start, when) for start in starts]
        answered += bool(
            meeting_places(city, reaches, when.date(), goal=goal, away_from=starts[:2])
        )
        timings.append((time.perf_counter() - began) * 1000)
    cpu = (time.process_time() - cpu_before) * 1000 / groups
    print(
        f"{members} members, {groups} groups ({answered} with a place that all can reach): "
        f"median {statistics.median(timings):.0f} ms, slowest {max(timings):.0f} ms, "
        f"mean CPU time {cpu:.0f} ms, target {TARGET_MS} ms"
    )


if __name__ == "__main__":
    typer.run(main)
