"""From a request in words to an outing, with a question for each name in doubt."""

from datetime import timedelta
from typing import ClassVar, Literal

from pydantic import Field

from bot.groups import outings
from bot.groups.cards.parts import button, card_key, group_language
from bot.groups.cards.trip import schedule, title
from bot.groups.outings import RefusedError
from bot.groups.planning.proposals import GETTING_READY, rounded_up
from bot.groups.records import MAX_DAYS_AHEAD, MAX_OUTINGS, Outing, Poll, Terms
from bot.messages import Chat, Edit, Message, Press, Reply, Send, Sender
from bot.phrases.request import Request, Spot, When
from bot.riders import PlaceRef, Preferences, StoredQuery, Turn, is_token, new_token
from bot.riders.searches import search
from bot.sharing.origins import PATIENCE
from bot.sharing.spots import MAX_OPTIONS, Candidates, candidates, option_label, why_none
from bot.storage import Record
from bot.wording import plain_text
from bot.wording.markup import shorten
from bot.wording.plans import outside_timetable
from routing.model.query import MAX_TRANSFERS

Slot = Literal["origin", "destination", "via", "start"]
JUST_MISSED = timedelta(minutes=5)


class Draft(Record):
    """A new outing, a change to one or a member's start. It is stored only to wait for answers."""

    kind: ClassVar[str] = "outing_draft"

    asker: int = 0
    city: str = ""
    command: int | None = None
    outing: str = ""  # none yet for a new one
    terms: Terms | None = None  # None leaves the outing's as they are
    poll: Poll | None = None
    last: bool = False  # the time is that of the night's last journey, once the ends are known
    start: PlaceRef | None = None  # the asker's own
    doubts: dict[Slot, tuple[PlaceRef, ...]] = Field(default_factory=dict)

    def fill(self, slot: Slot, place: PlaceRef) -> None:
        self.doubts.pop(slot, None)
        # A private origin is its owner's alone: the others cannot be sent there.
        if slot == "start" or place.is_private:
            self.start = place
        else:
            setattr(self.terms, slot, place)


def new_draft(turn: Turn, message: Message, outing: Outing | None) -> Draft:
    return Draft(
        key=new_token(),
        rider=turn.rider.rider,
        chat=message.chat.id,
        asker=message.sender.id,
        city=turn.city.name,
        command=message.id,
        outing=outing.key if outing else "",
    )


def read_spot_into(turn: Turn, draft: Draft, slot: Slot, spot: Spot) -> None:
    found = candidates(turn, spot) if slot in ("origin", "start") else _public(turn, spot)
    if not found.places:
        raise RefusedError(why_none(turn, spot))
    if found.sure:
        draft.fill(slot, found.places[0])
    else:
        draft.doubts[slot] = found.places


def read_terms_into(turn: Turn, draft: Draft, request: Request, outing: Outing | None) -> None:
    """What the request leaves out stays as the outing has it."""
    soon = rounded_up(turn.now + GETTING_READY)
    terms = draft.terms = outing.terms.model_copy() if outing else Terms(time=soon)
    if request.impossible_time:
        raise RefusedError(
            turn.t.plain(
                "I cannot read the time “{time}”.", time=shorten(request.impossible_time, 20)
            )
        )
    if when := request.when:
        _check_time(turn, when)
        # With no common origin, "at 18:00" can only mean being there then.
        meeting = not (request.origin or terms.origin)
        terms.time, terms.arrive_by, draft.last = when.time, when.arrive_by or meeting, when.last
    if request.wishes:
        loose = terms.limits or Preferences(max_transfers=MAX_TRANSFERS)
        terms.limits = loose.wishing(request.wishes, turn.city.network)
        terms.prefer = request.wishes.prefer or terms.prefer
    spots: dict[Slot, Spot | None] = {
        "origin": request.origin,
        "destination": request.destination or request.place,
        "via": request.via,
    }
    for slot, spot in spots.items():
        if spot:
            read_spot_into(turn, draft, slot, spot)


async def carry_on(turn: Turn, draft: Draft, chat: Chat, sender: Sender) -> list[Reply]:
    """Asks the next question, or else carries the draft out."""
    if draft.doubts:
        return [_ask(turn, draft, chat, sender)]
    if draft.terms and draft.poll is None:
        await _settle(turn, draft, draft.terms)
    if draft.outing:
        return await _amend(turn, draft, sender)
    return await _create(turn, draft, chat, sender)


async def choose(turn: Turn, press: Press, chat: Chat, key: str, choice: str) -> list[Reply]:
    t = turn.t
    draft = await turn.session.get(Draft, key) if is_token(key) else None
    if draft is None or draft.chat != chat.id or press.message_id is None:
        raise RefusedError(t.plain("That question has expired."))
    # Buttons always show who pressed them, even an admin who asked anonymously.
    for_admins = draft.rider is None and await turn.platform.is_admin(chat.id, press.sender.id)
    if press.sender.id != draft.asker and not for_admins:
        raise RefusedError(t.plain("That question is for someone else."))
    turn = turn.in_city(draft.city)
    if choice == "none":
        turn.session.delete(draft)
        return [
            Edit(chat, press.message_id, t.html("Then try another spelling, or a stop nearby."))
        ]
    slot, options = next(iter(draft.doubts.items()))
    place = {f"{slot}{number}": each for number, each in enumerate(options)}.get(choice)
    if place is None:
        raise RefusedError(t.plain("That question has expired."))
    draft.fill(slot, place)
    replies = await carry_on(turn, draft, chat, press.sender)
    if not draft.doubts:
        turn.session.delete(draft)
    chosen = t.html("✓ {stop}", stop=option_label(turn, place))
    return [Edit(chat, press.message_id, chosen), *replies]


