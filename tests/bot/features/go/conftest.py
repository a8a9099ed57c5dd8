from datetime import datetime

import pytest

from bot.cities import Cities
from tests.bot.botapi import running_bot
from tests.bot.features.towns import town


class Trip:
    """Also the bot's cities, whose network a test changes as live data would."""

    def __init__(self):
        self.serve(town())

    def __getattr__(self, name):
        return getattr(self.cities, name)

    def serve(self, network):
        self.cities = Cities.of(milltown=network)

    async def begin(self, request="Mill to Harbour"):
        await self.ann.say(request)
        await self.ann.press("Go")
        self.message = self.ann.chat.last
        self._read = len(self.ann.chat.messages)

    async def until(self, clock):
        """Minute by minute. Gives the new messages."""
        while f"{self.bot.now:%H:%M}" < clock:
            await self.bot.advance(minutes=1)
        return self.news()

    async def at(self, clock, position, **details):
        """Jumps to that time, at which the rider's phone reports."""
        hour, minute = map(int, clock.split(":"))
        self.bot.now = self.bot.now.replace(hour=hour, minute=minute, second=20)
        await self.ann.move(self.live, *position, **details)
        return self.news()

    async def share(self, position):
        self.live = await self.ann.share_live_location(*position)
        return self.news()

    async def say(self, words):
        await self.ann.say(words)
        return "\n".join(self.news())

    def news(self):
        new, self._read = self.ann.chat.texts[self._read :], len(self.ann.chat.messages)
        return new


@pytest.fixture
async def trip(tmp_path):
    trip = Trip()
    now = datetime(2026, 1, 5, 8, 0, tzinfo=town().zone)
    async with running_bot(trip, tmp_path, now=now) as bot:
        trip.bot, trip.ann = bot, bot.rider("Ann")
        yield trip
