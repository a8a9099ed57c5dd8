"""Trying work on a thread that must not be held up, such as an event loop's.

As with a non-blocking socket, whatever could take long raises an error and does nothing. The
caller can then repeat the call on another thread.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_NONBLOCKING = ContextVar("nonblocking", default=False)


class WouldBlockError(Exception):
    """The work could take more than a few milliseconds."""


@contextmanager
def nonblocking() -> Iterator[None]:
    token = _NONBLOCKING.set(True)
    try:
        yield
    finally:
        _NONBLOCKING.reset(token)


def is_nonblocking() -> bool:
    return _NONBLOCKING.get()


def about_to_block() -> None:
    """Raises WouldBlockError within `nonblocking`."""
    if is_nonblocking():
        raise WouldBlockError
