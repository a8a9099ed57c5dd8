"""How fast one rider may ask."""

from collections import OrderedDict

MINUTE = 60.0


class RiderRates:
    """A token bucket for each rider: a minute's allowance at once, refilled evenly."""

    def __init__(self, per_minute: int) -> None:
        self._seconds_each = MINUTE / per_minute if per_minute else 0.0
        self._full_at: OrderedDict[int, float] = OrderedDict()

    def allows(self, rider: int, now: float, cost: float = 1) -> bool:
        while self._full_at and next(iter(self._full_at.values())) <= now:
            self._full_at.popitem(last=False)
        debt = max(self._full_at.get(rider, now) - now, 0) + cost * self._seconds_each
        if debt > MINUTE + 1e-6:
            return False
        self._full_at[rider] = now + debt
        self._full_at.move_to_end(rider)
        return True
