import re
import time
from pathlib import Path

import pytest

from networks import NetworkError, load_network
from networks.loader import open_network
from networks.report import MAX_SKIPS_PER_FILE, Report
from tests.networks.gtfs.feeds import tables, write_zip
from tests.networks.listed import journey, lines_ridden, with_manifest, write


def write_feed(folder, one, other, lat):
    """An hourly train from `one` to `other`, which is 0.1° to its north."""
    folder.mkdir()
    tables = {
        "agency": "agency_name,agency_url,agency_timezone\nRail,https://example.org,Europe/Berlin",
        "stops": f"stop_id,stop_name,stop_lat,stop_lon\n1,{one},{lat},11\n2,{other},{lat + 0.1},11",
        "routes": f"route_id,route_short_name,route_type\n1,{folder.name},2",
        "calendar_dates": "service_id,date,exception_type\n1,20260107,1",
        "trips": "route_id,service_id,trip_id\n1,1,8\n1,1,9",
        "stop_times": "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n"
        + "".join(f"{h},{h}:{n}0:00,{h}:{n}0:00,{n},{n}\n" for h in (8, 9) for n in (1, 2)),
    }
    for name, text in tables.items():
        write(folder, f"{name}.txt", text)


def test_feeds_and_lists_form_one_network_joined_by_walks(tmp_path):
    write_feed(tmp_path / "R1", "South", "Centre", 48)
    write_feed(tmp_path / "R2", "Centre North", "North", 48.101)
    end = """
        [[source]]
        path = "R1"
        [[source]]
        path = "R2"
        [[source.realtime]]
        path = "live.pb"
        [[links]]
        stops = ["North", "Bus Station"]
        minutes = 5
        [aliases]
        South = ["Süd"]
    """
    loaded = open_network(with_manifest(tmp_path, "bus.txt", "7\nBus Station - Farm\n", end=end))
    assert lines_ridden(journey(loaded.network, "South", "Farm")) == ["R1", "R2", "7"]
    assert loaded.network.settings.timezone == "Europe/Berlin"
    assert [(feed, live.path) for feed, live in loaded.realtime] == [(1, str(tmp_path / "live.pb"))]
    assert [path.name for path in loaded.files] == ["network.toml", "bus.txt", "R1", "R2"]
    assert [place.name for place in loaded.network.places if "Süd" in place.aliases] == ["South"]


@pytest.mark.parametrize("row", ["B：C，Mill Lane", "B,C,Mill Lane", "B\tC\tMill Lane\tNowhere"])
def test_links_join_the_first_stop_of_a_row_to_the_others(tmp_path, row):
    write(tmp_path, "walks.txt", row, "gbk")
    table = "line,stops\n1,A-B\n2,C-D\n3,Mill Lane-E\n"
    end = '[[links]]\npath = "walks.txt"\nminutes = 4'
    loaded = open_network(with_manifest(tmp_path, "bus.csv", table, end=end))
    assert lines_ridden(journey(loaded.network, "A", "D")) == ["1", "2"]
    assert lines_ridden(journey(loaded.network, "E", "A")) == ["3", "1"]
    assert "walks.txt: 2 walks of 4 minutes" in loaded.report.facts
    assert sum(loaded.report.skip_counts.values()) == row.count("Nowhere")


def test_progress_names_each_step(tmp_path):
    steps = []
    path = write(tmp_path, "bus.csv", "line,stops\n1,A-B\n")
    open_network(path, cache_dir=tmp_path, progress=steps.append)
    assert steps == ["Reading bus.csv", "Building the network"]


def test_feeds_read_side_by_side_take_turns_to_tell_their_progress(tmp_path):
    heard = []

    def listen(step):
        heard.append(step)
        time.sleep(0.05)  # as printing does, this lets the other reader run
        heard.append(step)

    write_feed(tmp_path / "R1", "South", "Centre", 48)
    write_feed(tmp_path / "R2", "Centre North", "North", 48.101)
    manifest = write(tmp_path, "network.toml", '[[source]]\npath = "R1"\n[[source]]\npath = "R2"')
    open_network(manifest, progress=listen)
    assert {"Reading R1", "Reading R2"} <= set(heard)
    assert heard[::2] == heard[1::2]


