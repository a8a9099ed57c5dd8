import pytest

from networks.zones import known_zone


def test_case_does_not_matter():
    assert known_zone("europe/berlin") == "Europe/Berlin"


@pytest.mark.parametrize(
    ("typed", "cure"),
    [
        ("Asia/Beijing", 'did you mean "Asia/Shanghai"'),
        ("New York", 'did you mean "America/New_York"'),
        ("Europe/Berln", 'did you mean "Europe/Berlin"'),
        ("Asia/Suzhou", "use a name such as"),
        ("GMT+8", "use a name such as"),  # Etc/GMT+8 is eight hours behind
    ],
)
def test_only_a_zone_of_that_city_is_suggested(typed, cure):
    with pytest.raises(ValueError, match=cure):
        known_zone(typed)
