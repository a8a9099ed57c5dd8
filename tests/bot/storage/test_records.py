import asyncio
from datetime import timedelta

import pytest

from bot.chat.events import Due
from bot.storage import StorageError
from tests.bot.storage.notes import NOW, Note, get, keys, put

HOUR = timedelta(hours=1)


async def test_a_record_comes_back_as_it_was_put(store, replica):
    note = Note(key="'; DROP TABLE records", rider=2**52, chat=-(10**13), text="观前街 \0 🚌")
    await put(store, note)
    assert await get(replica, note.key) == note
    assert await get(replica, "other") is None


async def test_kinds_do_not_share_keys(store):
    class Other(Note):
        kind = "other"

    await put(store, Note(key="1", text="note"), Other(key="1", text="other"))
    assert (await get(store, "1")).text == "note"


async def test_records_read_together_are_those_that_would_be_read_one_by_one(store):
    class Other(Note):
        kind = "other"

    await put(store, Note(key="1", text="note"), Other(key="1", text="other"), Note(key="3"))

    async def handler(session):
        session.delete(await session.get(Note, "3"))
        await session.prefetch("1", "2", "3")
        wanted = [(Note, "1"), (Other, "1"), (Note, "2"), (Note, "3")]
        return [await session.get(*each) for each in wanted]

    note, other, *absent = await store.run(handler)
    assert (note.text, other.text, absent) == ("note", "other", [None, None])


async def test_a_row_stored_before_a_field_was_added_still_opens(store):
    class Newer(Note):
        colour: str = "blue"

    await put(store, Note(key="a"))
    assert (await store.run(lambda session: session.get(Newer, "a"))).colour == "blue"


async def test_find_by_rider_and_chat(store):
    await put(store, Note(key="a", rider=1, chat=5), Note(key="b", rider=1), Note(key="c", chat=5))
    assert await keys(store, rider=1) == ["a", "b"]
    assert await keys(store, chat=5) == ["a", "c"]
    assert await keys(store, rider=1, chat=5) == ["a"]


async def test_a_session_sees_its_own_writes(store):
    await put(store, Note(key="a", rider=1), Note(key="b", rider=1))

    async def handler(session):
        session.delete(await session.get(Note, "a"))
        session.put(Note(key="c", rider=1))
        return [note.key for note in await session.find(Note, rider=1)]

    assert await store.run(handler) == await keys(store, rider=1) == ["b", "c"]


async def test_nothing_is_kept_of_a_handler_that_fails(store):
    async def handler(session):
        session.put(Note(key="a"))
        raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        await store.run(handler)
    assert await get(store, "a") is None


async def test_discarded_writes_are_neither_seen_nor_kept(store):
    await put(store, Note(key="a", rider=1))

    async def handler(session):
        session.put(Note(key="b"))
        session.forget_rider(1)
        session.discard_writes()
        return [note.key for note in await session.find(Note)]

    assert await store.run(handler) == await keys(store) == ["a"]


async def test_concurrent_changes_on_two_replicas_are_all_kept(store, replica):
    async def count(session):
        note = await session.get(Note, "a") or Note(key="a")
        note.count += 1
        session.put(note)

    await asyncio.gather(*(each.run(count) for each in [store, replica] * 10))
    assert (await get(store, "a")).count == 20


async def test_a_change_does_not_bring_back_a_record_deleted_meanwhile(store):
    await put(store, Note(key="a", rider=1))

    async def forget(session):
        session.forget_rider(1)

    async def change(session):
        if note := await session.get(Note, "a"):
            await store.run(forget)
            session.put(note)

    await store.run(change)
    assert await get(store, "a") is None


async def test_forgetting_erases_one_rider_and_keeps_what_is_put_afterwards(store):
    await put(store, Note(key="a", rider=1), Note(key="b", rider=2))

    async def handler(session):
        session.put(Note(key="before", rider=1))
        session.forget_rider(1)
        session.put(Note(key="after", rider=1))
        return await session.get(Note, "a")

    assert await store.run(handler) is None
    assert await keys(store) == ["after", "b"]


async def test_an_expired_record_is_hidden_then_purged(store):
    await put(store, Note(key="a", expires_at=NOW + HOUR, due_at=NOW + HOUR), Note(key="b"))
    assert await get(store, "a", NOW + HOUR) is None
    assert await store.due(NOW + HOUR) == []
    assert await keys(store) == ["a", "b"]
    await store.purge(NOW + HOUR)
    assert await keys(store) == ["b"]


async def test_a_due_time_fires_once_across_replicas(store, replica):
    await put(store, Note(key="a", due_at=NOW), Note(key="b", due_at=NOW + HOUR))
    [due] = await store.due(NOW)
    assert due == Due("note", "a")
    fired = await asyncio.gather(*(s.run(lambda s: s.fire(due), NOW) for s in (store, replica)))
    assert sorted(fired) == [False, True]
    assert (await get(store, "a")).due_at is None


async def test_a_due_time_that_is_moved_fires_again(store):
    await put(store, Note(key="a", due_at=NOW))

    async def move(session):
        await session.fire(Due("note", "a"))
        session.put(Note(key="a", due_at=NOW + HOUR))

    await store.run(move, NOW)
    assert await store.due(NOW) == []
    assert await store.due(NOW + HOUR) == [Due("note", "a")]


async def test_one_unstorable_record_does_not_fail_those_committed_with_it(store):
    results = await asyncio.gather(
        put(store, Note(key="a", rider=2**70)), put(store, Note(key="b")), return_exceptions=True
    )
    assert isinstance(results[0], StorageError | OverflowError)
    assert await keys(store) == ["b"]
