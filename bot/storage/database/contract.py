"""What either kind of database offers."""

from collections.abc import Callable
from typing import Protocol, TypeVar

from sqlalchemy import Connection

T = TypeVar("T")
Work = Callable[[Connection], T]

TIMEOUT_SECONDS = 10


class Database(Protocol):
    """Writers take turns, across processes too, so a write sees nothing change under it."""

    shared: bool  # whether other replicas may be using it

    async def read(self, work: Work[T]) -> T: ...

    async def write(self, work: Work[T], *, brief: bool = False) -> T:
        """Work that is `brief` may hold up the event loop for as long as its statements take."""

    async def tidy(self) -> None: ...

    async def close(self) -> None: ...
