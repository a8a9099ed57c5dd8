"""Turns a message into a request."""

import re
from collections.abc import Collection
from dataclasses import replace
from datetime import datetime

from bot.names import NameIndex
from bot.names.scoring import scale
from bot.phrases.clues import find_clues
from bot.phrases.clues.rules import NOTHING, Facts, combined, phrase
from bot.phrases.folding import folded
from bot.phrases.readings import Reader
from bot.phrases.request import Intent, Request, Spot, Wishes
from bot.phrases.small_talk import small_talk
from bot.phrases.splits import Role
from bot.phrases.when import moment
from routing import Point

MAX_LENGTH = 300
_LINE_WORD = "(?:line|route|bus|tram|train|линия|маршрут|автобус|трамвай|троллейбус)"
_LINE_NUMBER = re.compile(
    f"(?:(?:the )?{_LINE_WORD} ?|地铁|公交)?[#№]?[0-9]{{1,4}}[a-zа-я]?(?: ?{_LINE_WORD}|路|号线)?"
)
_HAS_LINE_WORD = phrase(_LINE_WORD, "[路线]$")


def understand(
    text: str,
    index: NameIndex,
    now: datetime,
    saved: Collection[str] = (),
    *,
    near: Point | None = None,
    anchor: datetime | None = None,
) -> Request:
    """`saved` names the rider's places, `near` is where they are, `anchor` their last journey's time."""
    text = re.sub(r"[^\S\n]+|\0", " ", text).strip()
    if len(text) > MAX_LENGTH:
        return Request(Intent.UNKNOWN, place=Spot(text))
    if (chat := small_talk(text)) and not index.knows(text) and text.casefold() not in saved:
        return Request(chat)
    view = folded(text.rstrip("?!.。？！ "))
    reading = Reader(index, saved, near).read(text[: len(view)], view, find_clues(view))
    facts = combined(clue.facts for clue in reading.clues)
    request = _with_spots(reading.spots, facts, index)
    zone = index.network.zone
    refined = anchor.astimezone(zone) if anchor and request.intent is Intent.FOLLOW_UP else None
    return replace(
        request,
        when=moment(facts, index.network.localise(now), refined),
        impossible_time=facts.impossible_time,
        wishes=_wishes(facts, index),
    )


def _with_spots(spots: dict[Role, Spot], facts: Facts, index: NameIndex) -> Request:
    alone, via = spots.get(Role.ALONE), spots.get(Role.VIA)
    origin, destination = spots.get(Role.ORIGIN), spots.get(Role.DESTINATION)
    if alone and not via and (lines := _lines(alone, index)) is not None:
        return Request(Intent.LINE, place=alone, lines=lines)
    if facts.intent in (Intent.DEPARTURES, Intent.NEARBY) and not destination:
        return Request(facts.intent, place=alone or origin)
    if alone and (via or facts.intent is Intent.JOURNEY or (alone.saved and facts != NOTHING)):
        alone, destination = None, alone
    if origin or destination:
        return Request(Intent.JOURNEY, origin, destination, via=via)
    if alone:
        is_found = alone.matches.matches or alone.saved or alone.here or alone.point
        return Request(Intent.PLACE if is_found else Intent.UNKNOWN, place=alone)
    if via or replace(facts, intent=None) != NOTHING:
        return Request(Intent.FOLLOW_UP, via=via, step=facts.step)
    return Request(Intent.HELP if facts.intent else Intent.CHATTER)


def _lines(spot: Spot, index: NameIndex) -> tuple[int, ...] | None:
    """The lines that a name alone means, even none; or None if it is not meant as a line."""
    if spot.saved or spot.point:
        return None
    view = folded(spot.text)
    lines = tuple(index.lines(spot.text))
    is_stop = spot.matches.score >= scale.LITERAL
    if _LINE_NUMBER.fullmatch(view):
        return None if is_stop and not lines else lines
    is_designation = bool(re.search("[0-9]", view) or _HAS_LINE_WORD.search(view)) or len(view) < 3
    return lines if lines and not is_stop and (is_designation or not spot.matches.sure) else None


def _wishes(facts: Facts, index: NameIndex) -> Wishes:
    lines = {name: index.lines(name) for name in sorted(facts.avoid_lines)}
    return Wishes(
        prefer=facts.prefer,
        max_transfers=facts.max_transfers,
        avoid_modes=facts.avoid_modes,
        avoid_lines=frozenset(line for found in lines.values() for line in found),
        unknown_lines=tuple(name for name, found in lines.items() if not found),
        step_free=facts.step_free,
        max_walk_metres=facts.max_walk_metres,
    )
