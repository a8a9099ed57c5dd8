from dataclasses import replace
from io import BytesIO
from itertools import combinations

import numpy as np
import pytest
from PIL import Image

from bot.maps import Names, draw_journey
from bot.maps.base_map import CREDIT
from bot.maps.canvas import Box, Canvas
from bot.maps.colours import INK, WHITE, faint, leg_colours
from bot.maps.fonts import system_typesetter
from bot.maps.layout import Layout
from routing import Point, plan
from tests.bot.maps.pixels import area
from tests.routing.textnet import query, text_network

LINES = """
    1: A 08:00 B 08:10 C 08:20
    2: D 08:30 E 08:40
    3: X 08:00 Y 08:30
    walk C D 3
"""
POSITIONS = """
    at A 52.50 13.30
    at B 52.51 13.35
    at C 52.50 13.40
    at D 52.5001 13.4001
    at E 52.55 13.42
    at X 52.53 13.20
    at Y 52.53 13.38
"""
RED, BLUE, GREEN = (200, 0, 0), (0, 0, 200), (0, 120, 0)


def trip(text, origin="A"):
    network = text_network(text)
    colours = ("C80000", "0000C8", "007800")
    lines = [replace(line, colour=own) for line, own in zip(network.lines, colours, strict=True)]
    network = replace(network, lines=lines)
    return network, plan(network, query(network, origin, "E", "07:45")).journeys[0]


def test_a_map_shows_the_journey_in_colour_over_the_faint_network():
    network, journey = trip(LINES + POSITIONS)
    png = draw_journey(network, journey)
    assert min(area(png, RED), area(png, BLUE)) > 2000
    assert area(png, GREEN) == 0
    assert area(png, faint(network.lines[2])) > 500


def test_every_leg_is_numbered_and_nothing_overlaps(drawn):
    network, journey = trip(LINES + POSITIONS)
    png = draw_journey(
        network, journey, Names(stop=lambda stop: f"{stop.name} " + "long name " * 9)
    )
    shortened = [text.split(" long")[0] for text in drawn.texts if text.endswith("…")]
    assert shortened == ["1. A", "2. C", "3. D", "E"]
    boxes = [plate.box for plate in drawn.plates]
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))
    assert not any(box.overlaps(ring) for box in boxes for ring in drawn.rings)
    width, height = Image.open(BytesIO(png)).size
    assert all(min(box) >= 0 and box.right <= width and box.bottom <= height for box in boxes)


def test_only_lines_have_a_number_alone_or_a_coloured_ground(drawn):
    draw_journey(*trip(LINES + POSITIONS))
    coloured = [(plate.text, plate.colour) for plate in drawn.plates if plate.colour != WHITE]
    assert coloured == [("1", RED), ("2", BLUE)]
    assert [text for text in drawn.texts if text.isdecimal()] == ["1", "2"]
    assert CREDIT not in drawn.texts


def test_a_journey_from_coordinates_starts_with_a_numbered_walk(drawn):
    draw_journey(*trip(LINES + POSITIONS, Point(52.502, 13.30)), Names(origin="Home"))
    assert [plate.text for plate in drawn.plates][:5] == ["1. Home", "2. A", "3. C", "4. D", "E"]


def test_stops_all_in_one_spot_still_make_a_map():
    positions = "".join(f"at {name} 52.5 13.4\n" for name in "ABCDE")
    assert Image.open(BytesIO(draw_journey(*trip(LINES + positions)))).size == (1080, 1080)


@pytest.mark.parametrize("positions", ["", POSITIONS.replace("at E 52.55 13.42", "")])
def test_without_coordinates_it_is_a_strip(drawn, positions):
    png = draw_journey(*trip(LINES + positions))
    markers = [box.centre for box in drawn.rings]
    assert len({x for x, _ in markers}) == 1
    assert markers == sorted(markers)
    assert {"1. A", "2. C", "3. D", "E"} <= set(drawn.texts)
    assert min(area(png, RED), area(png, BLUE)) > 1000


@pytest.mark.parametrize("given", [("FFFFFF", "red?"), ("009EDB", "009EDB")])
def test_lines_with_no_colour_of_their_own_get_different_ones(given):
    _, journey = trip(LINES)
    first, walk, second = journey.legs
    rides = [
        replace(ride, line=replace(ride.line, colour=colour))
        for ride, colour in zip((first, second), given, strict=True)
    ]
    colours = leg_colours(replace(journey, legs=(rides[0], walk, rides[1])))
    assert len({*colours, (255, 255, 255)}) == 4


def test_a_label_at_the_edge_does_not_slide_over_what_it_names():
    stop = Box.around(480, 200, 18, 18)
    assert Layout(500, 400).place_beside(stop, 200, 30).right <= stop.left


def test_a_line_drawn_later_does_not_cross_a_label():
    canvas = Canvas(100, 40, system_typesetter())
    canvas.plate(Box(30, 5, 70, 35), "", 12, WHITE)
    canvas.line(np.array([(0.0, 20.0), (100.0, 20.0)]), INK, 4)
    image = canvas.image()
    assert (image.getpixel((10, 20)), image.getpixel((50, 20))) == (INK, WHITE)
