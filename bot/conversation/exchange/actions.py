"""What a button does. Actions are stored, and a button carries only a token for them."""

from enum import StrEnum
from typing import Annotated, Literal

from pydantic import AwareDatetime, BaseModel, Field

from bot.conversation.exchange.draft import Draft
from bot.riders import JourneyRef, PlaceRef, StoredQuery


class Move(StrEnum):
    """The options of a Shown journey. An alternative's option is its number instead."""

    EARLIER = "earlier"
    LATER = "later"
    RETURN = "return"
    MAP = "map"
    SHARE = "share"
    REMIND = "remind"


class Shown(BaseModel, frozen=True):
    do: Literal["shown"] = "shown"
    query: StoredQuery
    journey: JourneyRef
    others: tuple[JourneyRef, ...] = ()
    step_seconds: int = 60  # how far Earlier and Later must move to find another journey


class Search(BaseModel, frozen=True):
    do: Literal["search"] = "search"
    query: StoredQuery
    now: bool = False  # at the time of the press, not the query's


class Proceed(BaseModel, frozen=True):
    do: Literal["proceed"] = "proceed"
    draft: Draft
    answers: bool = False  # the button answers a question, which its result replaces


class Board(BaseModel, frozen=True):
    do: Literal["board"] = "board"
    place: PlaceRef
    time: AwareDatetime | None = None


class LinePage(BaseModel, frozen=True):
    do: Literal["line"] = "line"
    id: str
    name: str
    direction: int = 0
    page: int = 0


class LineList(BaseModel, frozen=True):
    do: Literal["lines"] = "lines"
    page: int = 0


class Setting(BaseModel, frozen=True):
    """With an option, sets it; without, shows its page."""

    do: Literal["setting"] = "setting"
    name: str


class Unsave(BaseModel, frozen=True):
    do: Literal["unsave"] = "unsave"
    name: str


class Unremind(BaseModel, frozen=True):
    do: Literal["unremind"] = "unremind"
    key: str


class Forget(BaseModel, frozen=True):
    do: Literal["forget"] = "forget"


class Cancel(BaseModel, frozen=True):
    do: Literal["cancel"] = "cancel"


Action = Annotated[
    Shown
    | Search
    | Proceed
    | Board
    | LinePage
    | LineList
    | Setting
    | Unsave
    | Unremind
    | Forget
    | Cancel,
    Field(discriminator="do"),
]
