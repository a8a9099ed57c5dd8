"""Which clock a rider reads, where a network spans time zones."""

from datetime import datetime
from zoneinfo import ZoneInfo

from routing.model.entities import Place, Stop
from routing.model.geography import Point
from routing.model.journey import Journey
from routing.network.network import Network

_SAME_CLOCK_METRES = 5000


def zone_at(network: Network, where: Stop | Place | Point | None) -> ZoneInfo:
    if isinstance(where, Place):
        where = network.stops[where.stops[0]]
    if isinstance(where, Point):
        if not (network.scheduled or network).derived(_has_own_zones):
            return network.zone
        nearest = next(network.stops_within(where, _SAME_CLOCK_METRES), None)
        return zone_at(network, network.stops[nearest[0]]) if nearest else network.zone
    return ZoneInfo(where.timezone) if where and where.timezone else network.zone


def time_at(network: Network, where: Stop | Place | Point | None, time: datetime) -> datetime:
    """The same moment, as the clocks there show it."""
    moment = time if time.tzinfo else network.localise(time)
    return moment.astimezone(zone_at(network, where))


def leaves_at(network: Network, journey: Journey) -> datetime:
    return time_at(network, journey.legs[0].origin, journey.departure)


def arrives_at(network: Network, journey: Journey) -> datetime:
    return time_at(network, journey.legs[-1].destination, journey.arrival)


def read_at(network: Network, where: Stop | Place | Point, time: datetime) -> datetime:
    """The moment at which the clocks there show what `time` shows on the network's."""
    zone = zone_at(network, where)
    return time if zone is network.zone else network.localise(time).replace(tzinfo=zone)


def _has_own_zones(network: Network) -> bool:
    return any(stop.timezone for stop in network.stops)
