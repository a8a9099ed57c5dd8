"""The real command, in a process of its own."""

import asyncio
import json
import signal
import sqlite3
import subprocess
from contextlib import closing

import pytest

from bot.storage import Store
from tests.bot.botapi import TOKEN, BotApi
from tests.bot.botapi.people import World, until
from tests.bot.botapi.process import COMMAND, START_SECONDS, BotProcess
from tests.bot.storage.notes import Note, put
from tests.networks.publisher import publishing

LINES = "line,stops\n1,Mill Lane - Market - Harbour\n"


@pytest.fixture
async def world(tmp_path):
    async with BotApi() as api:
        yield World(api, lambda: not api.pending and not queued(tmp_path))


def queued(folder):
    with closing(sqlite3.connect(folder / "huancheng.db")) as database:
        return [queue for (queue,) in database.execute("SELECT queue FROM jobs")]


@pytest.fixture
def lines(tmp_path):
    (tmp_path / "town.csv").write_text(LINES)
    return tmp_path / "town.csv"


@pytest.mark.parametrize(
    ("token", "complaint"),
    [("", "is not set"), ("123456:with a space", "character"), (TOKEN + "x", "rejected")],
)
async def test_a_bad_token_gets_one_plain_line(world, tmp_path, token, complaint):
    async with BotProcess(world.api, tmp_path) as bot:
        bot.environment["TELEGRAM_BOT_TOKEN"] = token
        await bot.launch()
        assert await bot.exit_status() != 0
    [line] = bot.log.splitlines()
    assert complaint in line
    assert "@BotFather" in line
    assert "123456" not in line


async def test_signals_and_logs(world, tmp_path, lines):
    async with BotProcess(world.api, tmp_path, "--network", lines, log_level="debug") as bot:
        world.api.fail("getMe", 502)
        await bot.start()
        ann = world.rider()
        world.api.fail("sendMessage", 500)
        assert "Harbour" in (await ann.say("Mill Lane to Harbour"))[0].text
        await ann.share_location(31.123456, 120.654321)

        lines.write_text(LINES + "77,Harbour - Lighthouse\n")
        bot.send_signal(signal.SIGHUP)

        async def knows_the_new_line():
            return "77" in (await world.rider().say("Mill Lane to Lighthouse"))[0].text

        await until(knows_the_new_line)
        assert await bot.stop() == 0
    entries = [json.loads(line) for line in bot.log.splitlines()]
    assert entries[-1]["message"] == "Stopped"
    for private in (TOKEN.partition(":")[2], "Mill Lane", "31.123456"):
        assert private not in bot.log


async def test_nothing_acknowledged_is_lost_on_kill_9(world, tmp_path, lines):
    async with BotProcess(world.api, tmp_path, "--network", lines, send_rate=0) as bot:
        await bot.start()
        ann, bob = world.rider(), world.rider()
        club = world.group("Club", bob, admins=[bob])
        world.api.fail("sendMessage", "hang", chat=ann.chat)  # handled, but not yet delivered
        world.api.fail("getChatMember", "hang")  # acknowledged, but not yet handled
        world.api.push({"message": ann.message(text="/save home Harbour")})
        world.api.push({"message": bob.message(text="/prefer fast", chat=club)})
        await until(lambda: not world.api.pending and not world.api.planned_faults)
        await bot.stop(signal.SIGKILL)
        assert sorted(queued(tmp_path)) == ["inbox", "outbox"]

        await bot.start()
        await world.settle()
        assert (len(ann.chat.messages), len(club.messages)) == (1, 1)
        assert "Harbour" in (await ann.say("Mill Lane to home"))[0].text
        assert "fastest" in (await bob.say("/route Mill Lane to Harbour", chat=club))[0].text


@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGKILL], ids=lambda each: each.name)
async def test_the_first_download_ends_with_the_bot(world, tmp_path, ending):
    with publishing() as server:
        server.answering.clear()
        manifest = tmp_path / "town.toml"
        manifest.write_text(f'[[source]]\npath = "town.zip"\nurl = "{server.url}"')
        async with BotProcess(world.api, tmp_path, "--network", manifest) as bot:
            await bot.launch()
            async with asyncio.timeout(START_SECONDS):
                while not server.requests:  # noqa: ASYNC110
                    await asyncio.sleep(0.02)
            assert list(tmp_path.glob(".draft-*"))
            bot.send_signal(signal.SIGHUP)
            assert await bot.stop(ending) == (0 if ending == signal.SIGTERM else -ending)
        await until(lambda: not list(tmp_path.glob(".draft-*")))


async def test_a_real_city_answers_a_misspelling_and_remembers_a_preference(
    world, tmp_path, shared
):
    network = shared / "data/lines/suzhou_bus_2018.csv"
    misspelt = "guanqianjei to 苏州火车沾"
    async with BotProcess(world.api, tmp_path, "--network", network) as bot:
        await bot.start()
        ann = world.rider()
        assert "cheapest" not in await directions(ann, misspelt)
        await ann.say("/prefer cheap")
        assert "cheapest" in await directions(ann, misspelt)
        assert await bot.stop() == 0
        await bot.start()
        assert "cheapest" in await directions(ann, misspelt)


async def directions(rider, text):
    """The heading of the journey, after taking the first choice in any question."""
    await rider.say(text)
    for _ in ("origin", "destination"):
        if "→" not in rider.chat.last.text:
            await rider.press(rider.chat.last.labels[0])
    heading, _, steps = rider.chat.last.text.partition("\n")
    assert "观前街" in heading
    assert "get off" in steps
    return heading


def test_the_backup_command_saves_and_restores(tmp_path):
    def run(*arguments, data):
        environment = {"HUANCHENG_DATA_DIR": str(tmp_path / data)}
        command = [COMMAND, "backup", *arguments]
        return subprocess.run(
            command, env=environment, cwd=tmp_path, capture_output=True, text=True, check=False
        )

    refused = run("copy.db", data="old")
    assert (refused.returncode, len(refused.stderr.splitlines())) == (1, 1)

    async def fill():
        store = await Store.open(f"sqlite:///{tmp_path / 'old/huancheng.db'}")
        await put(store, Note(key="a"), Note(key="b"))
        await store.close()

    asyncio.run(fill())
    assert run("copy.db", data="old").stdout == "Copied 2 records to copy.db.\n"
    assert run("--restore", "copy.db", data="new").stdout == "Copied 2 records from copy.db.\n"
