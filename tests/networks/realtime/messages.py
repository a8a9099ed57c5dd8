"""GTFS-Realtime messages written as text, with `@08:05` for a time on the feeds' usual day."""

import re
from datetime import datetime

from google.protobuf import text_format
from google.transit.gtfs_realtime_pb2 import FeedMessage

from tests.networks.gtfs.feeds import DAY


def posix(clock):
    return int(datetime.fromisoformat(f"{DAY}T{clock}+01:00").timestamp())


def message(*entities, at="07:50"):
    text = f'header {{ gtfs_realtime_version: "2.0" timestamp: @{at} }}'
    text += "".join(f'entity {{ id: "{number}" {each} }}' for number, each in enumerate(entities))
    text = re.sub(r"@(\d\d:\d\d)", lambda clock: str(posix(clock[1])), text)
    return text_format.Parse(text, FeedMessage()).SerializeToString()


def update(trip, *stops, more=""):
    calls = "".join(f"stop_time_update {{ {stop} }}" for stop in stops)
    return f"trip_update {{ trip {{ {trip} }} {calls} {more} }}"
