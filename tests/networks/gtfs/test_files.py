"""However a feed was packed and saved, it reads the same, or one message says why not."""

import hashlib
import subprocess
import sys
import zipfile

import pytest

from networks import limits
from networks.errors import NetworkError
from networks.gtfs import read_gtfs
from networks.gtfs.tables import files as feed_files
from networks.loader import open_network
from networks.report import Report
from tests.networks.gtfs.feeds import CALENDAR, tables, write_zip

STOPS = """
    stop_id,stop_name,stop_lat,stop_lon
    A,Großer Markt,52.5,-13.4
    B,Mühle,52.51,-13.4
"""


def contents(path):
    report = Report()
    feed = read_gtfs(path, report)
    assert sum(report.skip_counts.values()) == 0, report.lines()
    return feed.stops, feed.lines, feed.services, feed.trips.ids, feed.calls.arrival.tolist()


def each_line(change):
    return lambda text: "".join(change(line) + "\n" for line in text.splitlines())


def headings(change):
    return lambda text: change(text.split("\n")[0]) + text[text.index("\n") :]


SAVED = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16 with tabs": lambda text: text.replace(",", "\t").encode("utf-16"),
    "cp1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "no last line end": str.rstrip,
    "semicolons and decimal commas": lambda text: text.replace(",", ";").replace(".", ","),
    "padded": lambda text: text.replace(",", " , "),
    "quoted": each_line(lambda line: '"' + line.replace(",", '","') + '"'),
    "quoted and padded": each_line(lambda line: '"' + line.replace(",", '" , "') + '"'),
    "title": lambda text: "sep=,\nExported timetable\n\n" + text,
    "blank rows": lambda text: text.replace("\n", "\n\n  \n,,,\n"),
    "extra column": each_line(lambda line: "note," + line),
    "trailing comma": each_line(lambda line: line + ","),
    "reversed columns": each_line(lambda line: ",".join(reversed(line.split(",")))),
    "headings as words": headings(lambda line: line.replace("_", " ").title()),
    "reversed rows": lambda text: "\n".join(
        [text.split("\n")[0], *text.split("\n")[:0:-1]] if "stop_sequence" in text else [text]
    ),
    "short times": lambda text: text.replace("8:00:00", "800").replace("8:10:00", "08:10"),
    "spreadsheet numbers": lambda text: text.replace(",1\n", ",1.0\n").replace(",-", ",−"),
    "dashed dates": lambda text: text.replace("20260101", "2026-01-01"),
    "decomposed accents": lambda text: text.replace("ü", "u\u0308"),
}


@pytest.fixture
def small_blocks(monkeypatch):
    """Makes files of a few rows large enough to be read in blocks, when called."""

    def shrink():
        monkeypatch.setattr(feed_files, "BLOCK_BYTES", 70)
        monkeypatch.setattr(feed_files, "_CHUNK_BYTES", 100)

    return shrink


@pytest.mark.parametrize("way", SAVED)
def test_a_feed_reads_the_same_however_it_was_saved(tmp_path, small_blocks, way):
    clean = tables(stops=STOPS)
    saved = write_zip(tmp_path / "saved.zip", {name: SAVED[way](clean[name]) for name in clean})
    expected = contents(write_zip(tmp_path / "clean.zip", clean))
    assert contents(saved) == expected
    small_blocks()
    assert contents(saved) == expected


@pytest.mark.parametrize("last_row", ["", "t0,9:00:00,9:00:00,\xe9,3", 't0,9:00:00,"9:00:00,C,3'])
def test_a_file_read_in_blocks_has_the_same_rows_on_the_same_lines(city, small_blocks, last_row):
    timetable = "\n".join(f"1 t{n}: A 8:{n:02}, {'BX'[n % 7 == 6]} 8:40, C 8:50" for n in range(30))
    calls = (tables(timetable)["stop_times.txt"] + last_row).encode("latin-1")
    whole = city(timetable, stop_times=calls)
    small_blocks()
    in_blocks = city(timetable, stop_times=calls)
    assert 'stop_times.txt line 84: stop_id "X"' in in_blocks.notes
    assert in_blocks.notes == whole.notes
    assert list(map(in_blocks.network.trip, range(30))) == list(map(whole.network.trip, range(30)))


