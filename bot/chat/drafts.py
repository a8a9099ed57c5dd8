"""From what a message says to a draft, and its slots."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import datetime

from markupsafe import Markup
from rapidfuzz import fuzz

from bot.chat.context import ChatContext, RefusedError
from bot.chat.dialogue import Candidate, Draft, Role, Slot, Timing
from bot.chat.own_places import saved_place
from bot.chat.queries import StoredQuery
from bot.chat.registry import PURPOSES
from bot.chat.riders import Preferences
from bot.language import Intent, PlaceMention, Request
from bot.places import Match
from bot.places.location import GoneError, Location
from bot.wording import LANGUAGES, Translator
from bot.wording.markup import shorten
from bot.wording.plans import asked_time, conditions
from bot.wording.quantities import duration, minutes_between
from routing import Place, Point, Preference, Query
from routing.planning.clocks import read_at

NEAREST_OFFERED = 4
_RESEMBLES = 60
FAR_METRES = 20_000  # a location further than this from every stop is not in the city


def amended(ctx: ChatContext, draft: Draft, request: Request) -> Draft:
    """With the ends, the time and the options that the request names."""
    mentions = {
        Role.ORIGIN: request.origin,
        Role.DESTINATION: request.destination,
        Role.VIA: request.via,
    }
    for role, mention in mentions.items():
        if mention and (role in draft.slots or role is Role.VIA):
            draft = draft.with_slot(role, slot_for(ctx, mention, draft, role))
    if when := request.when:
        timing = Timing(
            time=when.time,
            arrive_by=when.arrive_by,
            first=when.first,
            last=when.last,
            is_clock=when.is_clock,
        )
        draft = draft.model_copy(update={"timing": timing})
        if when.flight and when.arrive_by:
            ctx.notes.append(
                ctx.t.plain(
                    "✈️ I allow {margin} before your flight. For more or less, say when to arrive.",
                    margin=duration(ctx.t, minutes_between(when.time, when.flight)),
                )
            )
    note_ignored(ctx, request.negated)
    for name in request.options.unknown_lines[:3]:
        ctx.notes.append(
            ctx.t.plain("I cannot avoid “{name}”: there is no such line.", name=shorten(name, 40))
        )
    if request.options:
        preferences = (draft.preferences or ctx.preferences).with_options(
            request.options, ctx.network
        )
        draft = draft.model_copy(update={"preferences": preferences})
    return draft


def note_ignored(ctx: ChatContext, phrases: Sequence[str]) -> None:
    for words in phrases[:3]:
        ctx.notes.append(ctx.t.plain("I could not act on “{text}”.", text=shorten(words, 40)))


def as_correction(draft: Draft, request: Request) -> Request:
    """A place named alone replaces the end that it resembles, and otherwise the destination.

    In "not Market, Harbour" it is Market that the end resembles. A deadline stays one when only
    its hour is corrected, or only its day is changed.
    """
    when, had_deadline = request.when, draft.timing and draft.timing.arrive_by
    if had_deadline and when and (when.keeps_hour or (request.correction and when.is_bare)):
        request = replace(request, when=replace(when, arrive_by=True))
    if request.place is None or request.intent not in (Intent.PLACE, Intent.UNKNOWN):
        return request
    typed = (request.replaced or request.place).text.casefold()

    def resemblance(role: Role) -> float:
        slot = draft.slots.get(role, Slot())
        name = slot.place.name if slot.place else slot.text
        return fuzz.WRatio(typed, name.casefold(), score_cutoff=_RESEMBLES)

    request = replace(request, intent=Intent.JOURNEY)
    if resemblance(Role.ORIGIN) > resemblance(Role.DESTINATION):
        return replace(request, origin=request.place)
    return replace(request, destination=request.place)


def names_for(ctx: ChatContext, draft: Draft) -> Collection[str]:
    """The saved places that words about this draft may name."""
    return ctx.own_places if PURPOSES[draft.purpose].hidden else ctx.saved_places


def slot_for(ctx: ChatContext, mention: PlaceMention, draft: Draft, role: Role) -> Slot:
    completion = PURPOSES[draft.purpose]
    slot = _slot(ctx, mention, hidden=role in completion.hidden + completion.public)
    if role is Role.VIA and slot.place and slot.place.site:
        return _nearest_stops(ctx, slot.place)  # a ride can only call at a stop
    if role is Role.VIA:
        stops = tuple(each for each in slot.candidates if each.place.is_stop)
        slot = slot.model_copy(update={"candidates": stops})
    if role not in completion.public:
        return slot
    if mention.saved or mention.here:
        raise RefusedError(ctx.t.plain("Your own places stay private. Name a stop to go to."))
    if slot.place and slot.place.is_private:
        return _nearest_stops(ctx, slot.place)
    shown = tuple(each for each in slot.candidates if not each.place.is_private)
    return slot.model_copy(update={"candidates": shown})


def _nearest_stops(ctx: ChatContext, place: Location) -> Slot:
    near = (
        ctx.network.nearby(place.point, metres=FAR_METRES, limit=NEAREST_OFFERED)
        if place.point
        else []
    )
    return Slot(
        candidates=tuple(Candidate(place=Location.of(ctx.network, stop)) for stop, _ in near)
    )


def _slot(ctx: ChatContext, mention: PlaceMention, *, hidden: bool) -> Slot:
    if mention.saved:
        return saved_slot(ctx, mention.saved, hidden=hidden)
    if mention.here:
        return Slot(place=ctx.dialogue.whereabouts(ctx.now))
    if mention.point:
        return _point_slot(ctx, mention.point)
    matches = mention.matches.matches
    candidates = tuple(
        Candidate(place=Location.matched(ctx.network, match, LANGUAGES), landmark=_landmark(match))
        for match in matches
    )
    if candidates and mention.matches.sure:
        ctx.notes += filter(None, [_remark(ctx, matches[0], candidates[0])])
        return Slot(place=candidates[0].place)
    if ctx.chat.is_group and candidates and candidates[0].place.is_private:
        # Buttons to choose by would show the addresses to everyone.
        ctx.notes.append(
            ctx.t.plain("I am not sure which address that is. Add its town, or send a location.")
        )
        return Slot()
    shown = (each for each in candidates if not (ctx.chat.is_group and each.place.is_private))
    return Slot(text=mention.text, candidates=tuple(shown))


def _remark(ctx: ChatContext, match: Match, taken: Candidate) -> str:
    """What the rider should know of a place that was taken without asking."""
    t = ctx.t
    if match.missing_number and ctx.chat.is_group:
        return t.plain("That house number is not on my map, so I use its street.")
    if match.missing_number:
        return t.plain(
            "Number {number} is not on my map, so I use the street: {street}.",
            number=match.missing_number,
            street=ctx.title(taken.place),
        )
    if isinstance(match.place, Place) and not match.place.lines:
        return t.plain("Nothing calls at {stop} in this timetable.", stop=ctx.title(taken.place))
    if taken.landmark:
        stop = ctx.title(taken.place)
        return t.plain("📌 The stop for {landmark} is {stop}.", landmark=taken.landmark, stop=stop)
    return ""


def _point_slot(ctx: ChatContext, point: Point) -> Slot:
    if not ctx.network.has_coordinates:
        ctx.notes.append(ctx.t.plain("This network has no map positions, so I need a stop's name."))
        return Slot()
    return Slot(place=Location.at(point, shorten(ctx.message.venue, 60) if ctx.message else ""))


def saved_slot(ctx: ChatContext, name: str, *, hidden: bool = False) -> Slot:
    """With `hidden`, the place will not be shown, and so serves in a group too."""
    if ctx.chat.is_group and not (hidden and name in ctx.own_places):
        ctx.notes.append(
            ctx.t.plain("You have no such saved place. Send me /save in private to add it.")
            if hidden
            else ctx.t.plain("Saved places work only in a private chat with me.")
        )
        return Slot()
    if name not in ctx.own_places:
        return Slot(save_as=name)
    place = saved_place(ctx, name)
    try:
        place.resolve(ctx.network)
    except GoneError as gone:
        if ctx.chat.is_group:
            ctx.notes.append(
                ctx.t.plain("Your start is no longer in the timetable. Give me another.")
            )
            return Slot()
        return Slot(save_as=name, gone=gone.name)
    return Slot(place=place)


def draft_of(query: StoredQuery) -> Draft:
    """Other people's preferences are left behind."""
    draft = Draft.journey(query.origin, query.destination)
    if query.via:
        draft = draft.with_slot(Role.VIA, Slot(place=query.via))
    timing = Timing(**query.model_dump(include=set(Timing.model_fields)))
    preferences = None if query.borrowed else query.preferences
    return draft.model_copy(update={"timing": timing, "preferences": preferences})


