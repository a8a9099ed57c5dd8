"""Answering a shared location or venue."""

from bot.conversation import questions
from bot.conversation.drafting import point_slot
from bot.conversation.exchange import Choice, Exchange
from bot.conversation.exchange.actions import Proceed
from bot.conversation.exchange.dialogue import Question
from bot.conversation.exchange.draft import Draft, Purpose, Role
from bot.conversation.lookups import places
from bot.conversation.proceeding import proceed
from bot.conversation.settings.pages import move_to_city
from bot.messages import Reply
from bot.riders import PlaceRef
from bot.riders.places import SAME_SPOT_METRES
from bot.wording.markup import bold, lines
from bot.wording.names import city_name, place_name
from bot.wording.quantities import distance
from routing import Point


async def on_location(
    x: Exchange, point: Point, venue: str, question: Question | None
) -> list[Reply]:
    if not x.chat.is_group and _follow_to_city(x, point):
        question = None
    if question and (venue or not _repeats_origin(question, point)):
        if (
            not venue
            and question.role is Role.ORIGIN
            and not question.draft.slots[Role.ORIGIN].save_as
        ):
            locate(x, point)
        return await proceed(x, question.draft.answered(question.role, point_slot(x, point, venue)))
    x.dialogue.question = None
    place = point_slot(x, point, venue).place
    if place is None:
        return x.say("")
    nearest = x.network.nearby(point, metres=places.FAR_METRES, limit=1)
    if not nearest:
        city = city_name(x.turn.city.name, x.network)
        return x.say(x.t.html("That is far from any stop in {city}. Try a stop's name.", city=city))
    if venue:
        return places.offer(x, place, Draft.about(Purpose.PLACE, place))
    locate(x, point)
    stop, metres = nearest[0]
    x.notes.append(
        x.t.plain(
            "📍 Nearest stop: {stop}, {distance}",
            stop=place_name(x.t, stop),
            distance=distance(x.t, metres),
        )
    )
    return _invite(x, place)


def locate(x: Exchange, point: Point) -> None:
    x.dialogue.location, x.dialogue.located_at = point, x.turn.now


def _invite(x: Exchange, here: PlaceRef) -> list[Reply]:
    t, draft = x.t, Draft.journey(here, None)
    questions.expect(x, draft, Role.DESTINATION)
    others = [
        Choice(t.plain("Stops nearby"), Proceed(draft=Draft.about(Purpose.NEARBY, here))),
        Choice(t.plain("Go there"), Proceed(draft=Draft.journey(None, here))),
    ]
    text = lines(bold(t.plain("Where to?")), t.plain("Send a stop's name, or tap a button."))
    return x.say(text, *questions.usual_choices(x, draft, Role.DESTINATION), others)


def _repeats_origin(question: Question, point: Point) -> bool:
    """A second location a few steps from the first is a better fix, not a destination."""
    origin = question.draft.place(Role.ORIGIN)
    if origin is None or origin.name or origin.point is None:
        return False
    return origin.point.metres_to(point) < SAME_SPOT_METRES


def _follow_to_city(x: Exchange, point: Point) -> bool:
    """Whether the location moved the rider to another city. Networks may overlap."""
    if x.network.nearby(point, metres=places.NEARBY_METRES, limit=1):
        return False
    city = x.turn.cities.nearest(point)
    if city is None or city.name == x.turn.city.name:
        return False
    move_to_city(x, city.name)
    name = city_name(city.name, city.network)
    x.notes.append(x.t.plain("That is in {city}, so I have switched to it (/city).", city=name))
    return True
