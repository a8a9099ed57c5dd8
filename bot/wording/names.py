"""Stops, lines and headsigns, in the rider's language where the network translates them."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence

from markupsafe import Markup

from bot.places.location import GoneError, Location
from bot.places.spelling.folding import literal
from bot.places.spelling.pinyin import romanised
from bot.wording.markup import bold, joined, shorten
from bot.wording.translator import SOURCE_LANGUAGE, Translator, primary_language, translatable
from routing import Line, Mode, Network, Place, Point, Stop
from routing.model.entities import Kind, Site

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
# Where characters are read in Mandarin. In Okayama or Hong Kong, pinyin would mislead.
_MANDARIN_ZONES = re.compile("Asia/(?:Shanghai|Chongqing|Chungking|Harbin|Urumqi|Taipei)|PRC")
_WORDY_NAME = re.compile(r"(?:metro )?([^\W\d]{3,}(?: [^\W\d]+){0,2}?)(?: line)?", re.IGNORECASE)
_LONGEST_INITIALS = 2  # of one word
_LINE_TO_END = re.compile("(?P<line>.*?) to (?P<end>.+)", re.IGNORECASE)


def translation(t: Translator, translations: Mapping[str, str]) -> str:
    """The text in the rider's language, or nothing."""
    return _in_language(t.language, translations)


def place_name(t: Translator, network: Network, place: Place | Point) -> str:
    """Coordinates are never spelt out."""
    if isinstance(place, Point):
        return t.plain("📍 Location")
    return _bilingual(t, network, place.name, place.translations)


def location_name(t: Translator, network: Network, location: Location) -> str:
    """What to call it to its owner."""
    if location.label:
        return location.label
    if site := location.site:
        return site_name(t, network, site)
    try:
        return place_name(t, network, location.resolve(network))
    except GoneError:
        return location.name


def site_name(t: Translator, network: Network, site: Site) -> str:
    """Every town has its own High Street, so a street's or a house's name has the town too."""
    name = _bilingual(t, network, site.name, site.translations)
    return (
        name if site.kind is Kind.LANDMARK or not site.town else f"{name}, {shorten(site.town, 30)}"
    )


def typed_name(t: Translator, network: Network, place: Place) -> str:
    """As this rider would type it."""
    readable = _readable(t, place.name, place.translations) or _pinyin(t, network, place.name)
    return shorten(readable or place.name, MAX_NAME)


def stop_name(t: Translator, network: Network, stop: Stop) -> str:
    name = _bilingual(t, network, stop.name, stop.translations)
    if not stop.station_name:
        return name
    station = shorten(stop.station_name, MAX_NAME)
    if literal(station) in literal(stop.name):
        return name
    if literal(stop.name) in literal(station) or stop.platform:
        return _bilingual(t, network, station, stop.translations)
    return f"{station}, {name}"


def station_name(t: Translator, network: Network, stop: Stop) -> str:
    """Without the platform, which matters only to someone who boards there."""
    if not stop.station_name:
        return stop_name(t, network, stop)
    return _bilingual(t, network, stop.station_name, stop.translations)


def station_names(t: Translator, network: Network, stops: Sequence[int]) -> list[str]:
    """Remembered, as every journey lists dozens."""
    known = (network.scheduled or network).derived(_known_station_names)[t.language]
    for stop in stops:
        if stop not in known:
            known[stop] = station_name(t, network, network.stops[stop])
    return [known[stop] for stop in stops]


def _known_station_names(_network: Network) -> dict[str, dict[int, str]]:
    return defaultdict(dict)


def headsign_name(t: Translator, network: Network, line: Line, headsign: str) -> str:
    """A headsign is often a stop's name, and then shares its translations."""
    if headsign not in network.headsign_translations and not network.places_named(headsign):
        headsign = _without_line(line, headsign)
    translations = network.headsign_translations.get(headsign) or next(
        (place.translations for place in network.places_named(headsign)), {}
    )
    return _bilingual(t, network, headsign, translations)


def line_name(t: Translator, line: Line) -> str:
    """A bus is known by what its front shows, while rail lines are signposted in translation."""
    translated = line.mode in (Mode.METRO, Mode.RAIL, Mode.TRAM)
    readable = _readable(t, line.name, line.translations) if translated else ""
    return shorten(readable or (translated and _spelt_out(line)) or line.name, MAX_NAME)


def _spelt_out(line: Line) -> str:
    """R, "Red Line" is Red, and LW is Lakeshore West. B, "Broadway Local" stays B."""
    name, short = _WORDY_NAME.fullmatch(line.long_name), line.name.casefold()
    if not (name and short.isalpha()):
        return ""
    initials = "".join(word[0] for word in name[1].casefold().split())
    if len(initials) == 1:
        return name[1] if len(short) <= _LONGEST_INITIALS and short[0] == initials else ""
    return name[1] if short in (initials, f"{initials}l") else ""  # L for Line


def vehicle_name(t: Translator, line: Line) -> Markup:
    note = t.plain("(replacement bus)") if line.is_replacement_bus else ""
    return joined(" ", [MODE_ICONS[line.mode], bold(line_name(t, line)), note])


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


def _without_line(line: Line, headsign: str) -> str:
    """Some signs repeat the line: "RT 99 Yonge to Finch" is towards Finch."""
    if not (parts := _LINE_TO_END.fullmatch(headsign)):
        return headsign
    said, own = (
        {word.lstrip("0") for word in text.casefold().split()}
        for text in (parts["line"], line.name)
    )
    return parts["end"] if said & own else headsign


def _bilingual(t: Translator, network: Network, name: str, translations: Mapping[str, str]) -> str:
    """The signposted name stays, as that is what the rider must look out for."""
    if not translations and name.isascii():
        return shorten(name, MAX_NAME)
    readable = _readable(t, name, translations) or _pinyin(t, network, name)
    if not readable or readable.casefold() == name.casefold():
        return shorten(name, MAX_NAME)
    signposted = shorten(name, MAX_NAME // 2)
    same_script = _is_east_asian(name) == _is_east_asian(readable)
    separator = " / " if same_script else " "
    return shorten(readable, MAX_NAME - len(signposted)) + separator + signposted


def _readable(t: Translator, name: str, translations: Mapping[str, str]) -> str:
    if own := translation(t, translations):
        return own
    unreadable = not t.reads_han and _is_east_asian(name)
    return _in_language(SOURCE_LANGUAGE, translations) if unreadable else ""


def _pinyin(t: Translator, network: Network, name: str) -> str:
    wanted = not t.reads_han and _MANDARIN_ZONES.fullmatch(network.settings.timezone)
    return romanised(name) if wanted and _is_east_asian(name) else ""


def _in_language(language: str, translations: Mapping[str, str]) -> str:
    if not translations:
        return ""
    tags = [tag for tag in translations if primary_language(tag) == language]
    tags = [tag for tag in tags if language == SOURCE_LANGUAGE or "-latn" not in tag.lower()]
    tags.sort(key=lambda tag: tag.lower().endswith(("hant", "tw", "hk")))
    return translations[tags[0]] if tags else ""


def _is_east_asian(text: str) -> bool:
    return not text.isascii() and max(filter(str.isalpha, text), default="") >= _FIRST_EAST_ASIAN
