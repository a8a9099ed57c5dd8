"""Everything that a handler needs to answer one event, in a private chat or a group alike."""

import asyncio
from collections.abc import AsyncIterator, Collection, Iterable
from contextlib import AbstractAsyncContextManager, asynccontextmanager
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import partial
from typing import Self

from bot.chat.buttons import BUTTONS_LAST, ButtonSet, Row, new_token
from bot.chat.dialogue import DIALOGUE_LASTS, QUESTION_LASTS, Dialogue, Question
from bot.chat.events import Chat, Edit, Keyboard, Message, Platform, Reply, Send, Sender
from bot.chat.queries import StoredQuery
from bot.chat.riders import GroupDefaults, Preferences, Rider
from bot.cities import Cities, City
from bot.language import PlaceMention, Request, read_place, understand
from bot.places.location import GoneError, Kind, Location
from bot.storage import Session
from bot.wording import Translator, translator_for
from bot.wording.markup import paragraphs
from bot.wording.names import location_name, place_name, site_name
from routing import Network, Point

NOBODY = Sender(id=0, name="", anonymous=True)
_USUAL_LENGTH = 100


class RefusedError(Exception):
    """Turns a request down, and nothing of it is stored. Its message is plain text."""


@dataclass(kw_only=True)
class ChatContext:
    session: Session
    cities: Cities
    platform: Platform
    now: datetime
    sender: Sender
    chat: Chat  # the sender's private chat, where an event has none of its own
    rider: Rider  # with defaults if nothing is stored; nobody's if the sender is anonymous
    group: GroupDefaults | None  # in a group chat, likewise
    city: City  # one snapshot for the whole event: the group's, else the rider's, else the default
    dialogue: Dialogue
    message: Message | None = None  # the one being answered, which a reply in a group quotes
    option: str = ""  # of the pressed button
    editable: int | None = None  # the bot's message that an answer may replace
    notes: list[str] = field(default_factory=list)  # said ahead of the next reply

    @classmethod
    @asynccontextmanager
    async def open(
        cls,
        session: Session,
        cities: Cities,
        platform: Platform,
        now: datetime,
        sender: Sender = NOBODY,
        chat: Chat | None = None,
    ) -> AsyncIterator[Self]:
        """Stores the dialogue afterwards, if it has changed."""
        where = chat or Chat(id=sender.id)
        talk = f"{where.id}:{sender.id}"
        if chat:
            await session.prefetch(str(sender.id), str(chat.id), talk)
        rider = Rider(key="") if sender.anonymous else await _rider(session, sender.id)
        rider.client_language = sender.language or rider.client_language
        group = None
        if chat and chat.is_group:
            key = str(chat.id)
            group = await session.get(GroupDefaults, key) or GroupDefaults(key=key, chat=chat.id)
        stored = await session.get(Dialogue, talk) if chat else None
        dialogue = stored or Dialogue(key=talk, rider=rider.rider, chat=where.id)
        before = dialogue.model_copy()
        yield cls(
            session=session,
            cities=cities,
            platform=platform,
            now=now,
            sender=sender,
            chat=where,
            rider=rider,
            group=group,
            city=cities.get((group.city if group else "") or rider.city) or cities.default,
            dialogue=dialogue,
        )
        if chat and dialogue != before:
            dialogue.expires_at = now + DIALOGUE_LASTS
            session.put(dialogue)

    def private_chat(self, rider: int) -> AbstractAsyncContextManager[Self]:
        """For speaking first, as a timer does."""
        sender, chat = Sender(id=rider, name=""), Chat(id=rider)
        return self.open(self.session, self.cities, self.platform, self.now, sender, chat)

    async def as_rider(self, rider: int) -> Self:
        """With someone's own language and preferences, in this city."""
        own = self.rider if self.rider.rider == rider else await _rider(self.session, rider)
        return replace(self, rider=own, group=None, chat=Chat(id=rider))

    def in_city(self, name: str) -> Self:
        """Raises GoneError."""
        if name == self.city.name:
            return self
        if (city := self.cities.get(name)) is None:
            raise GoneError(name)
        return replace(self, city=city)

    @property
    def t(self) -> Translator:
        return translator_for(self.rider.language or self.rider.client_language)

    @property
    def network(self) -> Network:
        return self.city.network

    @property
    def local_now(self) -> datetime:
        return self.now.astimezone(self.network.zone)

    @property
    def preferences(self) -> Preferences:
        """The rider's own limits, under the group's preference if its admins have set one."""
        if self.group is None or self.group.prefer is None:
            return self.rider.preferences
        return self.rider.preferences.model_copy(update={"prefer": self.group.prefer})

    @property
    def own_places(self) -> dict[str, Location]:
        """The rider's saved places in this city. They are not for a group's eyes."""
        return self.rider.saved.get(self.city.name, {})

    @property
    def saved_places(self) -> dict[str, Location]:
        """Those that may be shown in this chat."""
        return {} if self.group else self.own_places

    @property
    def last_query(self) -> StoredQuery | None:
        query = self.dialogue.query
        return query if query and query.city == self.city.name else None

    @property
    def question(self) -> Question | None:
        """The open question that this message may answer. In a group, it must reply to it."""
        question = self.dialogue.question
        if question and self.chat.is_group:
            return question if self.message and self.message.reply_to == question.key else None
        return question if question and self.now - question.asked_at < QUESTION_LASTS else None

    def save_rider(self) -> None:
        if self.rider.key:
            self.session.put(self.rider)

    async def is_in_charge(self) -> bool:
        """Of this chat's settings: a rider of their own, and only its admins of a group's."""
        return not self.chat.is_group or await self.platform.is_admin(self.chat.id, self.sender.id)

    async def read(
        self, text: str, *, saved: Collection[str] | None = None, anchor: datetime | None = None
    ) -> Request:
        """`anchor` is the time that a follow-up starts from; by default, the last journey's."""
        anchor = anchor or (self.last_query.time if self.last_query else None)
        reading = partial(
            understand,
            text,
            self.city.names,
            self.local_now,
            self.saved_places if saved is None else saved,
            near=self.dialogue.location,
            anchor=anchor and anchor.astimezone(self.network.zone),
        )
        # Reading holds the GIL, so a thread gains nothing unless it could take long.
        return reading() if len(text) <= _USUAL_LENGTH else await asyncio.to_thread(reading)

    def read_place(self, text: str, *, saved: Collection[str] | None = None) -> PlaceMention:
        """For a text that is known to be one place."""
        names = self.saved_places if saved is None else saved
        return read_place(text, self.city.names, names, near=self.dialogue.location)

    def title(self, location: Location) -> str:
        """What is private never reaches a group. A bare point is called by what is there."""
        if self.chat.is_group and location.is_private:
            return place_name(self.t, self.network, Point(0, 0))
        is_bare = location.kind is Kind.POINT and not location.label
        if is_bare and location.point and (site := self.city.names.site_at(location.point)):
            return f"📍 {site_name(self.t, self.network, site)}"
        return location_name(self.t, self.network, location)

    def link(self, parameter: str) -> str:
        """Opens the bot's private chat, where the parameter reaches a feature's `@link`."""
        return f"https://t.me/{self.platform.username}?start={parameter}"

    def keyboard(self, rows: Iterable[Row], *, until: datetime | None = None) -> Keyboard:
        stored = ButtonSet(
            key=new_token(),
            rider=self.rider.rider,
            chat=self.chat.id,
            city=self.city.name,
            expires_at=until or self.now + BUTTONS_LAST,
        )
        if keyboard := stored.fill(rows):
            self.session.put(stored)
        return keyboard

    def compose(self, text: str, *rows: Row, until: datetime | None = None) -> Send:
        """A new message, headed by the notes. `text` is escaped unless it is Markup."""
        html = paragraphs(*dict.fromkeys(self.notes), text)
        self.notes.clear()
        reply_to = self.message.id if self.message and self.chat.is_group else None
        return Send(self.chat, str(html), self.keyboard(rows, until=until), reply_to=reply_to)

    def say(self, text: str, *rows: Row) -> list[Reply]:
        """In place of the pressed message if that is editable, and otherwise as a new one."""
        message = self.compose(text, *rows)
        if self.editable is None:
            return [message]
        return [Edit(self.chat, self.editable, message.html, message.buttons)]


async def _rider(session: Session, rider: int) -> Rider:
    return await session.get(Rider, str(rider)) or Rider(key=str(rider), rider=rider)
