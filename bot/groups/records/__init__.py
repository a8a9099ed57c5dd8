"""What is stored about groups."""

from bot.groups.records.draft import Draft, Slot
from bot.groups.records.outing import (
    MAX_DAYS_AHEAD,
    MAX_MEMBERS,
    MAX_OUTINGS,
    Involvement,
    Member,
    Outing,
    Poll,
    Proposal,
    Terms,
)

__all__ = [
    "MAX_DAYS_AHEAD",
    "MAX_MEMBERS",
    "MAX_OUTINGS",
    "Draft",
    "Involvement",
    "Member",
    "Outing",
    "Poll",
    "Proposal",
    "Slot",
    "Terms",
]
