import pytest

from bot.places import NameIndex
from routing.network.gazetteer import LISTED
from tests.bot.places.mapped import TWO_TOWNS, house, landmark, street, with_map
from tests.bot.places.named import found, network_of, stop
from tests.routing.walking.towns import at

STOPS = network_of(
    stop("Market", point=at(0, 0)),
    stop("Victoria Coach Station", point=at(0, 2200)),
    stop("Pond", point=at(0, 9000), aliases=("Old Fort",)),
)


def index_with(*features):
    return NameIndex(with_map(STOPS, *features))


TOWNS = index_with(*TWO_TOWNS)


def is_at(matches, east, north, metres=3):
    return matches.sure and matches.matches[0].place.point.metres_to(at(east, north)) < metres


@pytest.mark.parametrize(
    ("name", "number", "texts"),
    [
        ("Mühlenstraße", "7a", "muhlenstr. 7 A|7a mülenstrasse|Mühlen Straße Nr. 7a 9494 Milltown"),
        ("West 34th Street", "350", "350 W 34th St|350 w 34 st apt 4B, Milltown, NY 10001"),
        ("Baker Street", "221B", "221b baker st, Milltown NW1 6XE|Flat 2, 221B Bakre Street"),
        ("Yonge Street", "9350", "9350 Yonge|yonge st 9350|9350 Yonge St Miltown"),
        ("Rue de la Paix", "12 bis", "12 bis rue de la paix|12bis, rue de la Paix, 75002 Milltown"),
        ("Avenida Ipiranga", "1200", "Av. Ipiranga, 1200 - Milltown|ipiranga nº 1200"),
        ("Calle 26", "13-19", "Calle 26 # 13-19|calle 26 13-19"),
        ("улица Ленина", "49 к2", "ул. Ленина, д. 49, корп. 2|Ленина 49к2 кв. 5|lenina 49 k2"),
        ("улица 8 Марта", "12А", "8 Марта 12а|ул 8 марта 12a"),
        ("Vodičkova", "704/36", "Vodickova 36|vodičkova 704/36"),
        ("Jalan Sabang", "14-18", "Jl. Sabang No. 16|jalan sabang 14-18"),
        ("人民路", "1000", "人民路1000号|renmin lu 1000|人民路 1000"),
        ("丸の内一丁目", "9-1", "丸の内一丁目9-1|丸の内1-9-1|丸の内1丁目9番1号"),
        ("세종대로", "110", "세종대로 110|세종대로110"),
        ("Οδός Ερμού", "25", "Ερμού 25|ermou 25"),
        ("Milltown", "57", "Milltown 57|57 milltown"),
    ],
)  # fmt: skip
def test_an_address_is_found_as_its_country_writes_it(name, number, texts):
    index = index_with(*TWO_TOWNS, house(name, "2", 900, 0), house(name, number, 900, 300))
    for text in texts.split("|"):
        matches = index.match(text)
        assert is_at(matches, 900, 300), text
        assert matches.matches[0].place.kind == "address", text


def test_an_address_in_two_towns_is_a_question_until_the_town_or_the_rider_settles_it():
    both = TOWNS.match("12 High Street")
    assert both.sure is False
    assert {TOWNS.distinguish(match.place) for match in both.matches} == {"Milltown", "Fernside"}
    for text in ("12 high st, fernside", "Fernside High Street 12", "12 hihg street in fernsde"):
        assert is_at(TOWNS.match(text), 120, 8900)
    assert is_at(TOWNS.match("12 High Street", near=at(0, 8000)), 120, 8900)


def test_the_street_that_has_the_number_is_the_one_meant():
    assert is_at(TOWNS.match("High Street 20"), 120, 330)


@pytest.mark.parametrize(
    "text", ["20 High Street, Berlin", "20 High Road", "Clock Museum Fernside"]
)
def test_another_town_or_kind_of_street_is_never_taken_on_trust(text):
    assert not TOWNS.match(text).sure


def test_an_unknown_number_falls_back_to_where_it_would_be_in_its_street():
    matches = TOWNS.match("16 High Street, Milltown")
    first = matches.matches[0]
    assert (first.place.name, first.place.kind, first.missing_number) == (
        "High Street",
        "street",
        "16",
    )
    assert is_at(matches, 120, 230)
    # Not the house of that number in the next town.
    assert is_at(TOWNS.match("20 High Street, Fernside"), 120, 8900)
    assert is_at(TOWNS.match("5 Weaver Lane"), 100, 200)


def test_the_pieces_of_a_street_are_one_street_in_each_town():
    assert len(TOWNS.match("High Street").matches) == 2


@pytest.mark.parametrize(
    "text",
    [
        "high st & weaver ln",
        "corner of Weaver and High",
        "High Street esquina com Weaver Lane",
        "Ecke High Street Weaver Lane",
    ],
)
def test_a_crossing_is_where_its_streets_meet(text):
    assert is_at(TOWNS.match(text), 100, 200)


def test_streets_cross_at_a_roundabout_but_not_where_they_never_meet():
    index = index_with(
        street("Ash Road", (0, 500), (0, 985)),
        street("Birch Road", (15, 1000), (500, 1000)),
        street("Cedar Road", (300, 0), (300, 500)),
    )
    assert is_at(index.match("ash road / birch road"), 0, 1000, 25)
    assert not index.match("ash road / cedar road").sure