@pytest.mark.parametrize(
    "rename", ["gtfs/{}".format, "a\\b\\{}".format, str.upper, lambda name: name[:-3] + "csv"]
)
def test_files_are_found_under_other_names(tmp_path, rename):
    files = {rename(name): text for name, text in tables().items()}
    files["__MACOSX/._stop_times.txt"] = b"\0\5"
    assert contents(write_zip(tmp_path / "feed.zip", files))[3] == ["t"]


def test_a_folder_reads_as_its_zip(tmp_path):
    path = write_zip(tmp_path / "feed.zip", tables())
    with zipfile.ZipFile(path) as archive:
        archive.extractall(tmp_path / "folder")
    assert contents(tmp_path / "folder") == contents(path)


def test_a_stray_quote_costs_no_other_row_and_no_line_number(city):
    read = city(
        stops="""
        stop_id,stop_name,stop_lat,stop_lon
        A,"Mill
        Lane, north",52,13
        B,The 12" Gun,52.1,13
        C,"Unclosed,52.2,13
        D,"Also unclosed,52.3,13
        E,Smith, Jones,52.4,13
        A,Again,52.5,13
        """
    )
    names = ["Mill Lane, north", 'The 12" Gun', "Unclosed", "Also unclosed"]
    assert [stop.name for stop in read.feed.stops] == names
    assert "stops.txt line 7: it has more cells than there are headings" in read.notes
    assert 'stops.txt line 8: stop_id "A" is repeated' in read.notes


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"stop_times": None}, "stop_times.txt is missing"),
        ({"stops": None}, "stops.txt is missing"),
        ({"agency": None}, "agency.txt is missing; a manifest can give the time zone"),
        ({"calendar": None}, "calendar.txt and calendar_dates.txt are missing"),
        ({"trips": b""}, "trips.txt has no rows"),
        ({"routes": "route_id,route_type"}, "routes.txt has no rows"),
        ({"trips": "route_id,trip_id\n1,t"}, "trips.txt has no column service_id"),
        ({"stops": b"\x89PNG\0\0\0\rIHDR\0"}, "stops.txt is not a text file"),
        ({"agency": "agency_timezone\nEurope/Berlim"}, 'did you mean "Europe/Berlin"'),
        ({"calendar": CALENDAR.replace("1,1,1,1,1,1,1", "0,0,0,0,0,0,0")}, "no trip runs on any"),
        ({"calendar": CALENDAR.replace("20260101", "01/02/2026")}, "line 2: start_date"),
        ({"stops": "stop_id,stop_name\nX,X"}, 'stop_times.txt line 2: stop_id "A"'),
    ],
)
def test_an_unusable_feed_gets_one_message(city, changes, cause):
    with pytest.raises(NetworkError, match=rf"^feed.zip cannot be used: .*{cause}"):
        city(**changes)


@pytest.mark.parametrize("agency", [None, b"", "agency_name\nTransit", "agency_timezone,x\n,1"])
def test_the_manifests_time_zone_serves_a_feed_that_names_none(tmp_path, agency):
    write_zip(tmp_path / "feed.zip", tables(agency=agency))
    (tmp_path / "network.toml").write_text('timezone = "Asia/Tokyo"\n[[source]]\npath = "feed.zip"')
    loaded = open_network(tmp_path)
    assert loaded.network.feeds[0].timezone == "Asia/Tokyo"
    assert any("times are read in Asia/Tokyo" in note for note in loaded.report.assumptions)


def test_an_oversized_folder_is_refused_before_any_of_it_is_read(tmp_path, monkeypatch):
    for name, text in tables().items():
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 100)
    monkeypatch.setattr(hashlib, "file_digest", None)
    with pytest.raises(NetworkError, match=r"larger than .* the limit"):
        open_network(tmp_path)


def test_a_rule_for_a_station_of_very_many_platforms_is_refused(city, monkeypatch):
    monkeypatch.setattr(limits, "MAX_TRANSFER_RULES", 3)
    stops = "stop_id,stop_name,location_type,parent_station\nS,S,1,\nA,A,,S\nB,B,,S"
    with pytest.raises(NetworkError, match=r"transfers\.txt has more than 3 rules"):
        city(stops=stops, transfers="from_stop_id,to_stop_id,transfer_type\nS,S,1")