def test_the_operator_hears_of_rules_set_aside_or_too_many(tmp_path, monkeypatch):
    def junction(wait):
        times = [(n, f"{8 + n // 6}:{n % 6}") for n in range(40)]
        timetable = "\n".join(
            f"1 in{n}: A 7:00, B {at}0\n2 out{n}: B {at}{wait}, C 20:00" for n, at in times
        )
        rules = "from_stop_id,to_stop_id,transfer_type,from_trip_id,to_trip_id\n"
        rules += "\n".join(f"B,B,1,in{n},out{n}" for n, _ in times)
        return open_network(write_zip(tmp_path / "feed.zip", tables(timetable, transfers=rules)))

    assert 'at "B", so the 40 that' in " ".join(junction(wait=5).report.assumptions)
    monkeypatch.setattr("routing.network.building.transfer_nodes.MAX_NODE_EDGES", 100)
    with pytest.raises(NetworkError, match=r'transfers\.txt .* "B" .* give rules for its routes'):
        junction(wait=1)


def test_a_folder_stands_for_its_manifest(tmp_path):
    with_manifest(tmp_path, "bus.csv", "line,stops\n1,A-B\n", top='name = "Town"\nwalk_metres = 0')
    settings = load_network(tmp_path).settings
    assert (settings.name, settings.walk_metres) == ("Town", 0)


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ("suzou", 'did you mean "suzhou"?'),
        ("bus.cvs", 'did you mean "bus.csv"?'),
        ("", "the bundled networks are suzhou"),
        ("https://example.org/gtfs.zip", "huancheng add"),
        ("missing.toml", 'buss.csv, which does not exist; did you mean "bus.csv"?'),
        ("live.toml", "realtime needs a GTFS feed"),
        ("stops.csv", "no source lists their lines"),
        ("~nobody-at-all/bus.csv", "there is no file"),
        ("a\0b", "there is no file"),
    ],
)
def test_what_cannot_be_opened_is_explained(tmp_path, monkeypatch, spec, message):
    monkeypatch.chdir(tmp_path)
    write(tmp_path, "bus.csv", "line,stops\n1,A-B\n")
    write(tmp_path, "stops.csv", "name,lat,lon\nA,1,1\n")
    write(tmp_path, "missing.toml", '[[source]]\npath = "buss.csv"')
    write(tmp_path, "live.toml", '[[source]]\npath = "bus.csv"\nrealtime = { path = "a.pb" }')
    with pytest.raises(NetworkError, match=re.escape(message)):
        load_network(spec)


def test_a_report_stays_short_and_harmless_and_survives_json():
    report = Report()
    for line in range(1000):
        report.skipped("bus.csv", line, "bad \x1b[2J")
    assert len(report.lines()) == MAX_SKIPS_PER_FILE + 1
    assert report.lines()[-1] == "Skipped: 1,000 in all from bus.csv"
    assert "\x1b" not in "".join(report.lines())
    assert Report.from_json(report.to_json()) == report


def code_blocks(markdown, *languages):
    blocks = re.findall(r"^```(\w*)\n(.*?)^```", markdown, re.DOTALL | re.MULTILINE)
    return [code for language, code in blocks if language in languages]


def test_the_examples_in_the_docs_load(tmp_path):
    page = (Path(__file__).parents[2] / "docs" / "networks.md").read_text("utf-8")
    opening, *sections = re.split(r"^## ", page, flags=re.MULTILINE)
    [on_lists] = [section for section in sections if section.startswith("Line lists\n")]
    [buses] = code_blocks(opening, "csv")
    lists = code_blocks(on_lists, "csv", "json", "text")
    manifests = [code for code in code_blocks(page, "toml") if "[[source]]" in code]
    assert lists
    assert manifests

    for example in [buses, *lists]:
        loaded = open_network(write(tmp_path, "example.txt", example))
        skipped = sum(loaded.report.skip_counts.values())
        assert (skipped, bool(loaded.network.lines)) == (0, True), example
    write(tmp_path, "buses.csv", buses)
    for example in manifests:
        loaded = open_network(write(tmp_path, "town.toml", example))
        # Two stops, on two lines, with one through ticket.
        fare = journey(loaded.network, "Mill", "Bridge").fare
        assert (loaded.report.warnings, fare) == ([], 120), example


def test_fares_in_a_second_currency_are_said_to_be_left_out(tmp_path):
    fares = "fare_id,price,currency_type,transfers\nf,2,GBP,0"
    write_zip(tmp_path / "feed.zip", tables(fare_attributes=fares))
    manifest = write(tmp_path, "network.toml", 'currency = "EUR"\n[[source]]\npath = "feed.zip"')
    [warning] = open_network(manifest).report.warnings
    assert "are in GBP and the network's in EUR" in warning
