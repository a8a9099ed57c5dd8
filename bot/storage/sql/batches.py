"""Applies many units of work in one transaction, with a few statements for all of them."""

from collections.abc import Mapping, Sequence

from sqlalchemy import Connection

from bot.storage.changes import Changes
from bot.storage.errors import ConflictError, JobGoneError, StorageError
from bot.storage.record import RecordId, Row
from bot.storage.sql import jobs, records


def apply(
    connection: Connection, batch: Sequence[Changes], now: float
) -> list[StorageError | None]:
    """For each unit, why it was left out, or None if it was applied."""
    refusals = _check(connection, batch)
    accepted = [changes for changes, refusal in zip(batch, refusals, strict=True) if not refusal]
    _write_records(connection, accepted)
    _write_jobs(connection, accepted, now)
    return refusals


def _check(connection: Connection, batch: Sequence[Changes]) -> list[StorageError | None]:
    versions = records.versions(connection, {id_ for unit in batch for id_ in unit.expected})
    unfinished = jobs.present(connection, [unit.finished.id for unit in batch if unit.finished])
    forgotten: set[int] = set()
    refusals: list[StorageError | None] = []
    for unit in batch:
        if unit.finished and unit.finished.id not in unfinished:
            refusals.append(JobGoneError())
        elif _is_stale(unit, versions, forgotten):
            refusals.append(ConflictError())
        else:
            refusals.append(None)
            versions |= {id_: row.version if row else -1 for id_, row in unit.rows.items()}
            forgotten |= unit.forgotten
            if unit.finished:
                unfinished.remove(unit.finished.id)
    return refusals


def _is_stale(unit: Changes, versions: Mapping[RecordId, int], forgotten: set[int]) -> bool:
    return any(
        versions.get(id_) != version or ((row := unit.rows[id_]) and row.rider in forgotten)
        for id_, version in unit.expected.items()
    )


def _write_records(connection: Connection, accepted: Sequence[Changes]) -> None:
    rows: dict[RecordId, Row | None] = {}
    for unit in accepted:
        if unit.forgotten:  # erases what earlier units wrote, but not what this one writes
            records.write(connection, rows)
            records.forget(connection, unit.forgotten)
            jobs.forget(connection, unit.forgotten)
            rows = {}
        rows |= unit.rows
    records.write(connection, rows)


def _write_jobs(connection: Connection, accepted: Sequence[Changes], now: float) -> None:
    queued = [job for unit in accepted for job in unit.queued]
    postponed = [unit.postponed for unit in accepted if unit.postponed]
    jobs.remove(connection, [unit.finished.id for unit in accepted if unit.finished])
    jobs.postpone(connection, postponed, now)
    jobs.add(connection, queued, now)
    merge_keys = [job.merge_key for job in queued] + [each.job.merge_key for each in postponed]
    jobs.merge(connection, {key for key in merge_keys if key})
