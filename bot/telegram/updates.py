"""Turns an update into an event, or into nothing where the bot has no business answering."""

import hashlib
import re
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any

import telegram
from telegram.constants import ChatType, LocationLimit
from telegram.ext import filters

from bot.chat.events import (
    BotAdded,
    Chat,
    ChatClosed,
    ChatMigrated,
    Event,
    InlineQuery,
    LiveLocation,
    MemberLeft,
    Message,
    Press,
    Sender,
)
from bot.telegram import objects as api
from routing import Point

UPDATE_TYPES = [name for name in api.Update.model_fields if name != "update_id"]
# A reaction is reported as an edit, and only the receipt of the message's words shows that they are
# unchanged. Receipts last two days, of which Telegram may take one to deliver the edit.
EDIT_WINDOW = timedelta(days=1)
_JOINING_SECONDS = 3  # the most by which the dates of the two notices of one joining differ
_COMMAND = re.compile(r"/\w+(?:@(?P<bot>[A-Za-z0-9_]+))?")  # Chinese may follow with no space
_UNSTORABLE = re.compile("[\0\ud800-\udfff]")


@dataclass(frozen=True, slots=True)
class Incoming:
    event: Event
    receipts: tuple[str, ...]  # as for a job: the first is the same for every delivery
    query_id: str | None = None  # of a press or an inline query, which must be answered
    replied_id: int | None = None  # the message of the bot's that this one answers
    words: str | None = None  # of an edit: the receipt that its text has, if it is the original


def read_update(data: Any, me: telegram.Bot) -> Incoming | None:
    """Takes its JSON. Raises ValueError if that is not an update."""
    update = api.Update.model_validate(data)
    if message := update.message or update.edited_message:
        incoming = _read_message(update, message, me)
        return None if incoming and _is_notice(incoming.event, data) else incoming
    if press := update.callback_query:
        return Incoming(_press(press), receipts_of("press", press.id, update.update_id), press.id)
    if query := update.inline_query:
        event = InlineQuery(
            sender=_person(query.from_user),
            text=_clean(query.query),
            location=_point(query.location),
        )
        return Incoming(event, receipts_of("inline", query.id, update.update_id), query.id)
    if change := update.my_chat_member or update.chat_member:
        return _read_membership(update, change, me)
    return None


def receipts_of(*identity: object) -> tuple[str]:
    """Update ids restart at random after a quiet week, so an id alone identifies nothing."""
    return (hashlib.blake2s(ascii(identity).encode(), digest_size=12).hexdigest(),)


def migration(old_id: int, new_id: int) -> Incoming:
    """Announced in both chats and by failed calls, but handled once."""
    return Incoming(ChatMigrated(old_id, new_id), receipts_of("migration", old_id, new_id))


def _read_membership(
    update: api.Update, change: api.ChatMemberUpdated, me: telegram.Bot
) -> Incoming | None:
    chat, member = change.chat, change.new_chat_member
    if chat.type == ChatType.CHANNEL:
        return None
    if member.has_left:
        receipts = receipts_of("member", chat.id, change.date, update.update_id)
        return Incoming(_departure(chat, member.user, me), receipts)
    is_new = member.user.id == me.id and change.old_chat_member.has_left
    if is_new and chat.type != ChatType.PRIVATE:
        return _joining(chat, change.from_user, change.date)
    return None


def _joining(chat: api.Chat, by: api.User, date: datetime) -> Incoming:
    """Announced by a change of membership and by a notice in the chat, but handled once."""
    shifts = sorted(range(-_JOINING_SECONDS, _JOINING_SECONDS + 1), key=abs)
    seconds = [int(date.timestamp()) + shift for shift in shifts]
    receipts = tuple(receipts_of("added", chat.id, second)[0] for second in seconds)
    return Incoming(BotAdded(_chat(chat), _person(by)), receipts)


