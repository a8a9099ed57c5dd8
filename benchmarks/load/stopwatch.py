"""Times each update from when it was due to be sent until the last call that answers it."""

import asyncio
import re
import time
from contextlib import suppress
from dataclasses import dataclass, field

from benchmarks.load.traffic import Commuter, Update
from tests.bot.botapi.server import BotApi, Call

PATIENCE_SECONDS = 60


@dataclass
class Timing:
    due_at: float
    answered_at: float | None = None
    answered: asyncio.Event = field(default_factory=asyncio.Event)


class Stopwatch:
    def __init__(self, api: BotApi) -> None:
        self.timings: list[Timing] = []
        self.refusals: list[str] = []
        self._api = api
        self._open: dict[int | str, Timing] = {}  # by the chat or query that an answer names
        api.on_call = self._note

    async def send(self, commuter: Commuter, update: Update, due_at: float) -> None:
        """Waits for the first answer, as a rider would."""
        self.timings.append(timing := Timing(due_at))
        query = update.get("callback_query") or update.get("inline_query")
        names = [query["id"]] if query else []
        self._open |= dict.fromkeys([*names, commuter.rider.id, commuter.group.id], timing)
        self._api.push(update)
        with suppress(TimeoutError):
            await asyncio.wait_for(timing.answered.wait(), PATIENCE_SECONDS)

    def _note(self, call: Call) -> None:
        if call.status == 400 and not re.search("not modified|too old", call.refusal):
            self.refusals.append(call.refusal)
        names = ("chat_id", "callback_query_id", "inline_query_id")
        for name in names if call.status == 200 else ():
            if timing := self._open.get(call.parameters.get(name)):
                timing.answered_at = time.monotonic()
                timing.answered.set()
