"""What the bot says about itself, with examples from the rider's own city."""

import heapq

from markupsafe import Markup

from bot.chat.buttons import Choice, Row
from bot.chat.context import ChatContext
from bot.chat.dialogue import Cancel, Draft, Proceed
from bot.chat.drafts import note_ignored
from bot.chat.events import BotAdded, Reply
from bot.chat.own_places import recent_trips, ways_to_saved_places
from bot.chat.registry import ANY_CHAT, Chats, button, command, commands_by_rank, event, intent
from bot.chat.router import MAX_MESSAGE_LENGTH
from bot.features.settings.menu import Setting
from bot.language import Intent, Request
from bot.places.addresses import looks_like_an_address
from bot.places.location import Location
from bot.storage import Outcome
from bot.wording import translatable, translator_for
from bot.wording.markup import bold, lines, paragraphs, shorten
from bot.wording.names import city_name, line_name, translation, typed_name
from bot.wording.plans import outside_timetable
from bot.wording.quantities import full_date
from bot.wording.translator import SOURCE_LANGUAGE
from routing import Network, Place

MAX_ABOUT_LENGTH = 2000
_WORDS_OF_A_NAME = 3  # a longer message is a sentence, and is never counted as a name
_EXAMPLE_METRES = 3000
_EXAMPLE_CANDIDATES = 60


@command("start")
@intent(Intent.GREETING)
async def welcome(ctx: ChatContext, _said: object) -> list[Reply]:
    t = ctx.t
    if ctx.chat.is_group:
        return await show_help(ctx, "")
    text = paragraphs(
        t.html("Hello! I plan journeys by public transport in <b>{city}</b>.", city=_city(ctx)),
        _invitation(ctx),
        outside_timetable(t, ctx.network, ctx.now),
        t.plain("/help shows what else I can do."),
    )
    several = len(ctx.cities.all()) > 1
    cities = [Choice(t.plain("Another city"), Setting(name="city"))] if several else []
    return ctx.say(text, *_shortcuts(ctx), cities)


@event(BotAdded)
async def _greet_group(ctx: ChatContext, added: BotAdded) -> list[Reply]:
    """In privacy mode, Telegram promises a bare command only to the last bot that wrote."""
    opened = ctx.open(ctx.session, ctx.cities, ctx.platform, ctx.now, added.sender, added.chat)
    async with opened as group:
        t, (origin, destination) = group.t, _example(group)
        text = t.html(
            "Hello! I plan trips by public transport in <b>{city}</b>, for everyone here:\n"
            "<code>/trip@{bot} {a} to {b}</code>\n"
            "With my name after it, a command always reaches me. /help@{bot} lists the others.",
            city=_city(group),
            bot=ctx.platform.username,
            a=typed_name(t, group.network, origin),
            b=typed_name(t, group.network, destination),
        )
        return group.say(text)


def profile(language: str) -> tuple[str, str]:
    """The line on the bot's profile, and what an empty chat with it shows."""
    t = translator_for(language)
    line = t.plain("Journeys by public transport, alone or with friends.")
    more = t.plain(
        "Tell me where from and where to in your own words, or send your location. I give "
        "directions, show departures and remind you when to leave. In a group, I plan trips "
        "together and find a fair place to meet."
    )
    return line, f"{line}\n\n{more}"


@command("help", menu=dict.fromkeys(ANY_CHAT, translatable("Examples of what to ask")), rank=130)
@intent(Intent.HELP)
async def show_help(ctx: ChatContext, _said: object) -> list[Reply]:
    t, (origin, destination) = ctx.t, _example(ctx)
    names = {"a": typed_name(t, ctx.network, origin), "b": typed_name(t, ctx.network, destination)}
    chats, line = Chats.GROUP if ctx.chat.is_group else Chats.PRIVATE, _example_line(ctx, origin)
    listed = [each.help[chats] for each in commands_by_rank() if chats in each.help]
    commands = lines(*(t.html(each, line=line, **names) for each in listed))
    if ctx.chat.is_group:
        return ctx.say(commands)
    examples = t.html(
        "<b>Ask in your own words</b>\n"
        "<code>{a} to {b}</code>\n"
        "<code>{a} to {b} tomorrow 8am</code>\n"
        "<code>cheapest from {a} to {b} by 18:30</code>\n"
        "<code>last bus from {b} to {a}</code>\n"
        "Then refine it: <code>later</code>, <code>cheaper</code>, <code>no metro</code>, "
        "<code>back</code>.",
        **names,
    )
    in_groups = t.plain("Add me to a group to plan trips together and find a fair place to meet.")
    return ctx.say(paragraphs(examples, commands, in_groups), *_shortcuts(ctx))


