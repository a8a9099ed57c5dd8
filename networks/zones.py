"""Time zones by name, in manifests and feeds alike."""

import re
from difflib import get_close_matches
from zoneinfo import ZoneInfo, available_timezones

_CAPITALS = {"beijing": "Asia/Shanghai", "delhi": "Asia/Kolkata", "hanoi": "Asia/Ho_Chi_Minh"}


def known_zone(name: str) -> str:
    """Its proper spelling. The ValueError suggests a zone by its city: any other would mislead."""
    try:
        return ZoneInfo(name).key
    except (KeyError, ValueError, OSError):
        zones = {zone.lower(): zone for zone in sorted(available_timezones())}
    if name.lower() in zones:
        return zones[name.lower()]
    cities = {_city(zone): zone for zone in zones.values() if "/" in zone} | _CAPITALS
    near = get_close_matches(_city(name), [*filter(str.isalpha, cities)], n=1, cutoff=0.8)
    cure = f'did you mean "{cities[near[0]]}"?' if near else "use a name such as Asia/Shanghai"
    raise ValueError(f'"{name}" is not a time zone; {cure}')


def _city(zone: str) -> str:
    return re.sub("[-_ ]", "", zone.rpartition("/")[2].lower())
