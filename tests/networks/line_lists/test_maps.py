"""AMap's metro JSON, and OpenStreetMap in each of its forms."""

import json

import osmium
import pytest

from networks import NetworkError
from networks.line_lists.formats import osm_extract
from tests.networks.listed import Listed, write

NODES = {
    1: (48.10, 11.5, {"name": "Mühle", "name:en": "Mill", "alt_name": "Alte Mühle"}),
    2: (48.1001, 11.5, {"name": "Mühle"}),
    3: (48.11, 11.5, {}),
    4: (48.12, 11.5, {}),
}
WAYS = {7: ([4, 3], {"name": "Hafen"}), 8: ([1, 3], {"name": "Hauptstraße"})}
TRAM = {
    "type": "route", "route": "tram", "ref": "12", "public_transport:version": "2",
    "colour": "#c00", "interval": "00:08", "opening_hours": "Mo-Sa 05:00-23:00; Su off",
    "charge": "2.50 EUR",
}  # fmt: skip
RELATIONS = {
    20: (
        [("node", 1, "stop"), ("node", 2, "platform"), ("node", 3, "stop"), ("node", 99, "stop"),
         ("way", 7, "platform_exit_only"), ("way", 8, "")],
        TRAM,
    ),
    21: ([("node", 3, "stop")], {"public_transport": "stop_area", "name": "Markt"}),
    22: ([("node", 1, ""), ("node", 2, "")], {"type": "route", "route": "hiking"}),
}  # fmt: skip


def overpass(folder):
    elements = [
        *({"type": "node", "id": i, "lat": lat, "lon": lon, "tags": tags}
          for i, (lat, lon, tags) in NODES.items()),
        *({"type": "way", "id": i, "nodes": nodes, "tags": tags}
          for i, (nodes, tags) in WAYS.items()),
        *({"type": "relation", "id": i, "tags": tags,
           "members": [{"type": kind, "ref": ref, "role": role} for kind, ref, role in members]}
          for i, (members, tags) in RELATIONS.items()),
        {"type": "node", "id": 1, "lat": 48.1, "lon": 11.5},
        {"type": "node"},
    ]  # fmt: skip
    return write(folder, "routes.json", json.dumps({"elements": elements}))


def extract(folder, name):
    objects = osmium.osm.mutable
    with osmium.SimpleWriter(folder / name) as writer:
        for i, (lat, lon, tags) in NODES.items():
            writer.add_node(objects.Node(id=i, location=(lon, lat), tags=tags))
        for i, (nodes, tags) in WAYS.items():
            writer.add_way(objects.Way(id=i, nodes=nodes, tags=tags))
        for i, (members, tags) in RELATIONS.items():
            short = [(kind[0], ref, role) for kind, ref, role in members]
            writer.add_relation(objects.Relation(id=i, members=short, tags=tags))
    return folder / name


def test_a_route_relation_becomes_a_line(tmp_path):
    listed = Listed(overpass(tmp_path))
    assert listed.runs == ["12: Mühle > Markt > Hafen"]
    assert (listed.lines["12"].mode, listed.lines["12"].colour) == ("tram", "CC0000")
    assert (listed.service("12"), listed.prices("12")) == (["05:00-23:00 every 8"], [250])
    assert listed.settings.currency == "EUR"
    assert listed.feed.services[0].weekdays == set(range(6))
    mill = listed.stops["Mühle"]
    assert (mill.id, mill.translations, mill.aliases) == ("1", {"en": "Mill"}, ("Alte Mühle",))
    assert "relation 20 has 1 stops that are unnamed or not in the file" in listed.notes


@pytest.mark.parametrize("name", ["city.osm", "city.osm.pbf", "city.osm.gz", "city.osm.bz2"])
def test_an_extract_gives_the_same_network(tmp_path, name):
    assert Listed(extract(tmp_path, name)).everything() == Listed(overpass(tmp_path)).everything()


@pytest.mark.parametrize("name", ["city.osm", "city.osm.pbf"])
def test_an_extract_cut_short_is_refused(tmp_path, name):
    data = extract(tmp_path, name).read_bytes()
    with pytest.raises(NetworkError, match="not a sound OpenStreetMap file"):
        Listed(write(tmp_path, "download", data[:-40]))


