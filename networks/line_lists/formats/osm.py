"""OpenStreetMap route relations, from an Overpass answer or an extract."""

import re
from collections.abc import Mapping

import pydantic

from networks.line_lists.cells import days, numbers, words
from networks.line_lists.cells.headings import Field
from networks.line_lists.cells.names import other_names, stop_name, tidy
from networks.line_lists.cells.service import Facts, describe_route
from networks.line_lists.formats.documents import Entry, Text, Word, entries
from networks.line_lists.list_file import ListFile
from networks.line_lists.listing import Call, Listing, Route, Way
from networks.line_lists.tables.sheets import Table
from routing.model.entities import Mode
from routing.model.geography import Point

Key = tuple[str, int]  # ("n", "w" or "r", id)

_TRANSLATION = re.compile("name:([a-z]{2,3}(?:-[A-Z][a-z]{3})?)")
_OTHER_NAMES = ("alt_name", "short_name", "official_name", "old_name", "loc_name")
_TAGS = {Field.HOURS: "opening_hours", Field.COLOUR: "colour", Field.FARE: "charge"}
_OUT_OF_USE = ("proposed", "planned", "construction", "disused", "abandoned")
_MONTH = re.compile("Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec")
_SAME_HALT_METRES = 60
_NIGHT_TAGS = {("by_night", "only"), ("service", "night"), ("bus", "night")}
_NIGHT_HOURS = "00:00-04:00"


class Member(Entry):
    type: Word
    ref: int
    role: Word = ""

    @property
    def key(self) -> Key:
        return self.type[:1], self.ref

    @property
    def is_halt(self) -> bool:
        """Older relations list their stops as nodes with no role, or with a direction."""
        is_bare_node = self.key[0] == "n" and self.role in ("", "forward", "backward")
        return is_bare_node or "stop" in self.role or "platform" in self.role


class Element(Entry):
    type: Word
    id: int
    tags: dict[str, Text] = pydantic.Field(default_factory=dict)
    lat: Text = ""
    lon: Text = ""
    center: dict[str, Text] = pydantic.Field(default_factory=dict)
    nodes: tuple[int, ...] = ()
    members: tuple[Member, ...] = ()

    @property
    def key(self) -> Key:
        return self.type[:1], self.id


def is_transit_route(tags: Mapping[str, str]) -> bool:
    # route=railway is the track, not a service on it.
    is_service = tags.get("type", "route") == "route" and tags.get("route") != "railway"
    return (
        is_service and not _is_out_of_use(tags) and words.mode_of(tags.get("route", "")) is not None
    )


def _is_out_of_use(tags: Mapping[str, str]) -> bool:
    return any(state == tags.get("state") or tags.get(state) == "yes" for state in _OUT_OF_USE)


def add_element(elements: dict[Key, Element], element: Element) -> None:
    """`out skel` repeats elements without their tags."""
    if element.tags or element.key not in elements:
        elements[element.key] = element


def note_remark(listing: Listing, remark: object) -> None:
    if remark:
        listing.report.warn(f"{listing.name} may be incomplete; Overpass says: {remark}")


def read_overpass(listing: Listing, file: ListFile) -> list[Table] | None:
    if not file.has_key("elements"):
        return None
    document = file.json
    elements: dict[Key, Element] = {}
    for element in entries(listing, Element, document.get("elements"), "element"):
        add_element(elements, element)
    note_remark(listing, document.get("remark"))
    read_elements(listing, elements)
    return []


def read_elements(listing: Listing, elements: Mapping[Key, Element]) -> None:
    listing.datum, listing.row_noun, listing.is_openstreetmap = "wgs84", "relation", True
    station_names = {
        member.key: area.tags.get("name", "")
        for area in elements.values()
        if area.tags.get("public_transport") == "stop_area"
        for member in area.members
    }
    station_ids: dict[str, str] = {}
    seasonal = []
    for key in sorted(key for key in elements if key[0] == "r"):
        if is_transit_route(elements[key].tags):
            route = _route(listing, elements[key])
            route.calls = _calls(listing, elements[key], elements, station_names)
            if route.mode in (Mode.METRO, Mode.RAIL):  # changing platforms is no walk outside
                route.calls = [
                    call._replace(id=station_ids.setdefault(call.name, call.id))
                    for call in route.calls
                ]
            if elements[key].tags.get("seasonal", "no") == "no":
                listing.add(route)
            else:
                seasonal.append(route)
    _add_seasonal(listing, seasonal)


