"""One Bot API call for each kind of reply."""

import html
import re
from contextlib import suppress
from dataclasses import replace
from typing import Any

import telegram
from telegram import (
    Bot,
    ForceReply,
    InlineQueryResultArticle,
    InlineQueryResultsButton,
    InputFile,
    InputTextMessageContent,
    KeyboardButton,
    LinkPreviewOptions,
    ReplyKeyboardMarkup,
    ReplyKeyboardRemove,
    ReplyParameters,
)
from telegram.constants import CallbackQueryLimit, InlineQueryLimit, ParseMode

from bot.chat.events import Button, Edit, InlineAnswer, InlineResult, Keyboard, Send, Toast, Venue
from bot.telegram.errors import RefusedError, sorted_errors
from bot.telegram.lengths import cut_html
from bot.wording import plain_text

_NO_PREVIEW = LinkPreviewOptions(is_disabled=True)
_TEXT_STYLE = {"parse_mode": ParseMode.HTML.value, "link_preview_options": _NO_PREVIEW.to_dict()}


async def send(bot: Bot, reply: Send) -> int:
    """The new message's id."""
    chat = reply.chat
    if reply.remove_keyboard and reply.buttons:
        await _remove_keyboard(bot, chat.id)
    answered = reply.reply_to or chat.thread  # outside forums, only a reply joins a thread
    common: dict[str, Any] = {
        "chat_id": chat.id,
        "message_thread_id": chat.topic,
        "disable_notification": reply.silent or None,
    }
    if answered:
        common["reply_parameters"] = ReplyParameters(answered, allow_sending_without_reply=True)
    with sorted_errors():
        if reply.venue:
            call = bot.send_venue(venue=_venue(reply.venue), api_kwargs=_markup(reply), **common)
        elif reply.attachment:
            file = InputFile(reply.attachment.content, reply.attachment.name)
            common |= {"caption": reply.html or None, "parse_mode": ParseMode.HTML}
            send_file = bot.send_photo if file.filename.endswith(".png") else bot.send_document
            call = send_file(common.pop("chat_id"), file, api_kwargs=_markup(reply), **common)
        else:
            sent = await _put_text(bot, "sendMessage", reply.html, common | _markup(reply))
            return int(sent["message_id"])
        return (await call).message_id


async def edit(bot: Bot, reply: Edit, message_id: int) -> None:
    if reply.remove_keyboard:
        await _remove_keyboard(bot, reply.chat.id)
    where = {"chat_id": reply.chat.id, "message_id": message_id}
    try:
        with sorted_errors():
            await _put_text(bot, "editMessageText", reply.html, where | _keyboard(reply.buttons))
    except RefusedError as error:
        if str(error) != "message is not modified":
            raise


async def _put_text(bot: Bot, method: str, text: str, parameters: dict[str, Any]) -> Any:
    """The library's own methods would also build a Message from the echo, which nobody reads."""
    return await bot.do_api_request(method, {"text": text, **_TEXT_STYLE, **parameters})


async def answer_press(bot: Bot, query_id: str, toast: Toast) -> None:
    with sorted_errors():
        await bot.answer_callback_query(
            query_id,
            text=toast.text[: CallbackQueryLimit.ANSWER_CALLBACK_QUERY_TEXT_LENGTH] or None,
            show_alert=toast.alert or None,
            url=toast.url or None,
        )


async def answer_inline(bot: Bot, query_id: str, answer: InlineAnswer) -> None:
    results = answer.results[: InlineQueryLimit.RESULTS]
    hint = InlineQueryResultsButton(answer.hint, start_parameter="inline") if answer.hint else None
    with sorted_errors():
        await bot.answer_inline_query(
            query_id,
            [_article(number, result) for number, result in enumerate(results)],
            button=hint,
            # Journeys depend on who asks and when; by default everyone shares them for 5 minutes.
            is_personal=True,
            cache_time=5,
        )


def simplified(reply: Send, refusal: RefusedError) -> Send:
    """The reply without what Telegram may have objected to, so that its words still arrive."""
    if re.search("thread|topic", reason := str(refusal)):
        return replace(reply, chat=replace(reply.chat, topic=None, thread=None), reply_to=None)
    plain = replace(reply, html=html.escape(plain_text(reply.html)))
    if re.search("button|markup", reason):
        return replace(plain, buttons=(), location_button="")
    return plain if "entities" in reason else replace(plain, attachment=None, venue=None)


async def _remove_keyboard(bot: Bot, chat: int) -> None:
    """Only a new message without buttons can do it, so one is sent and taken back."""
    with suppress(RefusedError), sorted_errors():
        carrier = await bot.send_message(
            chat, "…", reply_markup=ReplyKeyboardRemove(), disable_notification=True
        )
        with suppress(telegram.error.TelegramError):  # trying again would only send another
            await bot.delete_message(chat, carrier.message_id)


def _venue(venue: Venue) -> telegram.Venue:
    lat, lon = venue.point
    address = venue.address or f"{lat:.5f}, {lon:.5f}"  # the Bot API requires one
    return telegram.Venue(telegram.Location(latitude=lat, longitude=lon), venue.title, address)


def _article(number: int, result: InlineResult) -> InlineQueryResultArticle:
    content = InputTextMessageContent(
        cut_html(result.html), ParseMode.HTML, link_preview_options=_NO_PREVIEW
    )
    return InlineQueryResultArticle(
        str(number),
        result.title,
        content,
        description=result.description or None,
        api_kwargs=_keyboard(result.buttons),
    )


def _markup(reply: Send) -> dict[str, Any]:
    """A message can carry only one."""
    if reply.buttons:
        return _keyboard(reply.buttons)
    if reply.location_button and not reply.chat.is_group:
        button = KeyboardButton(reply.location_button, request_location=True)
        once = ReplyKeyboardMarkup.from_button(button, resize_keyboard=True, one_time_keyboard=True)
        return {"reply_markup": once}
    if reply.force_reply:  # selective: only whoever is mentioned or replied to is prompted
        return {"reply_markup": ForceReply(selective=reply.chat.is_group)}
    return {"reply_markup": ReplyKeyboardRemove()} if reply.remove_keyboard else {}


def _keyboard(buttons: Keyboard) -> dict[str, Any]:
    """As plain JSON: the library's objects for a dozen buttons cost as much as sending them."""
    rows = [[_button(button) for button in row] for row in buttons if row]
    return {"reply_markup": {"inline_keyboard": rows}} if rows else {}


def _button(button: Button) -> dict[str, str]:
    if button.url:
        return {"text": button.label, "url": button.url}
    if button.inline_query is not None:
        return {"text": button.label, "switch_inline_query": button.inline_query}
    return {"text": button.label, "callback_data": button.data}
