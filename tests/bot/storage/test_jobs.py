import asyncio

import pytest

from bot.storage.changes import Changes, NewJob, Postponement, Queue
from bot.storage.errors import JobGoneError
from bot.storage.sql import jobs
from tests.bot.storage.notes import Note, get

LATER = 4e9  # seconds since the epoch


async def add(store, *new):
    await store.writer.commit(Changes(queued=list(new)))


def job(lane, payload, **details):
    return NewJob(Queue.OUTBOX, lane, payload, **details)


async def claim(store, now=1000.0):
    return await store.database.write(lambda connection: jobs.claim(connection, 10, now))


def payloads(claimed):
    return [each.payload for each in claimed]


async def test_a_lane_gives_one_job_at_a_time_in_order(store, replica):
    await add(store, job("a", "a1"), job("a", "a2"), job("b", "b1"))
    first = await claim(store)
    assert payloads(first) == ["a1", "b1"]
    assert await claim(replica) == []
    await store.writer.commit(Changes(finished=first[0]))
    assert payloads(await claim(replica)) == ["a2"]


async def test_replicas_that_claim_together_share_no_job(store, replica):
    await add(store, *(job(str(n), str(n)) for n in range(15)))
    ours, theirs = await asyncio.gather(claim(store), claim(replica))
    assert sorted(map(int, payloads(ours + theirs))) == list(range(15))


async def test_a_dead_replicas_job_is_taken_over_and_applied_once(store, replica):
    await add(store, job("a", "a1"))
    [ours] = await claim(store)
    [theirs] = await claim(replica, 1000 + jobs.LEASE_SECONDS)
    assert (ours.attempts, theirs.attempts) == (1, 2)

    def finishing(claimed, text):
        async def handler(session):
            session.put(Note(key="a", text=text))
            session.finish(claimed)

        return handler

    await replica.run(finishing(theirs, "theirs"))
    with pytest.raises(JobGoneError):
        await store.run(finishing(ours, "ours"))
    assert (await get(store, "a")).text == "theirs"


async def test_a_renewed_lease_is_not_taken_over(store, replica):
    await add(store, job("a", "a1"))
    [ours] = await claim(store)
    await store.renew_leases([ours.id])
    assert await claim(replica, 1000 + jobs.LEASE_SECONDS) == []


async def test_a_receipt_admits_one_job_even_after_it_is_finished(store, replica):
    repeated = job("a", "a1", receipts=("r",))
    await asyncio.gather(add(store, repeated, repeated), add(replica, repeated))
    [only] = await claim(store)
    await store.writer.commit(Changes(finished=only))
    await add(store, repeated)
    assert await store.backlog() == {}


async def test_waiting_jobs_merge_but_not_into_one_that_is_running(store):
    await add(store, job("a", "v1", merge_key="card"))
    [running] = await claim(store)
    await add(store, job("a", "v2", merge_key="card"), job("a", "other"))
    await add(store, job("a", "v3", merge_key="card"))
    await store.writer.commit(Changes(finished=running))
    assert payloads(await claim(store)) == ["v3"]
    assert await store.backlog() == {"outbox": 2}


async def test_a_postponed_job_holds_its_lane_and_takes_the_newest_payload(store):
    await add(store, job("a", "v1", merge_key="card"))
    [running] = await claim(store)
    await add(store, job("a", "v2", merge_key="card"), job("a", "other"))
    await store.writer.commit(Changes(postponed=Postponement(running, 30, 1)))
    assert await claim(store) == []
    assert payloads(await claim(store, LATER)) == ["v2"]


async def test_forgetting_withdraws_a_riders_unsent_replies_but_not_the_farewell(store):
    await add(store, job("1", "old", rider=1), job("2", "other", rider=2))
    await store.writer.commit(Changes(forgotten={1}, queued=[job("1", "bye", rider=1)]))
    assert payloads(await claim(store)) == ["other", "bye"]
