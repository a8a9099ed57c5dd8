"""A unit of work: it reads from the database, and holds its writes until it is committed."""

from datetime import datetime
from functools import partial
from typing import TypeVar, cast

from bot.chat.events import Due
from bot.storage.changes import Changes, Job, NewJob, Postponement
from bot.storage.database import Database
from bot.storage.record import Record, RecordId, Row
from bot.storage.sql import jobs, records
from bot.storage.usage import Tally

R = TypeVar("R", bound=Record)


class Session:
    """Sees its own writes. Getting a record twice gives the same object."""

    def __init__(self, database: Database, now: datetime, usage: Tally | None = None) -> None:
        self.usage = usage or Tally()  # it counts only if the session is committed
        self._database = database
        self._now = now
        self._stored: dict[RecordId, Row | None] = {}  # as first read
        self._prefetched: dict[str, dict[str, Row]] = {}  # by key, then by kind
        self._records: dict[RecordId, Record | None] = {}  # as this session sees them
        self._written: set[RecordId] = set()
        self._fired: Row | None = None
        self._changes = Changes()

    async def get(self, model: type[R], key: str) -> R | None:
        id_ = (model.kind, key)
        if id_ not in self._records:
            self._admit(model, id_, await self._row(id_))
        return cast("R | None", self._records[id_])

    async def prefetch(self, *keys: str) -> None:
        """Reads the records of every kind that have these keys, in one statement."""
        wanted: dict[str, dict[str, Row]] = {key: {} for key in keys if key not in self._prefetched}
        if wanted:
            for row in await self._database.read(partial(records.with_keys, keys=wanted)):
                wanted[row.key][row.kind] = row
            self._prefetched = wanted | self._prefetched

    async def find(
        self, model: type[R], *, rider: int | None = None, chat: int | None = None
    ) -> list[R]:
        """The records of one kind that have this rider and chat, in order of key."""
        asked = {"rider": rider, "chat": chat}
        having = {name: value for name, value in asked.items() if value is not None}
        for row in await self._database.read(partial(records.find, kind=model.kind, having=having)):
            id_ = (row.kind, row.key)
            self._admit(model, id_, self._stored.setdefault(id_, row))
        found = [
            cast("R", record)
            for (kind, _), record in self._records.items()
            if kind == model.kind
            and record is not None
            and all(getattr(record, name) == value for name, value in having.items())
        ]
        return sorted(found, key=lambda record: record.key)

    def put(self, record: Record) -> None:
        self._write((record.kind, record.key), record)

    def delete(self, record: Record) -> None:
        self._write((record.kind, record.key), None)

    def forget_rider(self, rider: int) -> None:
        """Erases every record and unsent reply of the rider's, but nothing put after this."""
        self._changes.forgotten.add(rider)
        for id_, record in list(self._records.items()):
            if record is not None and record.rider == rider:
                self._write(id_, None)

    def discard_writes(self) -> None:
        """For a handler that failed halfway, and still has something to say."""
        self._records.clear()
        self._written.clear()
        self._changes.forgotten.clear()
        self.usage = self.usage.fresh()

    async def fire(self, due: Due) -> bool:
        """Whether the record is still due. If so, this session alone uses up that due time."""
        row = await self._row((due.kind, due.key))
        self._fired = row if row and row.is_due(self._now) else None
        return self._fired is not None

    async def has_receipt(self, receipt: str) -> bool:
        return bool(await self._database.read(partial(jobs.filed, keys=[receipt])))

    def enqueue(self, job: NewJob) -> None:
        self._changes.queued.append(job)

    def finish(self, job: Job) -> None:
        """Nothing of this session is kept if the job turns out to be finished already."""
        self._changes.finished = job

    def postpone(self, job: Job, seconds: float, *, counted: bool = True) -> None:
        """Puts the job back at the head of its lane. `counted` is whether this was an attempt."""
        self._changes.postponed = Postponement(job, seconds, job.attempts - (not counted))

    def changes(self) -> Changes:
        rows = self._changes.rows
        for id_ in self._written:
            record = self._records[id_]
            rows[id_] = None if record is None else record.to_row()
        if fired := self._fired:
            row = rows.get((fired.kind, fired.key), fired)
            if row and row.due_at == fired.due_at:
                rows[fired.kind, fired.key] = row.no_longer_due()
        self._changes.expected = {
            id_: row.version if row else None for id_, row in self._stored.items() if id_ in rows
        }
        return self._changes

    async def _row(self, id_: RecordId) -> Row | None:
        if id_ not in self._stored:
            kind, key = id_
            if key in self._prefetched:
                row = self._prefetched[key].get(kind)
            else:
                row = await self._database.read(partial(records.get, kind=kind, key=key))
            self._stored.setdefault(id_, row)
        return self._stored[id_]

    def _admit(self, model: type[Record], id_: RecordId, row: Row | None) -> None:
        if id_ in self._records:
            return
        if row and row.is_live(self._now) and row.rider not in self._changes.forgotten:
            self._records[id_] = model.from_row(row)
        else:
            self._records[id_] = None

    def _write(self, id_: RecordId, record: Record | None) -> None:
        self._records[id_] = record
        self._written.add(id_)
