"""One GTFS-Realtime message, decoded against a feed."""

from typing import NamedTuple

from google.protobuf.message import DecodeError
from google.transit.gtfs_realtime_pb2 import FeedHeader, FeedMessage

from networks.errors import NetworkError
from networks.realtime.alerts import read_alerts
from networks.realtime.call_columns import read_columns
from networks.realtime.index import FeedIndex
from networks.realtime.trips import read_trip_updates
from routing.model.calendar import DAY
from routing.model.live import Alert, LiveTrip


class Changes(NamedTuple):
    made_at: float  # POSIX seconds
    trips: list[LiveTrip]
    alerts: list[Alert]


def read_message(data: bytes, index: FeedIndex, received_at: float) -> Changes:
    try:
        message, columns = FeedMessage.FromString(data), read_columns(data)
    except DecodeError:
        message, columns = FeedMessage(), iter(())
    if not message.HasField("header"):
        raise NetworkError("it is not a GTFS-Realtime message")
    if message.header.incrementality == FeedHeader.DIFFERENTIAL:
        raise NetworkError("it is DIFFERENTIAL, which GTFS-Realtime leaves unspecified")
    made_at = message.header.timestamp or int(received_at)
    if made_at > received_at + DAY:
        raise NetworkError("its timestamp is in the future")
    entities = [entity for entity in message.entity if not entity.is_deleted]
    updates = [entity.trip_update for entity in entities if entity.HasField("trip_update")]
    alerts = [entity.alert for entity in entities if entity.HasField("alert")]
    return Changes(
        min(made_at, received_at),  # a clock that runs ahead must not keep it fresh for longer
        read_trip_updates(updates, columns, index, made_at),
        read_alerts(alerts, index),
    )
