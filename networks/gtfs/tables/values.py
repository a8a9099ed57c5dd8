"""The field types of GTFS, as editors and spreadsheets leave them. None is unreadable."""

import math
import re
import unicodedata
from datetime import date
from functools import lru_cache

from routing.model.calendar import DAY

LATEST_TIME = 30 * DAY  # the longest train journeys take about a week

_PADDING = " \t\r\n\xa0\u200b\u3000"
_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?", re.ASCII | re.IGNORECASE)
_GROUPED = re.compile(r"-?[1-9]\d{0,2},\d{3}")  # a thousand, or one with three decimals
_TIME = re.compile(r"(\d{1,3}):([0-5]?\d)(?::([0-5]?\d)(?:\.0+)?)?(?: ?([AP])M)?", re.ASCII)
_BARE_TIME = re.compile(r"(\d{1,2})([0-5]\d)([0-5]\d)?()", re.ASCII)
_DATE = re.compile(r"(\d{4})([-/.])(\d\d?)\2(\d\d?)(?:[ T]00:00(?::00)?)?", re.ASCII)
_NOISE = re.compile(r"\x1b\[[0-9;]*m")  # terminal colours
_GAPS = re.compile(r"[\s\x00-\x1f\x7f-\x9f]+")


def trim(cell: str | None) -> str:
    return unicodedata.normalize("NFC", cell.strip(_PADDING)) if cell else ""


def one_line(text: str) -> str:
    """A name fit to show."""
    if text.isprintable() and "  " not in text:
        return text.strip()
    return _GAPS.sub(" ", _NOISE.sub("", text)).strip()


def parse_number(text: str) -> float | None:
    text = _plain(text).replace("\u2212", "-")
    if not _NUMBER.fullmatch(text) or _GROUPED.fullmatch(text):
        return None
    number = float(text.replace(",", "."))
    return number if math.isfinite(number) else None


def parse_degrees(text: str) -> float | None:
    """No angle reaches a thousand, so a comma can only be a decimal one."""
    return parse_number(text.replace(",", "."))


@lru_cache(maxsize=1024)  # most are flags and kinds, repeated row after row
def parse_whole(text: str) -> int | None:
    number = parse_number(text)
    is_whole = number is not None and number.is_integer() and abs(number) < 2**31
    return int(number or 0) if is_whole else None


def parse_time(text: str) -> int | None:
    """Seconds into the service day."""
    text = _plain(text).upper()
    match = _TIME.fullmatch(text) or _BARE_TIME.fullmatch(text)
    if not match:
        return None
    hours, minutes, seconds, half = match.groups()
    hour = int(hours) % 12 + 12 * (half == "P") if half else int(hours)
    time = hour * 3600 + int(minutes) * 60 + int(seconds or 0)
    return time if time <= LATEST_TIME else None


@lru_cache(maxsize=1024)
def parse_date(text: str) -> date | None:
    """Only forms with the year first, since 01/02/2026 names two days."""
    if match := _DATE.fullmatch(_plain(text)):
        year, month, day = int(match[1]), int(match[3]), int(match[4])
    else:
        digits = parse_whole(text) or 0
        year, month, day = digits // 10_000, digits // 100 % 100, digits % 100
    try:
        return date(year, month, day) if year >= 1000 else None
    except ValueError:
        return None


def _plain(text: str) -> str:
    return text if text.isascii() else unicodedata.normalize("NFKC", text)