def test_broken_zips_are_named_as_such(tmp_path):
    path = write_zip(tmp_path / "feed.zip", tables())
    whole = path.read_bytes()
    for data, cause in [
        (whole[: len(whole) // 2], "cut short"),
        (b"<html>Not found</html>", "not a zip file"),
        ("\n<!DOCTYPE html>".encode("utf-16"), "a web page"),
        (b'{"error": "no key"}', "JSON"),
        (b"version https://git-lfs.github.com/spec/v1", "git lfs pull"),
        (b"", "empty"),
        (whole[:45] + bytes(10) + whole[55:], "agency.txt is damaged"),
    ]:
        path.write_bytes(data)
        with pytest.raises(NetworkError, match=cause):
            read_gtfs(path, Report())


@pytest.mark.parametrize("claim", ["CRC", "compress_size", "file_size"])
def test_a_file_that_is_not_what_its_zip_declares_is_refused(tmp_path, claim):
    path = write_zip(tmp_path / "feed.zip", tables(stops=None))
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("stops.txt", tables()["stops.txt"])
        entry = archive.getinfo("stops.txt")
        setattr(entry, claim, getattr(entry, claim) // 2)
    with pytest.raises(NetworkError, match=r"stops\.txt is damaged"):
        read_gtfs(path, Report())


def test_a_zip_of_several_feeds_is_not_guessed_at(tmp_path):
    files = {f"{mode}/{name}": text for mode in ("bus", "rail") for name, text in tables().items()}
    with pytest.raises(NetworkError, match=r"several feeds \(bus, rail\)"):
        read_gtfs(write_zip(tmp_path / "feed.zip", files), Report())


def test_an_unreadable_optional_file_is_left_out(city):
    assert "shapes.txt has no column shape_pt_sequence, and was left out" in (
        city(shapes="shape_id,shape_pt_lat,shape_pt_lon\ns,1,2").notes
    )


CAPPED = """
import resource, sys
from pathlib import Path
from networks.errors import NetworkError
from networks.gtfs import read_gtfs
from networks.report import Report

read_gtfs(Path(sys.argv[1]), Report())  # starts the threads, whose stacks count as memory
used = int(Path("/proc/self/statm").read_text().split()[5]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_DATA, (used + 40 * 2**20,) * 2)
for path in sys.argv[2:]:
    try:
        read_gtfs(Path(path), Report())
    except NetworkError as error:
        print(error)
"""


def write_bomb(path, megabyte, *, megabytes, declared=None, level=1):
    write_zip(path, tables(stop_times=None))
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, compresslevel=level) as archive:
        with archive.open("stop_times.txt", "w") as file:
            for _ in range(megabytes):
                file.write(megabyte * (limits.MEGABYTE // len(megabyte)))
        if declared:
            archive.getinfo("stop_times.txt").file_size = declared
    return path


@pytest.mark.skipif(sys.platform != "linux", reason="the cap is Linux's")
def test_feeds_past_the_limits_are_refused_under_a_memory_cap(tmp_path):
    bombs = [
        write_bomb(tmp_path / "a.zip", b"\n", megabytes=1, declared=limits.MAX_UNPACKED_BYTES + 1),
        write_bomb(tmp_path / "b.zip", b"\n", megabytes=50, level=0),
        write_bomb(tmp_path / "c.zip", b"x", megabytes=50, level=0),
        write_bomb(tmp_path / "d.zip", b"x\n", megabytes=50),
        write_bomb(tmp_path / "e.zip", b"x", megabytes=100, declared=1000),
    ]
    command = [sys.executable, "-c", CAPPED, write_zip(tmp_path / "ok.zip", tables()), *bombs]
    size, rows, row, packed, liar = subprocess.check_output(command, text=True).splitlines()
    assert "unpacked, it is larger than" in size
    assert f"more than {limits.MAX_ROWS:,} rows" in rows
    assert "a row of more than 1 MB" in row
    assert "times its packed size" in packed
    assert "stop_times.txt is damaged" in liar