def query_of(ctx: ChatContext, draft: Draft) -> StoredQuery:
    timing = draft.timing or Timing(time=ctx.now, timed=False)
    query = StoredQuery(
        city=ctx.city.name,
        origin=draft.settled(Role.ORIGIN),
        destination=draft.settled(Role.DESTINATION),
        via=draft.place(Role.VIA),
        preferences=draft.preferences or ctx.preferences,
        **timing.model_dump(exclude={"is_clock"}),
    )
    if timing.is_clock:
        end = query.destination if timing.arrive_by else query.origin
        query = query.model_copy(update={"time": time_asked(ctx, timing, end)})
    # A balanced search could pass over the very first journey for a better one after it.
    by_default = query.preferences.prefer == Preference.BALANCED
    return query.preferring(prefer=Preference.FAST) if timing.first and by_default else query


def time_asked(ctx: ChatContext, timing: Timing, place: Location) -> datetime:
    """Raises GoneError."""
    if not timing.is_clock:
        return timing.time
    return read_at(ctx.network, place.resolve(ctx.network), timing.time)


def draft_time(ctx: ChatContext, draft: Draft) -> str:
    """How the draft's time was understood, if it names one."""
    timing = draft.timing
    if timing is None or not timing.timed or timing.first or timing.last:
        return ""
    time = ctx.network.localise(timing.time)
    return asked_time(ctx.t, time, ctx.now, arrive_by=timing.arrive_by)


def options_in_words(ctx: ChatContext, t: Translator, preferences: Preferences) -> Markup:
    """The limits, with no journey to say them of."""
    anywhere = Point(0, 0)
    query = Query(anywhere, anywhere, ctx.now, filters=preferences.filters(ctx.network))
    return conditions(t, ctx.network, query, ctx.now, with_time=False)


def check_time(ctx: ChatContext, request: Request) -> None:
    if request.impossible_time:
        raise RefusedError(
            ctx.t.plain(
                "“{text}” is not a time or date that I can use. Try again with one like 8:30, 6pm "
                "or tomorrow 18:00.",
                text=shorten(request.impossible_time, 40),
            )
        )


def _landmark(match: Match) -> str:
    """The alias that was matched, unless the stop's own name makes the connection plain."""
    alias = match.alias.casefold()
    names = [name.casefold() for name in (match.place.name, *match.place.translations.values())]
    return "" if any(alias in name or name in alias for name in names) else shorten(match.alias, 40)
