"""A ride as the rows of one step, and the stops that a journey passes."""

from datetime import datetime, timedelta
from typing import NamedTuple

from markupsafe import Markup

from bot.wording.calls import booking, platform, punctuality, zone_name
from bot.wording.markup import bold, expandable, joined, lines, shorten
from bot.wording.names import (
    headsign_name,
    line_label,
    line_name,
    station_name,
    station_names,
    stop_name,
    vehicle_name,
)
from bot.wording.quantities import clock, day_and_clock, duration, frequency, minutes_between
from bot.wording.translator import Translator
from routing import Filters, Journey, Network, Ride, Stop
from routing.planning.boards import parallel_lines
from routing.planning.bookings import booking_for
from routing.planning.clocks import time_at, zone_at
from routing.planning.runs import stops_served

LONG_WAIT_MINUTES = 20
MAX_PARALLEL_LINES = 3
MAX_STOPS_LENGTH = 1200  # characters for all the stops passed, so that a card stays one message
_OBVIOUSLY_LATER = timedelta(hours=3)


def crosses_zones(network: Network, journey: Journey) -> bool:
    """Whether any of its stops keeps another time than the network."""
    return any(
        time_at(network, stop, ride.departure).utcoffset() != ride.departure.utcoffset()
        for ride in journey.rides
        for stop in (ride.origin, ride.destination)
        if stop.timezone
    )


class RideWording(NamedTuple):
    """For the rides of one journey."""

    t: Translator
    network: Network
    journey: Journey
    now: datetime
    filters: Filters
    names_zones: bool

    def rows(self, ride: Ride, ready: datetime | None, *, carries_on: bool) -> list[str]:
        """`ready` is when a rider who changes to it is at its stop."""
        rows = [
            self._vehicle(ride, [] if carries_on else self._others(ride)),
            self._wait(ride, ready),
            self._boarding(ride),
            self._booking(ride, carries_on=carries_on),
            self._if_missed(ride),
            self._alighting(ride, carries_on=carries_on),
        ]
        return [row for row in rows if row]

    def _clock(self, ride: Ride, stop: Stop, time: datetime) -> str:
        """Just past midnight needs no day; a time that could be mistaken gets one."""
        local = time_at(self.network, stop, time)
        text = clock(local, estimate=bool(ride.headway))
        began = time_at(self.network, stop, self.journey.departure)
        if local.date() != began.date() and time - began > _OBVIOUSLY_LATER:
            text = day_and_clock(self.t, local, self.now)
        if self.names_zones:
            text = f"{text} ({zone_name(self.t, zone_at(self.network, stop))})"
        return text

    def _others(self, ride: Ride) -> list[str]:
        if ride.stays_aboard:
            return []
        parallel = parallel_lines(self.network, ride, self.filters)
        names = dict.fromkeys(line_name(self.t, line) for line in parallel)
        names.pop(line_name(self.t, ride.line), None)
        return [shorten(name, 20) for name in names][:MAX_PARALLEL_LINES]

    def _vehicle(self, ride: Ride, others: list[str]) -> Markup:
        t, line = self.t, vehicle_name(self.t, ride.line)
        if ride.headsign:
            headsign = headsign_name(t, self.network, ride.line, ride.headsign)
            line = t.html("{line} towards {headsign}", line=line, headsign=headsign)
        if others:
            line = t.html("{line} (or {others})", line=line, others=", ".join(others))
        return joined(" · ", [line, t.plain("ends early") if ride.cut_short else ""])

    def _wait(self, ride: Ride, ready: datetime | None) -> str:
        minutes = minutes_between(ready, ride.departure) if ready else 0
        if minutes < LONG_WAIT_MINUTES or minutes * 60 <= (ride.headway or 0):
            return ""
        return self.t.plain("⏳ a wait of {duration}", duration=duration(self.t, minutes))

    def _boarding(self, ride: Ride) -> Markup:
        t, time = self.t, self._clock(ride, ride.origin, ride.departure)
        if ride.stays_aboard:
            return t.html("{time} stay on board: it carries on as this line", time=time)
        stop = bold(stop_name(t, self.network, ride.origin))
        later = [clock(time_at(self.network, ride.origin, each)) for each in ride.next_departures]
        request = ride.boarding_request
        notes = [
            platform(t, ride.origin, ride.moved_from),
            frequency(t, ride.line, ride.headway) if ride.headway else "",
            punctuality(t, self.network, ride.delay),
            t.plain("✋ signal to the driver") if request and not request.must_book else "",
            t.plain("it waits for this connection") if ride.connection_waits else "",
            t.plain("🎫 same ticket") if ride.same_ticket else "",
            t.plain("♿ access not confirmed")
            if self.filters.step_free and ride.step_free is None
            else "",
            t.plain("then {times}", times=", ".join(later)) if later else "",
        ]
        return joined(" · ", [t.html("{time} board at {stop}", time=time, stop=stop), *notes])

    def _booking(self, ride: Ride, *, carries_on: bool) -> str:
        request = booking_for(ride, carries_on=carries_on)
        if request is None:
            return ""
        return booking(
            self.t, request, time_at(self.network, ride.origin, ride.departure), self.now
        )

    def _if_missed(self, ride: Ride) -> str:
        if ride.if_missed is None:
            return ""
        t, (_, leaves, arrives) = self.t, ride.if_missed
        if leaves is None or arrives is None:
            return t.plain("⚠️ tight change, and I know of no later way")
        end = self.journey.rides[-1].destination
        return t.plain(
            "⏱ tight change; if missed: {departure}, arriving {arrival}",
            departure=self._clock(ride, ride.origin, leaves),
            arrival=self._clock(ride, end, arrives),
        )

    def _alighting(self, ride: Ride, *, carries_on: bool) -> Markup:
        t, network = self.t, self.network
        time = self._clock(ride, ride.destination, ride.arrival)
        served = stops_served(network, ride)
        stop, count = station_name(t, network, ride.destination), len(served) - 1
        stops = t.plural("{count} stop", "{count} stops", count)
        if carries_on:
            return t.html("{time} stay on at {stop} ({stops})", time=time, stop=stop, stops=stops)
        before = station_name(t, network, network.stops[served[-2]]) if count > 1 else stop
        if before != stop:
            stops = t.plain("{stops}, after {stop}", stops=stops, stop=before)
        if ride.line.main_stops_only:
            row = t.html("{time} get off at {stop}", time=time, stop=bold(stop))
        else:
            row = t.html(
                "{time} get off at {stop} ({stops})", time=time, stop=bold(stop), stops=stops
            )
        request = ride.alighting_request
        return joined(
            " · ", [row, t.plain("✋ tell the driver") if request and not request.must_book else ""]
        )


def stops_passed(t: Translator, network: Network, journey: Journey) -> Markup:
    """Folded away until it is tapped. A ride's step already names its last stop but one."""
    rides = [
        ride for ride in journey.rides if len(ride.stops) > 3 and not ride.line.main_stops_only
    ]
    rows = []
    for ride in rides:
        if names := station_names(t, network, stops_served(network, ride)[1:-1]):
            listed = _abridged(names, MAX_STOPS_LENGTH // len(rides))
            rows.append(f"{line_label(t, ride.line)}: {listed}")
    return expandable(lines(t.plain("Stops on the way"), *rows)) if rows else Markup()


def _abridged(names: list[str], limit: int) -> str:
    """The last stops are the ones to look out for, so the first give way."""
    gap = " · "
    for at in reversed(range(len(names))):
        if (limit := limit - len(names[at]) - len(gap)) < 0:
            return gap.join(["…", *names[at + 1 :]])
    return gap.join(names)
