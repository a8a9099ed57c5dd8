"""How a rider likes to travel."""

from pydantic import BaseModel

from routing import Filters, Mode, Network, Preference, Weights
from routing.model.query import DEFAULT_TRANSFERS, WALKING_SPEED


class Preferences(BaseModel, frozen=True):
    prefer: Preference | Weights = Preference.BALANCED
    max_transfers: int = DEFAULT_TRANSFERS
    avoid_modes: frozenset[Mode] = frozenset()
    avoid_lines: frozenset[str] = frozenset()  # by name, which outlives a feed's ids
    step_free: bool = False
    max_walk_metres: int | None = None
    walking_speed: float = WALKING_SPEED

    def filters(self, network: Network) -> Filters:
        lines = enumerate(network.lines) if self.avoid_lines else ()
        return Filters(
            avoid_modes=self.avoid_modes,
            avoid_lines=frozenset(index for index, line in lines if line.name in self.avoid_lines),
            step_free=self.step_free,
            max_walk_metres=self.max_walk_metres,
            walking_speed=self.walking_speed,
        )
