"""The networks that one bot serves, kept up to date while it runs."""

from bot.cities.cities import Cities
from bot.cities.city import City

__all__ = ["Cities", "City"]