def _read_message(update: api.Update, message: api.Message, me: telegram.Bot) -> Incoming | None:
    chat, edited = message.chat, update.edited_message is not None
    if message.migrate_to_chat_id:
        return migration(chat.id, message.migrate_to_chat_id)
    if message.migrate_from_chat_id:
        return migration(message.migrate_from_chat_id, chat.id)
    if edited and not _is_news(message):
        return None
    is_added = any(member.id == me.id for member in message.new_chat_members)
    if message.from_user and (message.group_chat_created or is_added):
        return _joining(chat, message.from_user, message.date)
    # An album counts once.
    identity = message.media_group_id or (message.message_id, update.update_id)
    receipts: tuple[str, ...] = receipts_of(chat.id, identity)
    if message.left_chat_member:
        return Incoming(_departure(chat, message.left_chat_member, me), receipts)
    sender = _sender(message)
    if sender is None or not _is_said(message, me):
        return None
    replied_id = _replied_id(message, me)
    text = _clean(message.text or message.caption)
    if chat.type != ChatType.PRIVATE and not _is_addressed(text, replied_id, me):
        return None
    event = Message(
        chat=_chat(chat, message),
        sender=sender,
        id=message.message_id,
        text=_mention(me).sub("", text).strip(),
        location=_point(message.venue.location if message.venue else message.location),
        live=_live(message, edited),
        venue=_clean(message.venue.title) if message.venue else "",
        edited=edited,
    )
    if not message.text:
        return Incoming(event, receipts, replied_id=replied_id)
    # With the token in the hash, the words cannot be guessed from the database.
    [words] = receipts_of(chat.id, message.message_id, text, me.token)
    if edited:
        return Incoming(event, receipts, replied_id=replied_id, words=words)
    return Incoming(event, (*receipts, words), replied_id=replied_id)


def _is_news(edit: api.Message) -> bool:
    """Whether an edit may be a correction of recent words, or the move of a live location."""
    if edit.text:
        return (edit.edit_date or datetime.now(UTC)) - edit.date < EDIT_WINDOW
    return edit.chat.type == ChatType.PRIVATE and _live(edit, edited=True) is not None


def _live(message: api.Message, edited: bool) -> LiveLocation | None:
    location = message.location
    if location is None or message.venue or message.forward_origin:
        return None
    period = location.live_period  # the edit that ends the sharing has none
    if not (period or edited):
        return None
    runs_out = period and period.total_seconds() < LocationLimit.LIVE_PERIOD_FOREVER
    return LiveLocation(
        taken_at=message.edit_date or message.date,
        accuracy_metres=location.horizontal_accuracy,
        until=message.date + period if period and runs_out else None,
        ended=not period,
    )


def _is_said(message: api.Message, me: telegram.Bot) -> bool:
    """False for a channel's own posts and mail, and for our own inline results."""
    is_ours = message.via_bot and message.via_bot.id == me.id
    return not (message.chat.is_direct_messages or message.is_automatic_forward or is_ours)


def _is_notice(event: Event, data: Any) -> bool:
    """Such as that of a pinned message. The library knows their dozens of kinds."""
    if not isinstance(event, Message) or event.text or event.location:
        return False
    return bool(filters.StatusUpdate.ALL.check_update(telegram.Update.de_json(data)))


def _is_addressed(text: str, replied_id: int | None, me: telegram.Bot) -> bool:
    if command := _COMMAND.match(text):
        return command["bot"] is None or command["bot"].lower() == str(me.username).lower()
    return replied_id is not None or _mention(me).search(text) is not None


def _mention(me: telegram.Bot) -> re.Pattern[str]:
    return re.compile(rf"@{me.username}\b", re.IGNORECASE | re.ASCII)


def _replied_id(message: api.Message, me: telegram.Bot) -> int | None:
    replied = message.reply_to_message
    if replied is None or replied.forum_topic_created:  # all of a topic "replies" to its opening
        return None
    return replied.message_id if replied.from_user and replied.from_user.id == me.id else None


def _press(press: api.CallbackQuery) -> Press:
    under = press.message
    return Press(
        chat=_chat(under.chat, under) if under else None,
        sender=_person(press.from_user),
        message_id=under.message_id if under else None,
        data=_clean(press.data),
    )


def _departure(chat: api.Chat, who: api.User, me: telegram.Bot) -> Event:
    return ChatClosed(_chat(chat)) if who.id == me.id else MemberLeft(_chat(chat), who.id)


def _chat(chat: api.Chat, message: api.Message | None = None) -> Chat:
    is_group = chat.type != ChatType.PRIVATE
    topic = thread = None
    if message:
        if message.is_topic_message:
            topic = message.message_thread_id
        elif is_group:
            thread = message.message_thread_id
    title = _clean(chat.title)
    return Chat(id=chat.id, is_group=is_group, topic=topic, thread=thread, title=title)


def _sender(message: api.Message) -> Sender | None:
    if voice := message.sender_chat:
        return Sender(id=voice.id, name=_clean(voice.title), anonymous=True)
    user = message.from_user
    return _person(user) if user and not user.is_bot else None


def _person(user: api.User) -> Sender:
    name = f"{user.first_name} {user.last_name}" if user.last_name else user.first_name
    return Sender(id=user.id, name=_clean(name), language=user.language_code)


def _point(location: api.Location | None) -> Point | None:
    return Point(location.latitude, location.longitude) if location else None


def _clean(text: str) -> str:
    return _UNSTORABLE.sub("", text)
