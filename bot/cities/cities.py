"""The cities of one bot."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Self

from bot.cities.city import City
from bot.names import NameIndex
from networks.loading import open_network
from routing import Network
from routing.model.geography import Point

DEFAULT_NETWORK = "suzhou"
CITY_REACH_METRES = 20_000


class Cities:
    """The current snapshot of each city. The first is the default."""

    def __init__(self, cities: Iterable[City]) -> None:
        self._cities = {city.name: city for city in cities}

    @classmethod
    def of(cls, **networks: Network) -> Self:
        """Cities that never change."""
        return cls(City(name, each, NameIndex(each), name) for name, each in networks.items())

    @classmethod
    def open(
        cls,
        spec: str | None,
        data_dir: Path | None = None,
        progress: Callable[[str], None] | None = None,
    ) -> Self:
        spec = spec or DEFAULT_NETWORK
        loaded = open_network(spec, progress=progress)
        names = NameIndex(loaded.network, loaded.cache_folder)
        return cls([City(Path(spec).stem, loaded.network, names, loaded.fingerprint)])

    @property
    def default(self) -> City:
        return next(iter(self._cities.values()))

    def get(self, name: str) -> City | None:
        return self._cities.get(name)

    def all(self) -> list[City]:
        return list(self._cities.values())

    def nearest(self, point: Point) -> City | None:
        """The city with the stop closest to the point, if any is within reach of it."""
        distances = {
            city.name: metres
            for city in self.all()
            for _, metres in city.network.nearby(point, metres=CITY_REACH_METRES, limit=1)
        }
        return self._cities[min(distances, key=distances.__getitem__)] if distances else None
