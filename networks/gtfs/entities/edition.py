"""feed_info.txt: which edition this is, and the days for which its publisher vouches."""

from collections.abc import Sequence
from datetime import date

from networks.gtfs.tables import FeedFiles
from networks.gtfs.tables.values import one_line, parse_date
from routing.model.calendar import Service

_COLUMNS = ("feed_publisher_name", "feed_version", "feed_start_date", "feed_end_date")


def report_edition(files: FeedFiles, services: Sequence[Service]) -> None:
    """Trips outside those days still run: the reference calls them only less authoritative."""
    table = files.table("feed_info.txt", [], _COLUMNS)
    if not len(table):
        return
    publisher, version, start, end = (one_line(table.cell(0, column)) for column in _COLUMNS)
    if version:
        files.report.read(f'version "{version}"' + (f" from {publisher}" if publisher else ""))
    days = [day for each in services for day in each.added]
    days += [day for each in services if each.weekdays for day in (each.first, each.last)]
    first, last = parse_date(start) or date.min, parse_date(end) or date.max
    limits = [f"from {first}"] if min(days) < first else []
    limits += [f"until {last}"] if max(days) > last else []
    if limits:
        files.report.assumed(
            f"feed_info.txt vouches for the timetable only {' '.join(limits)}; "
            "its calendars are followed on the other days too"
        )
