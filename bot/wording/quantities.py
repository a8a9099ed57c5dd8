"""Times, days, distances and money, as the rider's language writes them."""

from datetime import date, datetime
from decimal import Decimal
from functools import cache

from babel import Locale, UnknownLocaleError
from babel.dates import format_date, format_skeleton
from babel.numbers import (
    format_currency,
    format_decimal,
    get_currency_precision,
    get_currency_symbol,
)

from bot.wording.translator import Translator
from routing import Journey, Line, Network


def clock(time: datetime, *, estimate: bool = False) -> str:
    """In the time's own zone."""
    return f"{'~' if estimate else ''}{time.hour:02}:{time.minute:02}"


def minutes_between(start: datetime, end: datetime) -> int:
    """As a rider would count them from the two clocks shown, which drop the seconds."""
    return int(end.timestamp() // 60 - start.timestamp() // 60)


def duration(t: Translator, minutes: float) -> str:
    hours, rest = divmod(round(minutes), 60)
    if not hours:
        return t.plain("{minutes} min", minutes=rest)
    if not rest:
        return t.plain("{hours} h", hours=hours)
    return t.plain("{hours} h {minutes} min", hours=hours, minutes=rest)


def frequency(t: Translator, line: Line, headway_seconds: int) -> str:
    gap = duration(t, max(1, headway_seconds / 60))
    if line.headway_assumed:
        return t.plain("every {duration} (a guess)", duration=gap)
    return t.plain("every {duration}", duration=gap)


def day_name(t: Translator, day: date, today: date) -> str:
    if day == today:
        return t.plain("today")
    if (day - today).days == 1:
        return t.plain("tomorrow")
    if day.year != today.year:
        return full_date(t, day)
    return format_skeleton("MMMEd", datetime.combine(day, datetime.min.time()), locale=t.locale)


def full_date(t: Translator, day: date) -> str:
    return format_date(day, locale=t.locale)


def day_and_clock(t: Translator, time: datetime, now: datetime) -> str:
    """The day is named unless it is today."""
    today = now.astimezone(time.tzinfo).date()
    if time.date() == today:
        return clock(time)
    return f"{day_name(t, time.date(), today)} {clock(time)}"


def distance(t: Translator, metres: float) -> str:
    if metres < 995:
        return t.plain("{metres} m", metres=max(10, round(metres / 10) * 10))
    kilometres = format_decimal(metres / 1000, "#,##0.#", locale=t.locale)
    return t.plain("{kilometres} km", kilometres=kilometres)


def money(t: Translator, network: Network, minor_units: float, currency: str = "") -> str:
    """In the network's currency, unless another is given."""
    digits = get_currency_precision(currency) if currency else network.settings.minor_digits
    currency = currency or network.settings.currency
    amount = Decimal(round(minor_units)).scaleb(-digits)
    if not currency:
        return format_decimal(amount, locale=t.locale)
    foreign = get_currency_symbol(currency, t.locale)
    text = format_currency(amount, currency, locale=t.locale)
    return text.replace(foreign, _symbol_at_home(currency) or foreign)


def fare(t: Translator, network: Network, minor_units: float | None, currency: str = "") -> str:
    if minor_units is None:
        return t.plain("fare unknown")
    return money(t, network, minor_units, currency) if minor_units else t.plain("free")


def journey_fare(t: Translator, network: Network, journey: Journey) -> str:
    """€2.00 + Kč40.00, where it is paid in several currencies."""
    parts = (money(t, network, *part) for part in journey.fares if part.amount)
    return " + ".join(parts) or fare(t, network, 0 if journey.fares else journey.fare)


@cache
def _symbol_at_home(currency: str) -> str:
    """The rider is in the city, where the signs say $ and ¥, not CA$ and CN¥."""
    try:
        return get_currency_symbol(currency, Locale.parse(f"und_{currency[:2]}"))
    except (UnknownLocaleError, ValueError):
        return ""