@pytest.mark.parametrize("tag", [{"state": "proposed"}, {"disused": "yes"}])
def test_a_route_that_does_not_run_is_left_out(tmp_path, monkeypatch, tag):
    monkeypatch.setitem(RELATIONS, 23, (RELATIONS[20][0], TRAM | {"ref": "13"} | tag))
    assert list(Listed(overpass(tmp_path)).lines) == ["12"]


@pytest.mark.parametrize("tag", [{"by_night": "only"}, {"service": "night"}])
def test_a_night_line_runs_at_night_unless_it_has_hours(tmp_path, monkeypatch, tag):
    night = TRAM | tag | {"ref": "N1", "opening_hours": ""}
    monkeypatch.setitem(RELATIONS, 23, (RELATIONS[20][0], night))
    monkeypatch.setitem(RELATIONS, 24, (RELATIONS[20][0], TRAM | tag | {"ref": "N2"}))
    listed = Listed(overpass(tmp_path))
    assert listed.service("N1") == ["00:00-04:00 every 8"]
    assert listed.service("N2") == ["05:00-23:00 every 8"]
    assert [listed.lines[name].hours_assumed for name in ("N1", "N2")] == [True, False]
    assert "night lines with no hours run 00:00-04:00" in listed.notes


def test_a_seasonal_line_is_kept_only_where_no_other_goes(tmp_path, monkeypatch):
    monkeypatch.setitem(RELATIONS, 19, (RELATIONS[20][0], TRAM | {"ref": "S", "seasonal": "yes"}))
    listed = Listed(overpass(tmp_path))
    assert list(listed.lines) == ["12"]
    assert "S is left out, as it is seasonal" in listed.notes
    monkeypatch.setitem(RELATIONS, 20, (RELATIONS[20][0], TRAM | {"seasonal": "winter"}))
    assert "12 is seasonal" in Listed(overpass(tmp_path)).notes


def test_overpass_xml_may_repeat_nodes_and_end_with_a_remark(tmp_path):
    ending = '<node id="1" lat="48.1" lon="11.5"/><remark> timed out </remark></osm>'
    text = extract(tmp_path, "city.osm").read_text(encoding="utf-8").replace("</osm>", ending)
    listed = Listed(write(tmp_path, "answer.osm", text))
    assert listed.stops["Mühle"].id == "1"
    assert "Overpass says: timed out" in listed.notes


def test_an_extract_is_limited_by_its_unpacked_size(tmp_path, monkeypatch):
    path = extract(tmp_path, "city.osm.gz")
    monkeypatch.setattr(osm_extract, "MAX_EXTRACT_BYTES", path.stat().st_size)
    with pytest.raises(NetworkError, match="unpacked, is larger"):
        Listed(path)


def test_amap_lines_meet_at_their_interchanges(read):
    def station(name, number, position, status="1"):
        return {"n": name, "si": number, "sl": position, "su": status}

    first = [station("甲", "1", "116.410244,39.916404"), station("乙", "2", "116.42,39.92")]
    ring = [
        station("乙", "9", "116.421,39.92"),
        station("丙", "3", "116.43,39.93"),
        station("在建", "5", "116.43,39.92", status="3"),
        station("丁", "4", "116.44,39.92"),
    ]
    lines = [
        {"ln": "1号线", "cl": "4B945C", "st": first},
        {"ln": "2号线", "lo": "1", "st": ring},
        {},
    ]
    listed = read(json.dumps({"s": "某市地铁", "l": lines}), "metro.json")
    assert listed.runs == [
        "1号线: 乙 > 甲",
        "1号线: 甲 > 乙",
        "2号线: 乙 > 丁 > 丙 > 乙 ring",
        "2号线: 乙 > 丙 > 丁 > 乙 ring",
    ]
    assert (len(listed.feed.stops), listed.settings.name) == (4, "某市地铁")
    assert (listed.lines["1号线"].mode, listed.lines["1号线"].colour) == ("metro", "4B945C")
    assert listed.stops["甲"].point == pytest.approx((39.915, 116.404), abs=1e-5)
    assert sum(listed.report.skip_counts.values()) == 2


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"l": [', "not valid JSON"),
        ('{"features": []}', "has no stops"),
        ('{"elements": []}', "no usable line"),
        ("[" * 100_000, "not valid JSON"),
    ],
    ids=["cut short", "other kind", "no routes", "deep"],
)
def test_other_json_is_refused(read, text, cause):
    with pytest.raises(NetworkError, match=cause):
        read(text, "map.json")
