"""Long shots for names that match nothing."""

import pytest

from bot.language import understand
from tests.bot.language.town import NOW
from tests.bot.places.named import index_of

CITY = index_of("Brooklyn Museum", "Bleecker St", "South Los Angeles", "Madison Sq", "Victoria")


@pytest.mark.parametrize(
    ("text", "offered"),
    [
        ("布鲁克林", ["Brooklyn Museum"]),
        ("ブルックリン", ["Brooklyn Museum"]),
        ("브루클린", ["Brooklyn Museum"]),
        ("联合广场", ["Madison Sq"]),
        ("L.A.", ["South Los Angeles"]),
        ("周庄", []),
        ("zq", []),
    ],
)
def test_a_name_is_offered_by_its_sound_kind_or_initials(text, offered):
    found = CITY.suggest(text)
    assert ([match.place.name for match in found.matches], found.sure) == (offered, False)


def test_only_an_end_of_a_journey_gets_them():
    end = understand("从布鲁克林到Victoria", CITY, NOW).origin
    assert (end.is_found, end.is_sure) == (True, False)
    assert understand("bm", CITY, NOW).is_chatter
