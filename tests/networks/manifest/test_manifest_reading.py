import re

import pytest

from networks import NetworkError
from networks.manifest import read_manifest
from tests.networks.listed import write

CLEAN = """name = "苏州"
timezone = "Asia/Shanghai"
currency = "CNY"
rings = "two-way"
change_minutes = 2.5
[[source]]
path = "data/bus.txt"
mode = "bus"
[fare."分段计价"]
by = "stops"
bands = [[20, 1], [inf, 2]]
"""
SOURCE = '[[source]]\npath = "bus.txt"\n'


@pytest.mark.parametrize(
    "saved",
    [
        *(CLEAN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "gbk")),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace('"苏州"', "“苏州”"),
        CLEAN.replace('"Asia/Shanghai"', "asia/shanghai  # local"),
        CLEAN.replace('"CNY"', '"rmb"').replace("two-way", "Two way").replace('"bus"', '"Bus"'),
        CLEAN.replace("2.5", "2,5"),
        CLEAN.replace("2.5", '"2.5"'),
        CLEAN.replace("change_minutes =", "Change-Minutes\xa0＝"),
        CLEAN.replace("data/bus", "data\\bus"),
        CLEAN.replace("[[source]]", "[source]"),
        CLEAN.replace('"分段计价"', "分段计价").replace("], [", "]，["),
        f"```toml\n{CLEAN}```\n",
    ],
)
def test_a_manifest_as_people_type_it_means_the_same(tmp_path, saved):
    clean = read_manifest(write(tmp_path, "clean.toml", CLEAN))
    assert read_manifest(write(tmp_path, "saved.toml", saved)) == clean


def test_punctuation_inside_a_valid_value_is_kept(tmp_path):
    assert (
        read_manifest(write(tmp_path, "a.toml", 'name = "“甲”，乙"\n' + SOURCE)).name == "“甲”，乙"
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("walk_meters = 1\n" + SOURCE, 'unknown key "walk_meters"; did you mean "walk_metres"?'),
        (SOURCE + "headway = 5", 'source 1: unknown key "headway"; did you mean "headway_minutes"'),
        (SOURCE + 'timezone = "UTC"', '"timezone" belongs above the first [[source]]'),
        ('timezone = "Asia/Shangai"\n' + SOURCE, 'did you mean "Asia/Shanghai"?'),
        ('timezone = "../etc"\n' + SOURCE, "is not a time zone"),
        ('currency = "yuan"\n' + SOURCE, "not a currency code"),
        ("change_minutes = -1\n" + SOURCE, "change_minutes: should be greater than or equal to 0"),
        ("change_minutes = nan\n" + SOURCE, "change_minutes"),
        (SOURCE + "headway_minutes = 0", "source 1, headway_minutes"),
        ('name = "x"', "add [[source]]"),
        (SOURCE + '[fare.a]\nby = "km"\nbands = [[5, 3], [9, 2]]', "a longer ride costs less"),
        (SOURCE + '[fare.a]\nby = "km"\nbands = [[5, 1], [5, 2]]', "bands must grow"),
        (SOURCE + "[fare.a]\nbands = [[5, 1]]", "fare, a: give either price, or by"),
        (SOURCE + "[[links]]\nminutes = 2", "give either path, or stops"),
        (SOURCE + "[[source.realtime]]\npoll_seconds = 9", "give either url or path"),
        (SOURCE + 'mode = "bus\n', "line 3"),
        ("a = " + "[" * 5000, "nested too deeply"),
    ],
)
def test_a_fault_is_named_in_one_line(tmp_path, text, message):
    with pytest.raises(NetworkError, match=re.escape(message)) as raised:
        read_manifest(write(tmp_path, "network.toml", text))
    assert str(raised.value).startswith("network.toml")
    assert "\n" not in str(raised.value)
