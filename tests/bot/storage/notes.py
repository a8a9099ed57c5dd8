"""A record type to test with."""

from datetime import UTC, datetime

from bot.storage import Record

NOW = datetime(2026, 1, 7, 8, tzinfo=UTC)


class Note(Record):
    kind = "note"
    text: str = ""
    count: int = 0


async def put(store, *notes):
    async def handler(session):
        for note in notes:
            session.put(note)

    await store.run(handler, NOW)


async def get(store, key, now=NOW):
    return await store.run(lambda session: session.get(Note, key), now)


async def keys(store, **having):
    return [note.key for note in await store.run(lambda s: s.find(Note, **having), NOW)]
