"""agency.txt: who runs the feed, and by which clock."""

from typing import NamedTuple

from networks.errors import NetworkError
from networks.gtfs.tables import FeedFiles
from networks.gtfs.tables.values import one_line
from networks.zones import known_zone


class Agencies(NamedTuple):
    name: str
    timezone: str
    sole_id: str  # what a route that names no agency belongs to


def read_agencies(files: FeedFiles) -> Agencies:
    table = files.require("agency.txt", ["agency_timezone"], ["agency_id", "agency_name"])
    zones = list(dict.fromkeys(filter(None, table.texts("agency_timezone"))))
    if not zones:
        raise NetworkError("agency.txt gives no agency_timezone")
    try:
        timezone = known_zone(zones[0])
    except ValueError as error:
        raise NetworkError(f"agency.txt: {error}") from None
    if len(zones) > 1:
        files.report.warn(f"agency.txt gives several time zones; all times are read in {timezone}")
    sole_id = table.cell(0, "agency_id") if len(table) == 1 else ""
    return Agencies(one_line(table.cell(0, "agency_name")), timezone, sole_id)
