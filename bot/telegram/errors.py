"""The Bot API's failures, sorted by what can be done about them, and when to try again."""

import asyncio
import itertools
import logging
import re
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from typing import TypeVar

from telegram import error as api

logger = logging.getLogger(__name__)

T = TypeVar("T")

FIRST_PAUSE_SECONDS = 0.1
LONGEST_PAUSE_SECONDS = 30.0
# Refusals that no change to the message would get round.
_SHUT_OUT = re.compile(
    "chat not found|rights to send (text|a message)|chat_(write_forb|restricted)"
)


class TelegramError(Exception):
    """Its message holds nothing of a rider's and not the token, so it may be logged."""


class SetupError(TelegramError):
    """The bot cannot run until the operator does what the message says."""


class UnavailableError(TelegramError):
    """Worth trying again. After a time-out, the call may or may not have taken effect."""


class ThrottledError(UnavailableError):
    def __init__(self, seconds: float) -> None:
        super().__init__(f"asked to wait {seconds:g} s")
        self.seconds = seconds


class MigratedError(TelegramError):
    def __init__(self, new_id: int) -> None:
        super().__init__("the group became a supergroup")
        self.new_id = new_id


class UnreachableError(TelegramError):
    """The bot may not write to this chat."""

    def __init__(self, reason: str) -> None:
        super().__init__(reason)
        endings = ("blocked", "kicked", "not a member", "deactivated", "deleted")
        self.closed = any(words in reason for words in endings)


class RefusedError(TelegramError):
    """The same call would be refused again."""


@contextmanager
def sorted_errors() -> Iterator[None]:
    """The library's own errors quote the token and riders' text, so none is chained."""
    try:
        yield
    except (api.InvalidToken, api.EndPointNotFound):  # do_api_request turns one into the other
        raise SetupError(
            "Telegram rejected the bot token: copy it again from @BotFather into "
            "TELEGRAM_BOT_TOKEN."
        ) from None
    except api.RetryAfter as error:
        wait = error.retry_after
        raise ThrottledError(
            wait.total_seconds() if isinstance(wait, timedelta) else wait
        ) from None
    except api.ChatMigrated as error:
        raise MigratedError(error.new_chat_id) from None
    except api.Forbidden as error:
        raise UnreachableError(_reason(error)) from None
    except api.BadRequest as error:
        if _SHUT_OUT.search(_reason(error)):
            raise UnreachableError(_reason(error)) from None
        raise RefusedError(_reason(error)) from None
    except api.Conflict:
        raise UnavailableError("another process or a webhook takes this bot's updates") from None
    except api.TelegramError as error:
        raise UnavailableError(_reason(error)) from None


def _reason(error: api.TelegramError) -> str:
    """The description, up to where it may begin to quote what was sent."""
    text = error.message.lower().removeprefix("forbidden: ")
    return text.partition(":")[0].partition(". ")[0][:100]


def pause_after(error: Exception, attempts: int) -> float:
    if isinstance(error, ThrottledError):
        return error.seconds
    return min(FIRST_PAUSE_SECONDS * 2.0 ** min(attempts - 1, 16), LONGEST_PAUSE_SECONDS)


async def patiently(call: Callable[[], Awaitable[T]], attempts: int | None = None) -> T:
    """Repeats the call while Telegram is unavailable; for ever, unless `attempts` is given."""
    numbers = itertools.count(1)
    while True:
        try:
            with sorted_errors():
                return await call()
        except UnavailableError as error:
            if (attempt := next(numbers)) == attempts:
                raise
            logger.warning("Telegram is not available (%s); trying again", error)
            await asyncio.sleep(pause_after(error, attempt))
