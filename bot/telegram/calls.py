"""One Bot API call for each kind of reply."""

import html
import re
from dataclasses import replace
from typing import Any

import telegram
from telegram.constants import CallbackQueryLimit, InlineQueryLimit, ParseMode

from bot.messages import Button, Edit, InlineAnswer, InlineResult, Keyboard, Send, Toast
from bot.telegram.errors import RefusedError, sorted_errors
from bot.telegram.lengths import cut_html
from bot.wording.markup import plain_text

_NO_PREVIEW = telegram.LinkPreviewOptions(is_disabled=True)


async def send(bot: telegram.Bot, reply: Send) -> int:
    """The new message's id."""
    options: dict[str, Any] = {
        "chat_id": reply.chat.id,
        "message_thread_id": reply.chat.topic,
        "parse_mode": ParseMode.HTML,
        "reply_markup": _markup(reply),
    }
    if reply.reply_to is not None:
        options["reply_parameters"] = telegram.ReplyParameters(
            reply.reply_to, allow_sending_without_reply=True
        )
    with sorted_errors():
        if (file := reply.attachment) is None:
            call = bot.send_message(text=reply.html, link_preview_options=_NO_PREVIEW, **options)
        else:
            options |= {"caption": reply.html or None, "filename": file.name}
            if file.name.endswith(".png"):
                call = bot.send_photo(photo=file.content, **options)
            else:
                call = bot.send_document(document=file.content, **options)
        return (await call).id


async def edit(bot: telegram.Bot, reply: Edit, message_id: int) -> None:
    try:
        with sorted_errors():
            await bot.edit_message_text(
                reply.html,
                chat_id=reply.chat.id,
                message_id=message_id,
                parse_mode=ParseMode.HTML,
                reply_markup=_keyboard(reply.buttons),
                link_preview_options=_NO_PREVIEW,
            )
    except RefusedError as error:
        if str(error) != "message is not modified":
            raise


async def answer_press(bot: telegram.Bot, query_id: str, toast: Toast) -> None:
    with sorted_errors():
        await bot.answer_callback_query(
            query_id,
            text=toast.text[: CallbackQueryLimit.ANSWER_CALLBACK_QUERY_TEXT_LENGTH] or None,
            show_alert=toast.alert or None,
            url=toast.url or None,
        )


async def answer_inline(bot: telegram.Bot, query_id: str, answer: InlineAnswer) -> None:
    results = answer.results[: InlineQueryLimit.RESULTS]
    hint = telegram.InlineQueryResultsButton(answer.hint, start_parameter="inline")
    with sorted_errors():
        await bot.answer_inline_query(
            query_id,
            [_article(number, result) for number, result in enumerate(results)],
            button=hint if answer.hint else None,
            # Journeys depend on who asks and when; the default shares them for five minutes.
            is_personal=True,
            cache_time=5,
        )


def simplified(reply: Send, refusal: RefusedError) -> Send:
    """The reply without what Telegram may have objected to, so that its words still arrive."""
    chat = reply.chat
    if "thread" in str(refusal):
        chat = replace(chat, topic=None)
    buttons = () if re.search("button|markup", str(refusal)) else reply.buttons
    return Send(chat, html.escape(plain_text(reply.html)), buttons, key=reply.key)


def _article(number: int, result: InlineResult) -> telegram.InlineQueryResultArticle:
    content = telegram.InputTextMessageContent(
        cut_html(result.html), ParseMode.HTML, link_preview_options=_NO_PREVIEW
    )
    return telegram.InlineQueryResultArticle(
        str(number),
        result.title,
        content,
        description=result.description,
        reply_markup=_keyboard(result.buttons),
    )


def _markup(reply: Send) -> telegram.TelegramObject | None:
    if reply.buttons:
        return _keyboard(reply.buttons)
    if reply.location_button and not reply.chat.is_group:
        button = telegram.KeyboardButton(reply.location_button, request_location=True)
        return telegram.ReplyKeyboardMarkup(
            [[button]], resize_keyboard=True, one_time_keyboard=True
        )
    if reply.force_reply:
        # In a group, only whoever is mentioned or replied to is prompted.
        return telegram.ForceReply(selective=reply.chat.is_group)
    return None


def _keyboard(buttons: Keyboard) -> telegram.InlineKeyboardMarkup | None:
    rows = [[_button(button) for button in row] for row in buttons if row]
    return telegram.InlineKeyboardMarkup(rows) if rows else None


def _button(button: Button) -> telegram.InlineKeyboardButton:
    if button.url:
        return telegram.InlineKeyboardButton(button.label, url=button.url)
    if button.inline_query is not None:
        return telegram.InlineKeyboardButton(button.label, switch_inline_query=button.inline_query)
    return telegram.InlineKeyboardButton(button.label, callback_data=button.data)
