"""The one error that reading a network raises."""

from collections.abc import Iterable
from difflib import get_close_matches


class NetworkError(Exception):
    """A network cannot be used. The message names the cause and, where there is one, the cure."""


def suggestion(typed: str, known: Iterable[str]) -> str:
    """The end of a message that offers the nearest known word; empty when none is near."""
    near = get_close_matches(typed, list(known), n=1)
    return f'; did you mean "{near[0]}"?' if near else ""
