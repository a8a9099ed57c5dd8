"""A private chat, a link and a group go through the same code, and so by the same rules."""

import re
import threading
from dataclasses import replace

import pytest

from bot.features.reminders.reminder import MAX_REMINDERS, Reminder
from routing.network.nonblocking import is_nonblocking
from routing.planning import boards
from tests.bot.features.chatting import GROUP
from tests.bot.features.towns import town

FAR_FROM_AIRPORT = (50.0926, 10.0)  # 1.4 km north of it


async def link_of(rider, request="Mill to Harbour at 9"):
    await rider.say(request)
    return "/start " + re.search(r"start=(\S+)", await rider.press("Share"))[1]


async def follow(bot, member, label):
    """Presses a button of the card that opens the private chat."""
    await member.press(label)
    return await bot.rider(member.sender.id).say(f"/start {member.replies[0].url.split('=')[1]}")


async def reminders_of(bot, rider):
    return await bot.store.run(lambda session: session.find(Reminder, rider=rider), bot.now)


@pytest.fixture
async def ann(bot):
    ann = bot.rider(1)
    for page, value in (("Step-free", "yes"), ("Longest walk", "200 m")):
        await ann.say("/settings")
        await ann.press(page)
        await ann.press(value)
    await ann.say("/prefer fast")
    return ann


@pytest.mark.parametrize("way", ["link", "trip"])
async def test_a_reminder_never_shows_someone_elses_settings(bot, ann, way):
    bo = bot.rider(2)
    if way == "link":
        await bo.say(await link_of(ann))
        await bo.press("Remind me")
    else:
        await bot.rider(1, chat=GROUP).say("/trip Mill to Harbour at 9")
        await follow(bot, bot.rider(2, chat=GROUP), "Remind me")
    seen = [await bot.at("08:59"), await bo.press("Later"), await bo.press("Return")]
    seen += [await bo.say("tomorrow 9am"), await bo.say("back")]
    assert "Time to leave" in seen[0]
    assert not re.search("step-free|200 m|♿|fastest", "\n".join(seen))


async def test_one_journey_gives_one_reminder_however_it_is_reached(bot, ann):
    bo = bot.rider(2)
    await bo.say("Mill to Harbour at 9")
    await bo.press("Remind me")
    for _ in range(3):
        await bo.say(await link_of(ann))
        await bo.press("Remind me")
    await bot.rider(1, chat=GROUP).say("/trip Mill to Harbour at 9")
    await follow(bot, bot.rider(2, chat=GROUP), "Remind me")
    assert len(await reminders_of(bot, 2)) == 1


async def test_the_cap_on_reminders_holds_for_links_and_trips(bot, ann):
    bo = bot.rider(2)
    for number in range(MAX_REMINDERS):
        await bo.say(f"Mill to Airport at {11 + number // 2}:{number % 2 * 30:02}")
        await bo.press("Remind me")
    await bo.say(await link_of(ann))
    assert f"I keep up to {MAX_REMINDERS}" in await bo.press("Remind me")
    await bot.rider(1, chat=GROUP).say("/trip Mill to Harbour at 9")
    assert f"I keep up to {MAX_REMINDERS}" in await follow(
        bot, bot.rider(2, chat=GROUP), "Remind me"
    )
    assert len(await reminders_of(bot, 2)) == MAX_REMINDERS


async def test_a_point_that_plans_in_private_plans_from_a_link_and_in_a_group(bot, rider):
    assert "board at Airport" in await rider.say("{}, {} to Market".format(*FAR_FROM_AIRPORT))
    await rider.say(await link_of(rider, "Mill to Market at 11"))
    await rider.press("From my location")
    assert "board at Airport" in await rider.locate(*FAR_FROM_AIRPORT)
    member = bot.rider(2, chat=GROUP)
    await member.say("/trip Market by 11:00")
    assert "private start" in await member.locate(*FAR_FROM_AIRPORT, reply_to=member.replies[0].key)


async def test_avoiding_a_tram_leaves_the_bus_of_the_same_number(bot, rider):
    network = town("1 tram every 5: Mill 0 Harbour 5\n2 every 5: Mill 0 Harbour 20")
    bot.serve(town=replace(network, lines=[replace(line, name="1") for line in network.lines]))
    answer = await rider.say("Mill to Harbour avoid tram 1")
    assert "avoiding 🚊 1" in answer
    assert "1. 🚌 1" in answer


async def test_putting_a_journey_into_words_cannot_block_the_event_loop(bot, rider, monkeypatch):
    could_block, loop_thread = [], threading.current_thread()

    def noting_the_thread(*arguments):
        could_block.append(threading.current_thread() is loop_thread and not is_nonblocking())
        return boards.parallel_lines(*arguments)

    monkeypatch.setattr("bot.wording.rides.parallel_lines", noting_the_thread)
    await rider.say(await link_of(rider))
    await rider.press("Calendar")
    assert could_block
    assert not any(could_block)


async def test_an_answer_pressed_twice_makes_one_trip(bot):
    member = bot.rider(1, chat=GROUP)
    await member.say("/trip Church to Harbour at 9")
    answer = member.button("Church")
    assert "Church → Harbour" in await member.send_data(*answer)
    assert "expired" in await member.send_data(*answer)
