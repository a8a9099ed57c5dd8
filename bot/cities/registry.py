"""The cities that `huancheng add` has registered: a folder each, under the data folder."""

import json
import logging
import os
from pathlib import Path
from typing import NamedTuple

from bot.environment import data_folder
from networks.origin import MANIFEST_NAME, find_origin

logger = logging.getLogger(__name__)

DEFAULT_NETWORK = "suzhou"
ENTRY_NAME = "city.json"


class Entry(NamedTuple):
    added_at: float
    link: str = ""  # a network that stays where it is; else the city's folder holds its manifest


def cities_folder(data_dir: Path | None) -> Path:
    return (data_dir or data_folder()).absolute() / "cities"


def registered(data_dir: Path | None = None) -> dict[str, str]:
    """What to open for each name, in the order of adding."""
    found = []
    for path in cities_folder(data_dir).glob(f"*/{ENTRY_NAME}"):
        try:
            entry = Entry(**json.loads(path.read_bytes()))
            spec = entry.link or os.fspath(path.with_name(MANIFEST_NAME))
            found.append((float(entry.added_at), path.parent.name, spec))
        except (OSError, ValueError, TypeError):
            logger.warning("%s is damaged; add that city again with --replace", path)
    return {name: spec for _, name, spec in sorted(found)}


def resolve(spec: str | None, data_dir: Path | None = None) -> str:
    """What to open for `--network`. With none, the first city added, or else the bundled one."""
    cities = registered(data_dir)
    if spec:
        return cities.get(spec.lower(), spec)
    return next(iter(cities.values()), DEFAULT_NETWORK)


def named(spec: str, data_dir: Path | None) -> dict[str, str]:
    """A network as given to `--network`, under the name by which riders' data refers to it."""
    if place := registered(data_dir).get(spec.lower()):
        return {spec.lower(): place}
    return {find_origin(spec).name.lower(): spec}
