"""Brief writes share one connection between the event loop and a thread."""

import asyncio
import sqlite3
import threading
from contextlib import closing

import pytest

from bot.storage import StorageError
from bot.storage.database import connect, parse_url, sqlite


@pytest.fixture(params=[0, 60], ids=["slow disk", "quick disk"])
async def database(request, tmp_path, monkeypatch):
    monkeypatch.setattr(sqlite, "QUICK_COMMIT_SECONDS", request.param)
    database = connect(parse_url(f"sqlite:///{tmp_path / 'bot.db'}"))
    await database.write(run("CREATE TABLE notes (text PRIMARY KEY)"))
    yield database
    await database.close()


def run(statement, *values):
    def work(connection):
        connection.exec_driver_sql(statement, values)
        return threading.current_thread() is threading.main_thread()

    return work


def note(database, text):
    """Whether it ran on the event loop."""
    return database.write(run("INSERT INTO notes VALUES (?)", text), brief=True)


async def notes(database):
    found = await database.read(lambda db: db.exec_driver_sql("SELECT * FROM notes").all())
    return [text for (text,) in found]


async def test_the_event_loop_does_not_wait_for_another_process(database, tmp_path):
    assert await note(database, "a")
    with closing(sqlite3.connect(tmp_path / "bot.db")) as other:
        other.execute("BEGIN IMMEDIATE")
        waiting = asyncio.create_task(note(database, "b"))
        await asyncio.sleep(0.02)
        assert not waiting.done()
        assert await notes(database) == ["a"]
    assert not await waiting
    assert await notes(database) == ["a", "b"]


async def test_tidying_does_not_wait_for_a_reader(database, tmp_path, monkeypatch):
    monkeypatch.setattr(sqlite, "TIMEOUT_SECONDS", 3600)
    with closing(sqlite3.connect(tmp_path / "bot.db")) as other:
        other.execute("BEGIN")
        other.execute("SELECT * FROM notes").fetchall()
        await note(database, "a")
        await asyncio.wait_for(database.tidy(), 5)
        assert await note(database, "b")


async def test_closing_ends_the_wait_for_a_lock(database, tmp_path, monkeypatch):
    monkeypatch.setattr(sqlite, "TIMEOUT_SECONDS", 3600)
    with closing(sqlite3.connect(tmp_path / "bot.db")) as other:
        other.execute("BEGIN IMMEDIATE")
        waiting = asyncio.create_task(note(database, "a"))
        await asyncio.sleep(0.02)
        await database.close()
        with pytest.raises(StorageError, match="locked"):
            await waiting


async def test_a_brief_write_takes_its_turn_after_a_long_one(database):
    may_end = threading.Event()
    long = asyncio.create_task(database.write(lambda _: may_end.wait(30)))
    brief = asyncio.create_task(note(database, "a"))
    await asyncio.sleep(0.02)
    long.cancel()  # which cannot stop the thread
    await asyncio.sleep(0)
    later = asyncio.create_task(note(database, "b"))
    await asyncio.sleep(0.02)
    may_end.set()
    assert await asyncio.gather(brief, later) == [False, False]
    assert await notes(database) == ["a", "b"]


async def test_a_cancelled_write_leaves_no_transaction_open(database):
    for number in range(20):
        writing = asyncio.create_task(note(database, f"{number:02}"))
        await asyncio.sleep(0)
        writing.cancel()
        await database.write(lambda _: None)
    assert len(await notes(database)) == 20


async def test_a_write_that_fails_halfway_keeps_nothing(database):
    def twice(connection):
        for _ in range(2):
            run("INSERT INTO notes VALUES ('a')")(connection)

    with pytest.raises(StorageError, match="UNIQUE"):
        await database.write(twice, brief=True)
    assert await note(database, "b")
    assert await notes(database) == ["b"]


async def test_a_commit_that_fails_keeps_nothing(database):
    await database.write(
        run("CREATE TABLE links (text REFERENCES notes DEFERRABLE INITIALLY DEFERRED)")
    )
    await database._in_turn(run("PRAGMA foreign_keys=ON"))
    with pytest.raises(StorageError, match="FOREIGN KEY"):
        await database.write(run("INSERT INTO links VALUES ('none')"), brief=True)
    assert await note(database, "a")
    assert await notes(database) == ["a"]


def test_a_sqlite_that_is_too_old_is_named_before_anything_is_written(tmp_path, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 31, 1))
    with pytest.raises(StorageError, match=r"has SQLite 3\.31\.1, and Huancheng needs 3\.35"):
        connect(parse_url(f"sqlite:///{tmp_path / 'bot.db'}"))
    assert not list(tmp_path.iterdir())
