"""What the features have declared. Each decorator here adds a handler for the router to call."""

from bisect import insort
from collections import defaultdict
from collections.abc import Awaitable, Callable, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from operator import itemgetter
from typing import Any, NamedTuple, TypeVar

from bot.chat.buttons import Action, Pressed
from bot.chat.context import ChatContext
from bot.chat.dialogue import Draft, Role
from bot.chat.events import Message, Reply
from bot.language import Intent, Request
from bot.storage import Record

Subject = TypeVar("Subject")
Handler = Callable[[ChatContext, Subject], Awaitable[list[Reply]]]
SpecialHandler = Callable[[ChatContext, Request], Awaitable[list[Reply] | None]]
Special = TypeVar("Special", bound=SpecialHandler)
Declare = Callable[[Handler[Subject]], Handler[Any]]  # Any lets them stack
Listener = Callable[[ChatContext, Message], Awaitable[list[Reply] | None]]
Decoder = Callable[[ChatContext, str], Awaitable[Pressed | None]]
SomeAction = TypeVar("SomeAction", bound=Action)
SomeRecord = TypeVar("SomeRecord", bound=Record)


class Chats(Enum):
    """Where a command works, or is listed."""

    PRIVATE = auto()
    GROUP = auto()


ANY_CHAT = (Chats.PRIVATE, Chats.GROUP)


@dataclass(frozen=True, slots=True)
class Command:
    name: str
    handle: Handler[str]
    works_in: tuple[Chats, ...]
    menu: Mapping[Chats, str]
    help: Mapping[Chats, str]
    rank: int


class Parsed(NamedTuple):
    """A handler, with the class of what it is given."""

    model: Any
    handle: Handler[Any]


@dataclass(frozen=True, slots=True)
class Completion:
    """What becomes of a draft once its places are known."""

    handle: Handler[Draft]
    here: Role | None  # filled, if left open, by a location sent minutes ago
    hidden: tuple[Role, ...]  # never shown, so saved places serve for them even in a group
    public: tuple[Role, ...]  # shown to others, so no private location serves for them


class Opening:
    """An event: a message is about to be looked at."""


@dataclass(frozen=True, slots=True)
class Forgetting:
    """An event: the rider's own records are about to be erased."""

    rider: int


COMMANDS: dict[str, Command] = {}
BUTTONS: dict[str, Parsed] = {}
TIMERS: dict[str, Parsed] = {}
PURPOSES: dict[str, Completion] = {}
INTENTS: dict[Intent, Handler[Request]] = {}
SPECIAL_REQUESTS: list[tuple[int, Callable[[Request], object], SpecialHandler]] = []
LINKS: dict[str, Handler[str]] = {}
REPLIES: dict[str, Handler[Message]] = {}
EVENTS: dict[type, list[Handler[Any]]] = defaultdict(list)
LISTENERS: list[tuple[int, Listener]] = []
OLD_BUTTONS: dict[str, Decoder] = {}


def command(
    name: str,
    *,
    works_in: tuple[Chats, ...] = ANY_CHAT,
    menu: Mapping[Chats, str] | None = None,
    help: Mapping[Chats, str] | None = None,  # noqa: A002
    rank: int = 500,
) -> Declare[str]:
    """Handles /name, given the words after it.

    `menu` and `help` hold `translatable` texts for each kind of chat that lists it, in order of
    `rank`. A line of help is HTML, in which {a} and {b} are the city's stops and {line} a line.
    """
    return _adding(
        COMMANDS, name, lambda handle: Command(name, handle, works_in, menu or {}, help or {}, rank)
    )


def button(action: type[SomeAction]) -> Declare[SomeAction]:
    """Handles the press of a `Choice` with such an action."""
    do = action.model_fields["do"].default
    return _adding(BUTTONS, do, lambda handle: Parsed(action, handle))


def timer(record: type[SomeRecord]) -> Declare[SomeRecord]:
    """Handles such a record when its `due_at` comes."""
    return _adding(TIMERS, record.kind, lambda handle: Parsed(record, handle))


def purpose(
    name: str,
    *,
    here: Role | None = None,
    hidden: tuple[Role, ...] = (),
    public: tuple[Role, ...] = (),
) -> Declare[Draft]:
    """Handles a draft with this purpose, once `proceed` has settled all its places."""
    return _adding(PURPOSES, name, lambda handle: Completion(handle, here, hidden, public))


def intent(meant: Intent) -> Declare[Request]:
    """Handles a message in words that was read as asking for this."""
    return _adding(INTENTS, meant)


def special_request(
    applies: Callable[[Request], object], *, rank: int = 500
) -> Callable[[Special], Special]:
    """Comes before the handler of the request's intent, lowest rank first. None passes it on."""

    def declare(handle: Special) -> Special:
        SPECIAL_REQUESTS.append((rank, applies, handle))
        SPECIAL_REQUESTS.sort(key=lambda each: each[0])
        return handle

    return declare


def link(prefix: str) -> Declare[str]:
    """Handles a deep link whose parameter starts so, given the rest of it."""
    return _adding(LINKS, prefix)


def reply(prefix: str) -> Declare[Message]:
    """Handles a reply, in a group, to a message whose key starts so."""
    return _adding(REPLIES, prefix)


def event(kind: type[Subject]) -> Declare[Subject]:
    """Handles an event that is no message, press or timer. Several features may."""

    def declare(handle: Handler[Subject]) -> Handler[Subject]:
        EVENTS[kind].append(handle)
        return handle

    return declare


def listener(*, rank: int = 500) -> Callable[[Listener], Listener]:
    """Sees each message that is no command before it is read, and returns None to pass it on."""

    def declare(listen: Listener) -> Listener:
        insort(LISTENERS, (rank, listen), key=itemgetter(0))
        return listen

    return declare


def old_button(prefix: str) -> Callable[[Decoder], Decoder]:
    """Finds the action that an earlier release meant by data that starts so, given the rest."""
    return _adding(OLD_BUTTONS, prefix)


async def serve(ctx: ChatContext, request: Request) -> list[Reply]:
    for _, applies, handle in SPECIAL_REQUESTS:
        if applies(request) and (replies := await handle(ctx, request)) is not None:
            return replies
    return await INTENTS[request.intent](ctx, request)


async def announce(ctx: ChatContext, happened: object) -> list[Reply]:
    """Gives an event to every feature that handles it."""
    return [each for handle in EVENTS[type(happened)] for each in await handle(ctx, happened)]


def commands_by_rank() -> list[Command]:
    return sorted(COMMANDS.values(), key=lambda each: (each.rank, each.name))


def _adding(
    table: dict[Any, Any], key: object, entry: Callable[[Any], object] = lambda handle: handle
) -> Callable[[Subject], Subject]:
    def declare(handle: Subject) -> Subject:
        if key in table:
            raise ValueError(f"two features declare {key!r}")
        table[key] = entry(handle)
        return handle

    return declare
