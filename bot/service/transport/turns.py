"""The order in which handlers get the event loop."""

import asyncio

# From a commit's end to its replies' being on the wire takes about this many.
_LOOP_PASSES = 4


class Turns:
    """Lets handlers begin one by one, so that what is begun is finished first.

    Begun together, a batch would all be worked out before any of it was stored or sent.
    A turn ends as its handler begins: one that then waits holds up nobody.
    """

    def __init__(self) -> None:
        self.waiting = 0
        self._queue = asyncio.Lock()

    async def wait(self) -> None:
        self.waiting += 1
        try:
            async with self._queue:
                for _ in range(_LOOP_PASSES):
                    await asyncio.sleep(0)
        finally:
            self.waiting -= 1