@command(
    "about",
    menu={Chats.PRIVATE: translatable("About the data and privacy")},
    help={Chats.PRIVATE: translatable("/about — the data, and what I store")},
    rank=140,
)
@command("privacy")
async def about(ctx: ChatContext, _words: str) -> list[Reply]:
    t, network = ctx.t, ctx.network
    settings = network.settings
    size = [
        t.plural("{count} line", "{count} lines", len(network.lines)),
        t.plural("{count} stop", "{count} stops", len(network.places)),
    ]
    facts = [bold(_city(ctx)), " · ".join([*size, settings.timezone])]
    if network.coverage:
        first, last = (full_date(t, day) for day in network.coverage)
        facts.append(t.plain("The timetable covers {first} to {last}.", first=first, last=last))
    if not network.has_timetable:
        facts.append(t.plain("Times are estimates, from how often each line runs."))
    facts.append(
        t.plain("Live data is on.") if network.is_live else t.plain("There is no live data.")
    )
    if not network.has_fares:
        facts.append(t.plain("Fares are not known."))
    source = shorten(
        translation(t, settings.about_translations) or settings.about, MAX_ABOUT_LENGTH
    )
    stored = t.plain(
        "I keep your settings, saved places and last five trips until you send /forget. A location "
        "that you send is kept for a week, so that buttons work, and is never logged. I read "
        "messages of up to {limit} characters.",
        limit=MAX_MESSAGE_LENGTH,
    )
    counted = ""
    if ctx.session.usage.keeps_names:
        counted = t.plain(
            "Place names that I cannot find are counted, with no link to you, so that they can be "
            "added."
        )
    translated = ""
    if t.language != SOURCE_LANGUAGE:
        translated = t.plain("This translation is model-written, and may have mistakes.")
    return ctx.say(paragraphs(lines(*facts), source, stored, counted, translated))


@intent(Intent.THANKS)
async def _thanked(ctx: ChatContext, _request: Request) -> list[Reply]:
    return ctx.say(ctx.t.html("You are welcome. Have a good trip!"))


@intent(Intent.CHATTER)
async def _chatter(ctx: ChatContext, request: Request) -> list[Reply]:
    if ctx.message and ctx.message.text.rstrip("?？") not in ("", ctx.message.text):
        note_ignored(ctx, [ctx.message.text])
        return invite(ctx)
    return await cancel(ctx, request) if ctx.dialogue.query else invite(ctx)


@intent(Intent.UNKNOWN)
async def _not_understood(ctx: ChatContext, _request: Request) -> list[Reply]:
    ctx.session.usage.count(Outcome.NOT_UNDERSTOOD)
    if text := ctx.message and shorten(ctx.message.text, 60):
        if len(text.split()) <= _WORDS_OF_A_NAME and not looks_like_an_address(text):
            ctx.session.usage.count_unknown_name(ctx.city.name, text)
        ctx.notes.append(
            ctx.t.plain(
                "I found no stop or line like “{text}” in {city}.", text=text, city=_city(ctx)
            )
        )
    return invite(ctx)


@command(
    "cancel",
    menu={Chats.PRIVATE: translatable("Drop the current question")},
    help={Chats.PRIVATE: translatable("/cancel — drop a question")},
    rank=150,
)
@intent(Intent.CANCEL)
@button(Cancel)
async def cancel(ctx: ChatContext, _said: object) -> list[Reply]:
    ctx.dialogue.question = None
    return ctx.say(ctx.t.html("All right. Tell me whenever you want to go somewhere."))


def invite(ctx: ChatContext) -> list[Reply]:
    return ctx.say(_invitation(ctx), *ways_to_saved_places(ctx))


def _invitation(ctx: ChatContext) -> Markup:
    t, (origin, destination) = ctx.t, _example(ctx)
    example = t.html(
        "Tell me where from and where to, like this:\n<code>{a} to {b}</code>",
        a=typed_name(t, ctx.network, origin),
        b=typed_name(t, ctx.network, destination),
    )
    return lines(example, t.plain("Or send a location.") if ctx.network.has_coordinates else "")


def _shortcuts(ctx: ChatContext) -> list[Row]:
    if own := [*ways_to_saved_places(ctx), *recent_trips(ctx)]:
        return own
    origin, destination = (Location.of(ctx.network, place) for place in _example(ctx))
    example = Proceed(draft=Draft.journey(origin, destination))
    return [[Choice(ctx.t.plain("Try the example"), example)]]


def _example(ctx: ChatContext) -> tuple[Place, Place]:
    """Two busy places with short names of their own, a ride apart."""
    busiest = sorted(
        ctx.network.derived(_busiest_places),
        key=lambda place: (
            bool(ctx.city.names.distinguish(place)),
            len(typed_name(ctx.t, ctx.network, place)) > 24,
            not place.translations,  # landmarks are translated first
        ),
    )
    origin, *others = busiest

    def unfitness(place: Place) -> tuple[bool, bool]:
        close = (
            origin.point and place.point and origin.point.metres_to(place.point) < _EXAMPLE_METRES
        )
        return set(origin.lines).isdisjoint(place.lines), bool(close)

    return origin, min(others, key=unfitness, default=origin)


def _busiest_places(network: Network) -> list[Place]:
    return heapq.nlargest(_EXAMPLE_CANDIDATES, network.places, key=lambda place: place.calls)


def _example_line(ctx: ChatContext, place: Place) -> str:
    """A bare number, where that is enough to name it."""
    index = place.lines[0] if place.lines else 0
    name = line_name(ctx.t, ctx.network.lines[index])
    number = "".join(filter(str.isdigit, name))
    return number if number and index in ctx.city.names.lines(number) else name


def _city(ctx: ChatContext) -> str:
    return city_name(ctx.city.name, ctx.network)
