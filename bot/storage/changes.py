"""What one unit of work asks the database to do, all of it or none."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from bot.storage.record import RecordId, Row


class Queue(StrEnum):
    INBOX = "inbox"
    OUTBOX = "outbox"


class NewJob(NamedTuple):
    queue: Queue
    lane: str  # the jobs of a lane run one at a time, oldest first, across all replicas
    payload: str
    rider: int | None = None  # whose /forget withdraws it
    merge_key: str | None = None  # of the waiting jobs that share one, only the newest is run
    receipts: tuple[str, ...] = ()  # all are filed; the job is dropped if the first one already is


class Job(NamedTuple):
    id: int
    queue: str
    payload: str
    merge_key: str | None
    created_at: float
    attempts: int  # this one included


class Postponement(NamedTuple):
    job: Job
    seconds: float
    attempts: int


@dataclass(slots=True)
class Changes:
    expected: dict[RecordId, int | None] = field(default_factory=dict)  # version; None = absent
    rows: dict[RecordId, Row | None] = field(default_factory=dict)  # None deletes
    forgotten: set[int] = field(default_factory=set)
    queued: list[NewJob] = field(default_factory=list)
    finished: Job | None = None
    postponed: Postponement | None = None

    def __bool__(self) -> bool:
        return bool(self.rows or self.forgotten or self.queued or self.finished or self.postponed)