@pytest.mark.parametrize("text", ["clock musuem", "музей часов", "Clock Museum, Milltown"])
def test_a_landmark_is_found_misspelt_and_by_its_other_names(text):
    assert found(TOWNS.match(text)) == "Clock Museum"


def test_a_stop_beats_a_landmark_of_its_name():
    index = index_with(landmark("Market", 3000, 0, "marketplace", 2))
    for text in ("market", "markte"):
        assert index.match(text).sure
        assert index.match(text).matches[0].place.stops == (0,)


def test_an_obscure_landmark_does_not_silently_beat_a_stop_that_fits():
    assert found(index_with(landmark("Victoria", 5000, 0)).match("victoria")) == "Victoria?"
    assert index_with(landmark("Victoria", 5000, 0, "suburb", 2)).match("victoria").sure


def test_an_alias_yields_only_to_the_operators_own_landmark():
    assert found(index_with(landmark("Old Fort", 0, 9400, fame=2)).match("old fort")) == "Pond"
    assert is_at(index_with(landmark("Old Fort", 0, 9400, fame=LISTED)).match("old fort"), 0, 9400)


def test_well_known_and_near_beat_obscure_and_far():
    famous, cafe = landmark("Alhambra", 0, 9000, "palace", 2), landmark("Alhambra", 0, 100)
    assert is_at(index_with(famous, cafe).match("alhambra"), 0, 9000)
    assert not index_with(famous, cafe).match("alhambra", near=at(0, 0)).sure
    chain = index_with(*(landmark("Lidl", 0, north) for north in (100, 9000)))
    assert not chain.match("lidl").sure
    assert is_at(chain.match("lidl", near=at(0, 8500)), 0, 9000)


def test_namesakes_in_one_town_are_told_apart_by_their_stops():
    index = index_with(*TWO_TOWNS, landmark("Lidl", 0, 100), landmark("Lidl", 0, 2100))
    assert {index.distinguish(match.place) for match in index.match("lidl").matches} == {
        "Milltown · Market",
        "Milltown · Victoria Coach Station",
    }


def test_two_houses_of_one_number_are_told_apart_by_their_stops():
    lane = street("Long Lane", *((50, north) for north in range(0, 2300, 100)))
    index = index_with(*TWO_TOWNS, lane, *(house("Long Lane", "7", 60, at) for at in (90, 2100)))
    assert (
        len({index.distinguish(match.place) for match in index.match("7 Long Lane").matches}) == 2
    )


@pytest.mark.parametrize(("signed", "typed"), [("Mühlweg", "Muehlweg"), ("Rua João", "Rua Joao")])
def test_houses_that_spell_their_street_without_accents_are_still_in_it(signed, typed):
    houses = house(signed, "1", 10, 1000), house(typed, "3", 10, 1050)
    elsewhere = house(typed, "9", 10, 9000, "Fernside")
    index = index_with(street(signed, (0, 1000), (0, 1100)), *houses, elsewhere)
    for text in (f"{typed} 1 Milltown", f"{signed} 3"):
        assert index.match(text).matches[0].place.kind == "address"


def test_one_word_of_a_shops_name_is_only_a_guess():
    index = index_with(landmark("Springfield Nail and Beauty Bar", 0, 100))
    assert found(index.match("springfield")).endswith("?")


def test_a_kind_of_place_offers_those_that_there_are():
    index = index_with(
        landmark("St Luke's", 0, 100, "hospital"), landmark("Cat Hospital", 0, 900, "veterinary")
    )
    matches = index.match("hospital")
    assert not matches.sure
    assert "St Luke's" in [match.place.name for match in matches.matches]
    assert is_at(index.match("st lukes hospital"), 0, 100)


@pytest.mark.parametrize(
    ("east", "north", "name"),
    [
        (205, 2300, "Clock Museum"),
        (125, 135, "12 High Street"),
        (390, 250, "Weaver Lane"),
        (900, 9500, "Fernside"),
        (30_000, 0, None),
    ],
)
def test_a_location_is_named_by_what_is_there(east, north, name):
    assert getattr(TOWNS.site_at(at(east, north)), "name", None) == name


def test_stops_alone_can_be_asked_for():
    assert not TOWNS.match("Clock Museum", sites=False).matches


@pytest.mark.parametrize(
    "text", [", ,", "&", "0", "the", "12 14 16", "9" * 99, "#", "1" + " a" * 90]
)
def test_nonsense_is_nowhere(text):
    assert not TOWNS.match(text).sure


def test_a_house_number_that_fits_forgives_a_second_typo_in_a_long_name():
    index = index_with(house("Sonnenblumenstrasse", "6", 0, 100), house("Amselweg", "6", 0, 900))
    texts = "Sonnenbulmenstrsse 6", "Sonnenbulmenstrsse 7", "Anselveg 6"
    assert [index.match(text).sure for text in texts] == [True, False, False]
    assert len(index.match(texts[0]).matches) == 1


def test_part_of_a_stops_name_is_a_question_beside_a_notable_landmark_elsewhere():
    museums = [
        landmark("Royal Victoria Art Museum", 0, north, "museum", 1) for north in (2300, 9000)
    ]
    assert [index_with(museum).match("victoria").sure for museum in museums] == [True, False]
