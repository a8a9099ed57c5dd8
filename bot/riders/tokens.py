"""Unguessable keys, short enough for a button or a deep link."""

import re
import secrets

_BYTES = 12
_SHAPE = re.compile("[A-Za-z0-9_-]{16}")


def new_token() -> str:
    return secrets.token_urlsafe(_BYTES)


def is_token(text: str) -> bool:
    """Check what a client sent before looking it up."""
    return _SHAPE.fullmatch(text) is not None
