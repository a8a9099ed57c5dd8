import pytest

TIMETABLE = "1 t: A 8:00, B 8:10\n2 u: C 8:00, D 8:10"
HEADER = 'header_text { translation { text: "Lift\\nbroken" language: "en" } }'


def touched(city):
    return [pair for pair in ("AB", "CD") if city.journey(*pair).rides[0].alerts]


@pytest.mark.parametrize(
    ("selector", "rides"),
    [
        ('agency_id: "co"', ["AB", "CD"]),
        ("route_type: 3", ["AB", "CD"]),
        ('route_id: "2"', ["CD"]),
        ('stop_id: "B"', ["AB"]),
        ('trip { trip_id: "u" }', ["CD"]),
        ('trip { trip_id: "u" start_date: "20260108" }', []),
        ('route_id: "2" stop_id: "B"', []),
        ('route_id: "unknown" stop_id: "B"', []),
        ('agency_id: "other"', []),
        ("route_type: 0", []),
        ("", []),
        ("trip {}", []),
        ('route_id: ""', []),
        ('trip { start_date: "20260107" }', []),
        ('trip { modified_trip { modifications_id: "m" affected_trip_id: "u" } }', ["CD"]),
    ],
)
def test_an_alert_touches_what_it_selects(live, selector, rides):
    assert (
        touched(live(TIMETABLE, f"alert {{ informed_entity {{ {selector} }} {HEADER} }}")) == rides
    )


@pytest.mark.parametrize(
    ("periods", "rides"),
    [
        ("active_period { start: @07:00 }", ["AB"]),
        ("active_period { end: @07:00 }", []),
        ("active_period { start: @07:00 } impact_period { start: @12:00 }", []),
    ],
)
def test_an_alert_holds_only_in_its_periods(live, periods, rides):
    alert = f'alert {{ informed_entity {{ route_id: "1" }} {periods} {HEADER} }}'
    assert touched(live(TIMETABLE, alert)) == rides


def test_a_stations_alert_touches_its_platforms(live):
    stops = "stop_id,stop_name,location_type,parent_station\nS,S,1\nA,A,,S\nB,B\nC,C\nD,D"
    city = live(TIMETABLE, f'alert {{ informed_entity {{ stop_id: "S" }} {HEADER} }}', stops=stops)
    assert touched(city) == ["AB"]
    assert city.network.alerts[0].header == {"en": "Lift broken"}


def test_the_first_text_in_a_language_is_kept_and_english_is_the_default(live):
    texts = [("de", "Aufzug"), ("en-GB", "Lift"), ("en-GB", "Elevator")]
    header = "".join(f'translation {{ language: "{tag}" text: "{text}" }}' for tag, text in texts)
    alert = f'alert {{ informed_entity {{ route_id: "1" }} header_text {{ {header} }} }}'
    [read] = live(TIMETABLE, alert).network.alerts
    assert list(read.header.items()) == [("en-GB", "Lift"), ("de", "Aufzug")]
