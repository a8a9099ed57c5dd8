"""Each trip update's calls as columns, which are several times as quick to read as messages.

Protobuf merges the occurrences of a field that is declared singular, and appends those of one that
is declared repeated. So the same bytes, parsed with `stop_time_update` singular and the fields
inside it repeated, give a list for each field.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

from google.protobuf.descriptor_pb2 import FieldDescriptorProto as Field
from google.protobuf.descriptor_pb2 import FileDescriptorProto
from google.protobuf.descriptor_pool import DescriptorPool
from google.protobuf.message_factory import GetMessageClass
from google.transit.gtfs_realtime_pb2 import DESCRIPTOR


class CallColumns(NamedTuple):
    """A call that lacks a field leaves no gap, so only a list as long as the calls is aligned."""

    sequences: list[int]
    stop_ids: list[str]
    arrivals: list[int]  # POSIX times
    departures: list[int]


def read_columns(data: bytes) -> Iterator[CallColumns | None]:
    """For each trip update of a FeedMessage that is not deleted."""
    return (
        _columns(entity.trip_update.stop_time_update)
        for entity in _COLUMNAR.FromString(data).entity
        if entity.HasField("trip_update") and not entity.is_deleted
    )


def _columns(calls: Any) -> CallColumns | None:
    """None if some call is skipped, has no data or is otherwise changed."""
    if any(calls.schedule_relationship[:]) or calls.HasField("stop_time_properties"):
        return None
    return CallColumns(
        calls.stop_sequence[:], calls.stop_id[:], calls.arrival.time[:], calls.departure.time[:]
    )


def _columnar_message() -> Any:
    schema = FileDescriptorProto.FromString(DESCRIPTOR.serialized_pb)
    update = next(each for each in schema.message_type if each.name == "TripUpdate")
    for message in (update, *update.nested_type):
        for field in message.field:
            if field.name == "stop_time_update":
                field.label = Field.LABEL_OPTIONAL
            elif field.name in ("stop_sequence", "stop_id", "schedule_relationship", "time"):
                field.label = Field.LABEL_REPEATED
                field.ClearField("default_value")
    pool = DescriptorPool()
    pool.Add(schema)
    return GetMessageClass(pool.FindMessageTypeByName(f"{schema.package}.FeedMessage"))


_COLUMNAR = _columnar_message()
