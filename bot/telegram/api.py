"""The library's bot, set up for this service."""

from typing import Any

from telegram.ext import AIORateLimiter, ExtBot

from bot.settings import Settings
from bot.telegram.errors import sorted_errors
from bot.telegram.requests import Requests

LONG_POLL_SECONDS = 25


class Api(ExtBot[int]):
    def __init__(self, settings: Settings) -> None:
        url = f"{str(settings.api_url).rstrip('/')}/bot"
        # The overall limit only: the limiter's waits for a group or a 429 would stall every chat.
        limiter = AIORateLimiter(settings.send_rate, group_max_rate=0)
        super().__init__(
            settings.bot_token.get_secret_value(),
            base_url=url,
            request=Requests(url),
            get_updates_request=Requests(url, LONG_POLL_SECONDS),
            rate_limiter=limiter if settings.send_rate else None,
        )

    async def call(self, method: str, **parameters: Any) -> Any:
        """Plain JSON in and out; a parameter that is None is left out.

        The typed methods would build an object for every button twice, and `get_updates` would
        fail a whole batch, for ever, over one update that it cannot parse.
        """
        with sorted_errors():
            return await self._post(method, parameters)
