"""How long to wait before calling Telegram again."""

import asyncio
import itertools
import logging
from collections.abc import Awaitable, Callable
from typing import TypeVar

from bot.telegram.errors import ThrottledError, UnavailableError, sorted_errors

logger = logging.getLogger(__name__)

T = TypeVar("T")

FIRST_PAUSE_SECONDS = 0.1
LONGEST_PAUSE_SECONDS = 30.0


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
