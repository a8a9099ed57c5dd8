"""Putting Telegram's HTML together. A plain string is always escaped; Markup never is."""

import re
from collections.abc import Iterable
from html import unescape

from markupsafe import Markup, escape

# One of these in a name would turn the rest of its line, times and all, back to front.
_DIRECTION_OVERRIDES = re.compile("[\u202a-\u202e\u2066-\u2069]")
_UNSAFE = re.compile("[&<>'\"\u202a-\u202e\u2066-\u2069]")
_TAG = re.compile("<[^>]*>")


def escaped(value: object) -> str:
    """As `markupsafe.escape`, but Markup is slow to make, and a reply has a hundred parts."""
    if type(value) is Markup:
        return value
    text = str(value)
    return escape(_DIRECTION_OVERRIDES.sub("", text)) if _UNSAFE.search(text) else text


def bold(text: str) -> Markup:
    return Markup(f"<b>{escaped(text)}</b>")


def expandable(text: str) -> Markup:
    return Markup(f"<blockquote expandable>{escaped(text)}</blockquote>")


def joined(separator: str, parts: Iterable[str]) -> Markup:
    """Empty parts are left out."""
    return Markup(separator.join([escaped(part) for part in parts if part]))


def lines(*parts: str) -> Markup:
    return joined("\n", parts)


def paragraphs(*parts: str) -> Markup:
    return joined("\n\n", parts)


def plain_text(html: str) -> str:
    """What a reader sees of a message."""
    return unescape(_TAG.sub("", str(html)))


def shorten(text: str, limit: int) -> str:
    """Plain text on one line, of at most `limit` characters."""
    if not text.isprintable() or "  " in text:
        text = " ".join(_DIRECTION_OVERRIDES.sub("", text).split())
    text = text.strip()
    return text if len(text) <= limit else text[: limit - 1].rstrip() + "…"


def shown_length(html: str) -> int:
    """In UTF-16 code units, the stricter of the ways in which Telegram counts."""
    return len(plain_text(html).encode("utf-16-le", "surrogatepass")) // 2
