"""The text in a live message."""

from google.transit.gtfs_realtime_pb2 import TranslatedString

MAX_TEXT_LENGTH = 2000


def plain(text: str | bytes) -> str:
    """One printable line. Protobuf hands over bytes where a string is not UTF-8."""
    if isinstance(text, bytes):
        text = text.decode(errors="replace")
    printable = (each if each.isprintable() else " " for each in text[:MAX_TEXT_LENGTH])
    return " ".join("".join(printable).split())


def by_language(text: TranslatedString) -> dict[str, str]:
    texts = {plain(each.language): plain(each.text) for each in text.translation}
    return {language: words for language, words in texts.items() if words}
