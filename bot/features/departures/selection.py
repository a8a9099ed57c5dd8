"""Which of a stop's departures a rider asked for: "next 6", "next tram", "next Richmond train"."""

from collections.abc import Callable
from math import cos, radians, sin
from typing import Self

from pydantic import BaseModel

from bot.chat.context import ChatContext
from bot.chat.drafts import note_ignored
from bot.language import Heading, Request
from bot.places.location import Location
from bot.wording import LANGUAGES, translatable
from bot.wording.markup import shorten
from bot.wording.names import MODE_NAMES
from routing import Mode, Network, Place, Point

_NEAR_METRES = 1000  # a line goes towards a landmark if it stops this near to it
_HEADING_NAMES = {
    Heading.NORTH: translatable("northbound"),
    Heading.EAST: translatable("eastbound"),
    Heading.SOUTH: translatable("southbound"),
    Heading.WEST: translatable("westbound"),
}


class Selection(BaseModel, frozen=True):
    lines: tuple[str, ...] = ()  # by name, which outlasts a refresh of the timetable
    modes: frozenset[Mode] = frozenset()
    towards: Location | None = None
    heading: Heading | None = None

    @classmethod
    def asked_in(cls, ctx: ChatContext, request: Request) -> Self:
        """What cannot be acted on is said, and left out."""
        matches = request.towards.matches.matches if request.towards else ()
        towards = Location.matched(ctx.network, matches[0], LANGUAGES) if matches else None
        if towards and towards.is_private:
            towards = None
        unused = [
            "" if request.lines else request.line_name,
            request.towards.text if request.towards and not towards else "",
        ]
        note_ignored(ctx, [words for words in unused if words])
        names = dict.fromkeys(ctx.network.lines[line].name for line in request.lines)
        return cls(
            lines=tuple(names), modes=request.modes, towards=towards, heading=request.heading
        )

    def in_words(self, ctx: ChatContext) -> str:
        t, running = ctx.t, {line.counts_as for line in ctx.network.lines} if self.modes else set()
        modes = sorted(self.modes & running or self.modes)
        parts = [
            shorten(", ".join(self.lines or [t.plain(MODE_NAMES[mode]) for mode in modes]), 60),
            t.plain("towards {place}", place=ctx.title(self.towards)) if self.towards else "",
            t.plain(_HEADING_NAMES[self.heading]) if self.heading else "",
        ]
        return " · ".join(filter(None, parts))

    def matcher(self, network: Network, here: Place) -> Callable[[int, list[int]], bool]:
        """Whether a line that goes on to some stops is wanted. Raises GoneError."""
        goal = self.towards.resolve(network) if self.towards else None
        if isinstance(goal, Point):
            stops = {stop for stop, _ in network.stops_within(goal, _NEAR_METRES)}
        else:
            stops = set(goal.stops if goal else ())

        def is_wanted(index: int, onward: list[int]) -> bool:
            line = network.lines[index]
            ahead = network.stops[onward[len(onward) // 2]].point if onward else None
            return (
                (not self.lines or line.name in self.lines)
                and (not self.modes or not self.modes.isdisjoint({line.mode, line.counts_as}))
                and (goal is None or not stops.isdisjoint(onward))
                and (self.heading is None or _lies(self.heading, here.point, ahead))
            )

        return is_wanted


def _lies(heading: Heading, here: Point | None, there: Point | None) -> bool:
    """With no positions, no direction can be ruled out."""
    if here is None or there is None:
        return True
    north, east = there.lat - here.lat, (there.lon - here.lon) * cos(radians(here.lat))
    return north * cos(radians(heading.value)) + east * sin(radians(heading.value)) > 0
