"""What holds of any journey, on any network."""

from itertools import pairwise

from routing import Ride, Walk


def assert_adds_up(journey, query):
    legs = journey.legs
    times = [journey.departure, *(time for leg in legs for time in (leg.departure, leg.arrival))]
    assert times == sorted(times)
    assert journey.arrival <= query.time if query.arrive_by else journey.departure >= query.time
    for before, leg in pairwise(legs):
        if isinstance(leg, Walk) or leg.stays_aboard:
            assert isinstance(before, Ride)
        if isinstance(leg, Walk) or not leg.stays_aboard:  # a vehicle may pull up to another bay
            assert before.destination == leg.origin
    boardings = sum(not ride.stays_aboard for ride in journey.rides)
    assert journey.transfers == max(boardings - 1, 0) <= query.max_transfers