def _add_seasonal(listing: Listing, routes: list[Route]) -> None:
    """Their dates are unknown, so only those that go where no other line does are kept."""
    served = {call.name for route in listing.routes for call in route.calls}
    for route in routes:
        if route.calls and {route.calls[0].name, route.calls[-1].name} <= served:
            listing.report.warn(f"{listing.name}: {route.line} is left out, as it is seasonal")
        else:
            listing.report.warn(f"{listing.name}: {route.line} is seasonal, but runs all year here")
            listing.add(route)


def _route(listing: Listing, relation: Element) -> Route:
    tags = relation.tags
    cells = {held: tags.get(tag, "") for held, tag in _TAGS.items()}
    cells[Field.LINE] = tidy(tags.get("ref") or tags.get("name", "")) or f"relation {relation.id}"
    cells[Field.HEADWAY], cells[Field.RUN_TIME] = tags.get("interval", ""), tags.get("duration", "")
    if by_night := not (cells[Field.HOURS] or _NIGHT_TAGS.isdisjoint(tags.items())):
        cells[Field.HOURS] = _NIGHT_HOURS
        listing.report.assumed(f"{listing.name}: night lines with no hours run {_NIGHT_HOURS}")
    route = describe_route(Facts(listing, None, cells, {}))
    route.mode, route.row = words.mode_of(tags["route"]), relation.id
    route.hours_assumed = by_night
    route.weekdays = days.weekdays(re.sub("^(?=[0-9])", "Mo-Su ", cells[Field.HOURS]))
    if _MONTH.search(cells[Field.HOURS]):
        listing.report.warn(
            f"{listing.name}: {route.line} runs all year, as months in opening_hours are not read"
        )
    route.hours = [hours._replace(terminus="") for hours in route.hours]  # no label is a terminus
    route.long_name = tidy(tags.get("name", "")) if tags.get("ref") else ""
    if tags.get("roundtrip") == "yes":
        route.way = Way.ONE_WAY_RING
    elif tags.get("public_transport:version") == "2":
        route.way = Way.ONE
    return route


def _calls(
    listing: Listing,
    relation: Element,
    elements: Mapping[Key, Element],
    station_names: Mapping[Key, str],
) -> list[Call]:
    """A halt is often listed twice: where the vehicle stops, and where riders wait."""
    calls: list[Call] = []
    missing = 0
    for member in (member for member in relation.members if member.is_halt):
        element = elements.get(member.key)
        call = _call(element, elements, station_names.get(member.key, "")) if element else None
        if call is None:
            missing += 1
        elif not calls or not _is_same_halt(calls[-1], call):
            calls.append(call)
    if missing:
        reason = f"relation {relation.id} has {missing} stops that are unnamed or not in the file"
        listing.skip(None, reason)
    return calls


def _is_same_halt(one: Call, other: Call) -> bool:
    if one.point and other.point and one.point.metres_to(other.point) < _SAME_HALT_METRES:
        return True
    return one.name == other.name


def _call(element: Element, elements: Mapping[Key, Element], station_name: str) -> Call | None:
    name = stop_name(element.tags.get("name") or station_name)
    if not name:
        return None
    tagged = ((_TRANSLATION.fullmatch(tag), tidy(text)) for tag, text in element.tags.items())
    return Call(
        name,
        str(element.id),
        _point(element, elements),
        other_names(";".join(element.tags.get(tag, "") for tag in _OTHER_NAMES)),
        tuple(sorted((tag[1], text) for tag, text in tagged if tag and text)),
    )


def _point(element: Element, elements: Mapping[Key, Element]) -> Point | None:
    if element.center:
        return numbers.point(element.center.get("lat", ""), element.center.get("lon", ""))
    node = elements.get(("n", element.nodes[0]), element) if element.nodes else element
    return numbers.point(node.lat, node.lon)
