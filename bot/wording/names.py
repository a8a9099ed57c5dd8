"""Stops, lines and headsigns, in the rider's language where the network translates them."""

from collections.abc import Mapping

from bot.wording.markup import shorten
from bot.wording.translator import SOURCE_LANGUAGE, Translator, primary_language, translatable
from routing import Line, Mode, Network, Place, Point, Stop

MAX_NAME = 80  # characters; keeps the longest journey within one message

MODE_ICONS = {
    Mode.BUS: "🚌",
    Mode.TROLLEYBUS: "🚎",
    Mode.TRAM: "🚊",
    Mode.METRO: "🚇",
    Mode.RAIL: "🚆",
    Mode.FERRY: "⛴",
    Mode.CABLE: "🚡",
    Mode.OTHER: "🚐",
}
MODE_NAMES = {
    Mode.BUS: translatable("bus"),
    Mode.TROLLEYBUS: translatable("trolleybus"),
    Mode.TRAM: translatable("tram"),
    Mode.METRO: translatable("metro"),
    Mode.RAIL: translatable("train"),
    Mode.FERRY: translatable("ferry"),
    Mode.CABLE: translatable("cable car"),
    Mode.OTHER: translatable("other transport"),
}
_FIRST_EAST_ASIAN = "\u2e80"


def translation(t: Translator, translations: Mapping[str, str]) -> str:
    """The text in the rider's language, or nothing."""
    return _in_language(t.language, translations)


def place_name(t: Translator, place: Place | Point) -> str:
    """Coordinates are never spelt out."""
    if isinstance(place, Point):
        return t.plain("📍 Location")
    return _bilingual(t, place.name, place.translations)


def typed_name(t: Translator, place: Place) -> str:
    """As this rider would type it."""
    return shorten(_readable(t, place.name, place.translations) or place.name, MAX_NAME)


def stop_name(t: Translator, stop: Stop) -> str:
    name = _bilingual(t, stop.name, stop.translations)
    station = shorten(stop.station_name, MAX_NAME)
    if station.casefold() in stop.name.casefold():
        return name
    if stop.name.casefold() in station.casefold() or stop.platform:
        return _bilingual(t, station, stop.translations)
    return f"{station}, {name}"


def headsign_name(t: Translator, network: Network, headsign: str) -> str:
    """A headsign is often a stop's name, and then shares its translations."""
    translations = network.headsign_translations.get(headsign) or next(
        (place.translations for place in network.places_named(headsign)), {}
    )
    return _bilingual(t, headsign, translations)


def line_name(t: Translator, line: Line) -> str:
    """A bus is known by what its front shows, while rail lines are signposted in translation."""
    translated = line.mode in (Mode.METRO, Mode.RAIL, Mode.TRAM)
    readable = _readable(t, line.name, line.translations) if translated else ""
    return shorten(readable or line.name, MAX_NAME)


def line_label(t: Translator, line: Line) -> str:
    return f"{MODE_ICONS[line.mode]} {line_name(t, line)}"


def lines_at(t: Translator, network: Network, place: Place) -> str:
    """🚇 1, 4  🚌 12, 30, …"""
    by_mode: dict[Mode, dict[str, None]] = {}
    for line in (network.lines[index] for index in place.lines):
        by_mode.setdefault(line.mode, {})[shorten(line_name(t, line), 20)] = None
    return "  ".join(
        f"{MODE_ICONS[mode]} {shorten(', '.join(names), MAX_NAME)}"
        for mode, names in by_mode.items()
    )


def city_name(registered_as: str, network: Network) -> str:
    return shorten(network.settings.name or registered_as, MAX_NAME)


def _bilingual(t: Translator, name: str, translations: Mapping[str, str]) -> str:
    """The signposted name stays, as that is what the rider must look out for."""
    readable = _readable(t, name, translations)
    if not readable or readable.casefold() == name.casefold():
        return shorten(name, MAX_NAME)
    signposted = shorten(name, MAX_NAME // 2)
    same_script = _is_east_asian(name) == _is_east_asian(readable)
    separator = " / " if same_script else " "
    return shorten(readable, MAX_NAME - len(signposted)) + separator + signposted


def _readable(t: Translator, name: str, translations: Mapping[str, str]) -> str:
    if own := translation(t, translations):
        return own
    unreadable = t.language != "zh" and _is_east_asian(name)
    return _in_language(SOURCE_LANGUAGE, translations) if unreadable else ""


def _in_language(language: str, translations: Mapping[str, str]) -> str:
    tags = [tag for tag in translations if primary_language(tag) == language]
    tags.sort(key=lambda tag: tag.lower().endswith(("hant", "tw", "hk")))
    return translations[tags[0]] if tags else ""


def _is_east_asian(text: str) -> bool:
    return max(filter(str.isalpha, text), default="") >= _FIRST_EAST_ASIAN
