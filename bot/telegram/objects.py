"""The fields of an update that the bot reads, under the Bot API's names.

The library's own objects set each of a message's hundred fields in Python, which takes as long as
a search in a town.
"""

from datetime import datetime, timedelta

from pydantic import BaseModel, Field


class User(BaseModel):
    id: int
    is_bot: bool
    first_name: str
    last_name: str = ""
    language_code: str = ""


class Chat(BaseModel):
    id: int
    type: str
    title: str = ""
    is_direct_messages: bool = False


class Location(BaseModel):
    latitude: float
    longitude: float
    horizontal_accuracy: float | None = None
    live_period: timedelta | None = None


class Venue(BaseModel):
    location: Location
    title: str


class Message(BaseModel):
    """One that is too old to be read has only its id, its date and its chat."""

    message_id: int
    date: datetime
    chat: Chat
    edit_date: datetime | None = None
    from_user: User | None = Field(None, alias="from")
    sender_chat: Chat | None = None
    via_bot: User | None = None
    message_thread_id: int | None = None
    is_topic_message: bool = False
    is_automatic_forward: bool = False
    forward_origin: object = None
    reply_to_message: "Message | None" = None
    media_group_id: str = ""
    text: str = ""
    caption: str = ""
    location: Location | None = None
    venue: Venue | None = None
    new_chat_members: tuple[User, ...] = ()
    left_chat_member: User | None = None
    group_chat_created: bool = False
    forum_topic_created: object = None
    migrate_to_chat_id: int | None = None
    migrate_from_chat_id: int | None = None


class CallbackQuery(BaseModel):
    id: str
    from_user: User = Field(alias="from")
    message: Message | None = None
    data: str = ""


class InlineQuery(BaseModel):
    id: str
    from_user: User = Field(alias="from")
    query: str
    location: Location | None = None


class ChatMember(BaseModel):
    user: User
    status: str
    is_member: bool = True  # only a restricted user may be neither in nor out by their status

    @property
    def has_left(self) -> bool:
        return self.status in ("left", "kicked") or not self.is_member


class ChatMemberUpdated(BaseModel):
    chat: Chat
    from_user: User = Field(alias="from")
    date: datetime
    old_chat_member: ChatMember
    new_chat_member: ChatMember


class Update(BaseModel):
    update_id: int
    message: Message | None = None
    edited_message: Message | None = None
    callback_query: CallbackQuery | None = None
    inline_query: InlineQuery | None = None
    my_chat_member: ChatMemberUpdated | None = None
    chat_member: ChatMemberUpdated | None = None
