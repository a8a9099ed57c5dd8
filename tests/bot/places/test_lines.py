import pytest

from routing import Line, Mode
from tests.bot.places.named import index_of

LINES = [
    Line(id="bus", name="4"),
    Line(id="tram", name="4", mode=Mode.TRAM),
    Line(id="padded", name="055B", long_name="DAVIS DRIVE"),
    Line(id="metro", name="2号线", mode=Mode.METRO, translations={"en": "Line 2"}),
    Line(id="road", name="2路（火车站 - 木渎）"),
    Line(id="tour", name="游1路"),
    Line(id="letter", name="A", mode=Mode.METRO, aliases=("Eighth Avenue",)),
    Line(id="cyrillic", name="10а"),
]


@pytest.mark.parametrize(
    ("text", "ids"),
    [
        ("4", "bus tram"),
        ("line 4", "bus tram"),
        ("#4", "bus tram"),
        ("tram 4", "tram"),
        ("the 4 bus", "bus"),
        ("трамвай №4", "tram"),
        ("55b", "padded"),
        ("davis drive", "padded"),
        ("2", "metro road"),
        ("line 2", "metro"),
        ("2号线", "metro"),
        ("地铁二号线", "metro"),
        ("2路", "road"),
        ("2路公交车", "road"),
        ("游1", "tour"),
        ("A train", "letter"),
        ("eighth avenue", "letter"),
        ("10a", "cyrillic"),
        ("Linie 4", "bus tram"),
        ("tramwaj nr 4", "tram"),
        ("2호선", "metro"),
        ("ferry 4", ""),
        ("44", ""),
        ("line", ""),
        ("", ""),
    ],
)
def test_a_line_is_found_by_what_riders_call_it(text, ids):
    index = index_of("Mill", lines=dict.fromkeys(LINES, (0, 1)))
    assert [index.network.lines[line].id for line in index.lines(text)] == ids.split()
