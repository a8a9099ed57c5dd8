import pytest

from bot.places import NameIndex
from networks import NetworkError
from networks.loader import open_network
from tests.networks.gtfs.feeds import tables, write_zip
from tests.networks.osm.extracts import NODES, ROUND_THE_BLOCK, extract, relation, way
from tests.routing.walking.towns import at

STOPS = "stop_id,stop_name,stop_lat,stop_lon\nA,A,50,10\nB,B,50.1,10"
SHED = {6: (500, 0), 7: (520, 0), 8: (520, 20), 9: (500, 20)}


def load(folder, key, name, content):
    """From the cache, as a second start would."""
    write_zip(folder / "feed.zip", tables(stops=STOPS))
    (folder / name).write_text(content)
    (folder / "network.toml").write_text(f'{key} = "{name}"\n[[source]]\npath = "feed.zip"')
    open_network(folder)
    return open_network(folder)


def mapped(folder, *elements, nodes=NODES | SHED, node_tags=None):
    content = extract(ROUND_THE_BLOCK, *elements, nodes=nodes, node_tags=node_tags or {})
    return NameIndex(load(folder, "streets", "town.osm", content).network)


def where(index, text):
    """Its kind, and whether it is at the shed; None if nothing is sure."""
    matches = index.match(text)
    site = matches.matches[0].place if matches.sure else None
    return site and (site.kind, site.point.metres_to(at(510, 10)) < 16)


def numbered(number, **tags):
    return {"addr:housenumber": number} | {f"addr:{key}": value for key, value in tags.items()}


def test_addresses_are_read_from_nodes_buildings_and_relations(tmp_path):
    index = mapped(
        tmp_path,
        way(11, [6, 7, 8, 9, 6], **numbered("2", street="Römerweg")),
        way(15, [98, 1, 5, 99], highway="path", name="Stieg"),
        way(16, [98, 99], highway="path", name="Irrweg"),
        way(12, [6, 7, 8]),
        way(13, [8, 9, 6]),
        way(14, [99, 7, 98, 9, 99], **numbered("4")),
        relation(
            20,
            [("way", 12, "outer"), ("way", 13, "outer")],
            type="multipolygon",
            **numbered("3", street="Römerweg"),
        ),
        relation(21, [("way", 14, "house")], type="associatedStreet", name="Römerweg"),
        node_tags={
            6: numbered("1", street="Römerweg"),
            7: numbered("57", place="Lhota"),
            8: numbered("1", block_number="9", quarter="丸の内", neighbourhood="一丁目"),
            9: {"addr:conscriptionnumber": "8", "addr:city": "Dolní Ves"},
        },
    )
    for text in [*(f"romerweg {n}" for n in "1234"), "lhota 57", "丸の内一丁目9-1", "dolni ves 8"]:
        assert where(index, text) == ("address", True), text
    assert where(index, "romerweg") == where(index, "stieg") == ("street", False)


def test_a_landmark_has_its_other_names_and_is_one_however_often_it_is_mapped(tmp_path):
    names = {"name": "Uhrenmuseum", "name:en": "Clock Museum", "alt_name": "Zeithaus;Turm"}
    index = mapped(
        tmp_path,
        way(11, [6, 7, 8, 9, 6], building="yes", name="Uhrenmuseum", old_name="Zollamt"),
        node_tags={6: {"tourism": "museum", "name:etymology": "Chronos", **names}},
    )
    for text in ("uhrenmuseum", "clock museum", "zeithaus", "turm", "zollamt"):
        assert where(index, text) == ("landmark", True)
    [match] = index.match("uhrenmuseum").matches
    assert (match.place.category, match.place.translations) == ("museum", {"en": "Clock Museum"})
    assert where(index, "chronos") is None


def test_what_is_nowhere_to_go_or_far_from_every_stop_is_left_out(tmp_path):
    index = mapped(
        tmp_path,
        way(11, [6, 7], waterway="river", name="Rhein"),
        nodes=NODES | SHED | {50: (90_000, 0)},
        node_tags={
            6: {"highway": "bus_stop", "name": "Alte Post"},
            7: {"place": "country", "name": "Ruritania"},
            50: {"amenity": "cafe", "name": "Fernweh"},
        },
    )
    assert [
        index.match(text).sure
        for text in ("Römerweg", "Rhein", "Alte Post", "Ruritania", "Fernweh")
    ] == [True] + [False] * 4


@pytest.mark.parametrize(("ways", "is_found"), [((12, 13), True), ((12, 96, 97), False)])
def test_a_town_of_which_the_extract_has_only_an_edge_is_left_out(tmp_path, ways, is_found):
    tags = {"type": "boundary", "boundary": "administrative", "admin_level": "8", "name": "Overton"}
    town = relation(20, [("way", each, "outer") for each in ways], **tags)
    index = mapped(tmp_path, way(12, [6, 7, 8]), way(13, [8, 9, 6]), town)
    assert index.match("Overton").sure == is_found


def test_an_editors_unsaved_building_is_placed(tmp_path):
    shed = way(-1, [-6, -7, -8, -9, -6], **numbered("2", street="Römerweg"))
    index = mapped(tmp_path, shed, nodes={-node: xy for node, xy in SHED.items()} | NODES)
    assert where(index, "römerweg 2") == ("address", True)


def test_an_operator_lists_landmarks_in_a_table(tmp_path):
    table = """# Ours
        Name;Latitude;Longitude;name_en;aliases
        Alte Burg;50,001;10,002;Old Castle;Burg|Schloss
        Nowhere;;
        Swapped;10;50"""
    loaded = load(tmp_path, "landmarks", "sights.csv", table)
    index = NameIndex(loaded.network)
    assert {index.match(text).matches[0].place.point for text in ("old castle", "schloss")} == {
        (50.001, 10.002)
    }
    assert loaded.report.skips["sights.csv"] == [
        "sights.csv line 4: a landmark needs a name and a position",
        'sights.csv line 5: "Swapped" is far from every stop',
    ]


@pytest.mark.parametrize("table", ["", "Castle,50,10"])
def test_a_table_of_landmarks_needs_its_headings(tmp_path, table):
    with pytest.raises(NetworkError, match="headings name, lat and lon"):
        load(tmp_path, "landmarks", "sights.csv", table)
