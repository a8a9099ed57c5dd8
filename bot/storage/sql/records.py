"""Statements on records. Built once, since building one costs more than running it."""

from collections.abc import Collection, Mapping

from sqlalchemy import Connection, bindparam, delete, select
from sqlalchemy.dialects import postgresql, sqlite

from bot.storage.record import RecordId, Row
from bot.storage.sql.prepared import AMONG, Prepared
from bot.storage.sql.tables import records

_column = records.c
_SELECT = select(*(_column[name] for name in Row._fields))
_IS_ONE = (_column.kind == bindparam("kind")) & (_column.key == bindparam("key"))
_GET = Prepared(_SELECT.where(_IS_ONE))
_WITH_KEYS = Prepared(_SELECT.where(_column.key.in_(AMONG)))
_FIND = {
    frozenset(names): Prepared(
        _SELECT.where(*(_column[name] == bindparam(name) for name in ("kind", *names)))
    )
    for names in ((), ("rider",), ("chat",), ("rider", "chat"))
}
_VERSIONS = Prepared(
    select(_column.kind, _column.key, _column.version).where(_column.key.in_(AMONG))
)
_DUE = (
    select(_column.kind, _column.key)
    .where(_column.due_at <= bindparam("now"))
    .where(_column.expires_at.is_(None) | (_column.expires_at > bindparam("now")))
    .order_by(_column.due_at)
    .limit(500)
)
_DELETE = Prepared(delete(records).where(_IS_ONE))
_UPSERT = {
    name: Prepared(
        insert.on_conflict_do_update(
            index_elements=["key", "kind"],
            set_={field: insert.excluded[field] for field in Row._fields[2:]},
        )
    )
    for name, insert in (
        ("sqlite", sqlite.insert(records)),
        ("postgresql", postgresql.insert(records)),
    )
}


def get(connection: Connection, kind: str, key: str) -> Row | None:
    found = _GET.run(connection, kind=kind, key=key)
    return Row(*found[0]) if found else None


def with_keys(connection: Connection, keys: Collection[str]) -> list[Row]:
    return [Row(*found) for found in _WITH_KEYS.run_on(connection, keys)]


def find(connection: Connection, kind: str, having: Mapping[str, int]) -> list[Row]:
    return [Row(*found) for found in _FIND[frozenset(having)].run(connection, kind=kind, **having)]


def everything(connection: Connection) -> list[Row]:
    return [Row(*found) for found in connection.execute(_SELECT)]


def due(connection: Connection, now: float) -> list[RecordId]:
    return [(kind, key) for kind, key in connection.execute(_DUE, {"now": now})]


def versions(connection: Connection, ids: Collection[RecordId]) -> dict[RecordId, int]:
    found = _VERSIONS.run_on(connection, {key for _, key in ids})
    return {(kind, key): version for kind, key, version in found}


def write(connection: Connection, rows: Mapping[RecordId, Row | None]) -> None:
    kept = [row._asdict() for row in rows.values() if row]
    gone = [{"kind": kind, "key": key} for (kind, key), row in rows.items() if not row]
    _UPSERT[connection.dialect.name].run_each(connection, kept)
    _DELETE.run_each(connection, gone)


def forget(connection: Connection, riders: Collection[int]) -> None:
    connection.execute(delete(records).where(_column.rider.in_(riders)))


def purge(connection: Connection, now: float) -> None:
    connection.execute(delete(records).where(_column.expires_at <= now))
