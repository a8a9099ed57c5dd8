"""Long polling."""

import asyncio
from typing import NoReturn

from bot.telegram.client import Client

IDLE_PAUSE_SECONDS = 0.01  # lest a server that answers at once with nothing be asked in a spin


async def poll(client: Client) -> NoReturn:
    """The next request acknowledges a batch, so it is not made until the batch is stored."""
    offset = None
    while True:
        updates = await client.fetch(offset)
        await asyncio.gather(*map(client.process, updates))
        # Ids restart at random after a quiet week: an old offset could swallow the new ones.
        offset = updates[-1]["update_id"] + 1 if updates else None
        if not updates:
            await asyncio.sleep(IDLE_PAUSE_SECONDS)
