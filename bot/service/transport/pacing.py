"""Telegram allows 20 messages a minute in a group, edits included."""

from bot.storage import Record

LIMIT = 20
WINDOW_SECONDS = 61.0
FREE_CALLS = 10  # past these, calls are spread out, so that the chat never stalls for long
SPREAD_SECONDS = 4.0
EDIT_GAP_SECONDS = 1.0  # lets the edits from a rush of presses merge


class GroupPace(Record):
    """Stored, since the next message for a group may be sent by another replica."""

    kind = "pace"

    calls: tuple[float, ...] = ()
    last_edit: float = 0

    def wait(self, now: float, *, edit: bool) -> float:
        """Seconds until the next call may be made."""
        recent = self._recent(now)
        earliest = [now]
        if edit:
            earliest.append(self.last_edit + EDIT_GAP_SECONDS)
        if len(recent) >= FREE_CALLS:
            earliest.append(recent[-1] + SPREAD_SECONDS)
        if len(recent) >= LIMIT:
            earliest.append(recent[-LIMIT] + WINDOW_SECONDS)
        return max(earliest) - now

    def count(self, now: float, *, edit: bool) -> None:
        self.calls = (*self._recent(now), now)
        if edit:
            self.last_edit = now

    def _recent(self, now: float) -> list[float]:
        return [call for call in self.calls if call > now - WINDOW_SECONDS]