def _public(turn: Turn, spot: Spot) -> Candidates:
    """Stops only: the whole group will be sent there."""
    network = turn.city.network
    if spot.saved or spot.here:
        raise RefusedError(turn.t.plain("Your own places stay private. Name a stop to go to."))
    if spot.point:
        nearby = network.nearby(spot.point, limit=MAX_OPTIONS)
        return Candidates(tuple(PlaceRef.of(network, place) for place, _ in nearby))
    return candidates(turn, spot)


def _check_time(turn: Turn, when: When) -> None:
    t = turn.t
    if when.time < turn.now - JUST_MISSED and not when.first:
        raise RefusedError(t.plain("That time has passed."))
    if when.time > turn.now + timedelta(days=MAX_DAYS_AHEAD):
        raise RefusedError(t.plain("I plan at most {days} days ahead.", days=MAX_DAYS_AHEAD))


def _ask(turn: Turn, draft: Draft, chat: Chat, sender: Sender) -> Send:
    t = turn.t
    draft.expires_at = turn.now + PATIENCE
    turn.session.put(draft)
    slot, options = next(iter(draft.doubts.items()))
    name = outings.display_name(sender)
    if slot == "destination":
        question = t.html("{name}, which stop is the trip to?", name=name)
    elif slot == "via":
        question = t.html("{name}, which stop should it pass?", name=name)
    else:
        question = t.html("{name}, which stop do you start from?", name=name)
    labels = {f"{slot}{number}": option_label(turn, each) for number, each in enumerate(options)}
    labels["none"] = t.plain("None of these")
    rows = tuple((button(label, "pick", draft.key, choice),) for choice, label in labels.items())
    return Send(chat, question, rows)


async def _settle(turn: Turn, draft: Draft, terms: Terms) -> None:
    """What can be checked only when both ends are known."""
    t, origin = turn.t, terms.origin or draft.start
    if terms.origin and terms.origin == terms.destination:
        raise RefusedError(t.plain("That trip would end where it starts."))
    if not draft.last:
        return
    if origin is None or terms.destination is None:
        raise RefusedError(t.plain("For the last journey, name both stops: /trip A to B last bus"))
    query = StoredQuery(
        city=draft.city,
        origin=origin,
        destination=terms.destination,
        time=terms.time,
        last=True,
        preferences=turn.preferences,
    )
    journeys = (await search(turn.city.network, query)).journeys
    if not journeys:
        raise RefusedError(t.plain("Nothing more runs there tonight."))
    terms.time, terms.arrive_by = journeys[0].departure, False


def _check_timetable(turn: Turn, terms: Terms) -> None:
    if notice := outside_timetable(turn.t, turn.city.network, terms.time):
        raise RefusedError(plain_text(notice))


async def _create(turn: Turn, draft: Draft, chat: Chat, sender: Sender) -> list[Reply]:
    assert draft.terms is not None
    _check_timetable(turn, draft.terms)
    if len(await turn.session.find(Outing, chat=chat.id)) >= MAX_OUTINGS:
        raise RefusedError(
            turn.t.plain(
                "This group has reached its limit of {limit} trips. Cancel one from /trips.",
                limit=MAX_OUTINGS,
            )
        )
    outing = Outing(
        key=new_token(),
        chat=chat.id,
        topic=chat.topic,
        city=draft.city,
        language=turn.t.language,
        command=draft.command,
        terms=draft.terms,
        poll=draft.poll,
        group_prefer=turn.group.prefer if turn.group else None,
    )
    if draft.rider is not None:
        organiser = outings.join(turn, outing, sender)
        outing.organiser, outing.organiser_name = organiser.id, organiser.name
        if draft.start:
            outings.set_start(turn, organiser, draft.start)
    return [await outings.post(turn, outing)]


async def _amend(turn: Turn, draft: Draft, sender: Sender) -> list[Reply]:
    turn, outing = await outings.find_outing(turn, draft.outing)
    if draft.terms:
        _check_timetable(turn, draft.terms)
        if outing.poll is None and draft.terms.destination is None:
            raise RefusedError(turn.t.plain("That question has expired."))
    if draft.start:
        outings.set_start(turn, outings.join(turn, outing, sender), draft.start)
    if draft.terms is None:
        return [await outings.update(turn, outing)]

    t = group_language(outing)
    before = t.html(
        "<s>{title} · {time}</s>\nChanged: see below.",
        title=title(turn, t, outing),
        time=schedule(turn, t, outing),
    )
    superseded = Edit(outing.card_chat, card_key(outing), before)
    outing.terms, outing.poll = draft.terms, draft.poll
    for member in outing.members:
        member.since = turn.now
    for rider in outings.involved(outing):
        outings.involve(turn, outing, rider)
    return [superseded, await outings.post(turn, outing)]
