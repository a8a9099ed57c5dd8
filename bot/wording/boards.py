"""A departure board: a row for each line and direction, with its next few times."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from itertools import groupby

from markupsafe import Markup

from bot.wording.calls import booking, platform, punctuality
from bot.wording.markup import bold, joined, lines
from bot.wording.names import headsign_name, line_name, vehicle_name
from bot.wording.quantities import clock, day_name, frequency
from bot.wording.translator import Translator
from routing import Network
from routing.model.journey import Departure
from routing.planning.clocks import time_at

MOST_ROWS = 12
MOST_TIMES = 4  # in a row
_INDENT = "   "


def first_page(upcoming: Sequence[Departure]) -> tuple[list[Departure], Departure | None]:
    """What fits a phone's screen, and the first departure that is left out.

    Once a frequent line has filled its row, the others still get their next departure.
    """
    counts: Counter[tuple[object, ...]] = Counter()
    shown: list[Departure] = []
    left_out = None
    for each in upcoming:
        count = counts[_row_of(each)]
        has_room = count < MOST_TIMES if count else len(counts) < MOST_ROWS
        # Later starts at what is left out, so it must get past the first minute and any headway.
        is_stuck = each.time - upcoming[0].time < timedelta(minutes=60 if each.headway else 1)
        if is_stuck or (has_room and not (left_out and count)):
            counts[_row_of(each)] += 1
            shown.append(each)
        else:
            left_out = left_out or each
    return shown, left_out


def board_rows(
    t: Translator, network: Network, shown: Sequence[Departure], now: datetime
) -> Markup:
    """The directions of a line stand together, and the line that leaves first leads."""
    by_line: dict[str, dict[tuple[object, ...], list[Departure]]] = {}
    for each in shown:
        by_line.setdefault(line_name(t, each.line), {}).setdefault(_row_of(each), []).append(each)
    groups = (group for rows in by_line.values() for group in rows.values())
    return lines(*(joined("\n" + _INDENT, _group(t, network, group, now)) for group in groups))


def _row_of(each: Departure) -> tuple[object, ...]:
    usual = each.moved_from or each.stop
    return each.line.name, each.line.mode, each.headsign, each.cut_short, usual.platform


def _group(t: Translator, network: Network, group: list[Departure], now: datetime) -> Iterator[str]:
    """In order of time. Ordinary times share a row, and each that needs a warning has its own."""
    first = group[0]
    warnings = [_warning(t, network, each, now) for each in group]
    leading = next((at for at, warning in enumerate(warnings) if warning), len(group))
    headsign = headsign_name(t, network, first.line, first.headsign)
    # Not an arrow: "A → B" is a journey's heading, and a line is not a place.
    title = joined(" ▸ ", [vehicle_name(t, first.line), headsign])
    notes = [
        platform(t, first.moved_from or first.stop) if not all(warnings) else "",
        frequency(t, first.line, first.headway) if first.headway else "",
        t.plain("ends early") if first.cut_short else "",
    ]
    yield joined(" · ", [joined(": ", [title, _times(t, network, group[:leading], now)]), *notes])
    rest = zip(warnings[leading:], group[leading:], strict=True)
    for warning, alike in groupby(rest, key=lambda pair: pair[0]):
        calls = [each for _, each in alike]
        for row in [[each] for each in calls] if warning else [calls]:
            yield joined(" · ", [_times(t, network, row, now), warning])


def _warning(t: Translator, network: Network, each: Departure, now: datetime) -> Markup:
    if each.cancelled:
        return joined("", [t.plain("❌ cancelled")])
    notes = [platform(t, each.stop, each.moved_from) if each.moved_from else ""]
    if each.request and each.request.must_book:
        leaves = time_at(network, each.stop, each.time)
        notes.append(booking(t, each.request._replace(message=""), leaves, now))
    return joined(" · ", notes)


def _times(t: Translator, network: Network, group: list[Departure], now: datetime) -> Markup:
    parts: list[str] = []
    last_day = None
    for each in group:
        time, today = (
            time_at(network, each.stop, each.time),
            time_at(network, each.stop, now).date(),
        )
        day = day_name(t, time.date(), today) if time.date() != (last_day or today) else ""
        last_day = time.date()
        live = "" if each.cancelled else punctuality(t, network, each.delay)
        if live and parts:  # the first says it in words, and the rest by their colour
            minutes = round((each.delay or 0) / 60)
            live = live[0] + (f"{minutes:+}" if minutes else "")
        hailed = "✋" if each.request and not each.request.must_book else ""
        shown = bold(clock(time, estimate=bool(each.headway)))
        parts.append(joined(" ", [day, shown, live, hailed]))
    return joined(", ", parts)
