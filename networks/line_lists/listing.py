"""What a line list says, whatever its form. None is what it does not say."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from networks.errors import NetworkError
from networks.limits import MAX_LIST_CALLS, MAX_STOPS_PER_LINE, refuse_past
from networks.manifest import Datum, Source
from networks.report import Doubt, Report
from routing.model.entities import Mode
from routing.model.geography import Point


class Way(Enum):
    UNSTATED = auto()  # both ways, unless the way back is listed too
    BOTH = auto()
    ONE = auto()
    OUT = auto()
    BACK = auto()
    RING = auto()
    ONE_WAY_RING = auto()


class Hours(NamedTuple):
    """Seconds from midnight of the first and last departure."""

    start: int
    end: int
    terminus: str = ""
    weekdays: frozenset[int] | None = None  # where they differ by day


class Call(NamedTuple):
    """A stop, as one row or one line's list gives it."""

    name: str
    id: str = ""
    point: Point | None = None
    aliases: tuple[str, ...] = ()
    translations: tuple[tuple[str, str], ...] = ()  # (language, name)
    grid: tuple[float, float] | None = None  # easting and northing, in a projection unknown
    area: str = ""  # tells it from namesakes, where no position does


@dataclass(slots=True, kw_only=True)
class Route:
    """One list of a line's stops, with what is known of the service along it."""

    line: str
    row: int | None  # where the file gives it
    calls: list[Call] = field(default_factory=list)
    way: Way = Way.UNSTATED
    city: str = ""  # where the list has several
    piece: str = ""  # tells apart the lines that a correction cuts it into
    part: str = ""  # the file of a folder, or the sheet, that gives it
    call_rows: Sequence[int] = ()  # where each call has a row of its own
    line_id: str = ""
    long_name: str = ""
    aliases: tuple[str, ...] = ()
    translations: dict[str, str] = field(default_factory=dict)
    mode: Mode | None = None
    colour: str = ""
    fare: str = ""  # a remark: a tariff's name, or a price
    headway: float | None = None  # seconds
    hours: list[Hours] = field(default_factory=list)
    hours_assumed: bool = False  # by its reader
    weekdays: frozenset[int] | None = None
    total_seconds: float | None = None
    total_metres: float | None = None
    hop_seconds: list[float | None] | None = None  # from each call to the next
    hop_metres: list[float | None] | None = None


@dataclass(slots=True)
class Listing:
    """One source, as it is read."""

    name: str
    source: Source
    report: Report
    tariffs: frozenset[str] = frozenset()  # the manifest's names for them
    title: str = ""
    datum: Datum | None = None  # as the file itself shows
    routes: list[Route] = field(default_factory=list)
    stops: list[Call] = field(default_factory=list)  # positions and names given apart from lines
    call_count: int = 0
    is_alone: bool = False  # no other source can give lines to its stops
    part: str = ""  # the file of a folder, or the sheet, that is being read
    row_noun: str = "line"
    is_openstreetmap: bool = False
    mode: Mode | None = None  # as a heading shows

    def add(self, route: Route, rows: Iterable[tuple[int, object]] = ()) -> None:
        route.part, route.call_rows = self.part, [number for number, _ in rows]
        if len(route.calls) > MAX_STOPS_PER_LINE:
            raise NetworkError(
                f"{self.name}: line {route.line} has more than {MAX_STOPS_PER_LINE:,} stops, "
                "which is the limit"
            )
        self.call_count += len(route.calls)
        refuse_past(MAX_LIST_CALLS, self.call_count, name=self.name, unit="stops along its lines")
        if not route.line:
            self.skip(route.row, "the line has no name")
        elif len({(call.name, call.id) for call in route.calls}) < 2:
            self.skip(route.row, f"{route.line} has fewer than two stops")
        else:
            self.routes.append(route)

    def where(self, row: int | None, part: str | None = None) -> str:
        part = self.part if part is None else part
        file = (
            f"{self.name}{' ' if part.startswith('sheet ') else '/'}{part}" if part else self.name
        )
        return file if row is None else f"{file} {self.row_noun} {row}"

    def skip(self, row: int | None, reason: str) -> None:
        self.report.skipped(self.name, None, reason, where=self.where(row))

    def doubt(self, kind: str, text: str, cure: Sequence[str] = ()) -> None:
        self.report.doubt(Doubt(kind, text, cure, self.name))
