"""Reminders asked for in words, those that repeat, and a line's alerts."""

from datetime import timedelta

import pytest

from routing.model.live import Alert, AlertTarget
from routing.network.live import with_live
from tests.bot.features.towns import delayed, town


async def run_until(bot, time):
    """From one due record to the next. Gives what the bot says, by the local time."""
    start, said = bot.now, {}
    bot.set_clock(time)
    end, bot.now = bot.now, start
    while dues := [
        row.due_at for row in await bot.stored() if row.due_at and row.due_at <= end.timestamp()
    ]:
        due = bot.now.fromtimestamp(max(min(dues), bot.now.timestamp()), bot.now.tzinfo)
        if text := await bot.at(due.replace(tzinfo=None).isoformat()):
            said[f"{due:%a %H:%M}"] = text
    bot.now = end
    return said


@pytest.fixture
async def commuter(bot, rider):
    bot.set_clock("05:00")
    await rider.say("/save home Mill")
    await rider.say("/save work Airport")
    return rider


async def test_a_reminder_comes_as_long_before_as_was_asked(bot, rider):
    await rider.say("Mill to Harbour at 9")
    assert "20 min before" in await rider.say("remind me 20 minutes before")
    assert list(await run_until(bot, "10:00")) == ["Mon 08:44"]


async def test_a_standing_reminder_speaks_on_each_of_its_days(bot, commuter):
    assert "Weekdays, by 09:00" in await commuter.say("home to work every weekday by 9")
    await commuter.say("home to work every weekday by 9")
    said = await run_until(bot, "2026-01-12T12:00")
    assert list(said) == ["Mon 07:59", "Tue 07:59", "Wed 07:59", "Thu 07:59", "Fri 07:59"]
    assert "set off at 08:04" in said["Fri 07:59"]
    assert (await commuter.say("/reminders")).count("🔁") == 1


async def test_it_keeps_to_the_clock_on_the_wall_when_that_changes(bot, commuter):
    bot.set_clock("2026-03-28T05:00")
    await commuter.say("home to work every day at 8")
    assert list(await run_until(bot, "2026-03-30T12:00")) == ["Sat 07:59", "Sun 07:59", "Mon 07:59"]


@pytest.mark.parametrize(
    ("minutes", "news"), [(None, "no longer works"), (4, "times have changed")]
)
async def test_it_can_speak_only_when_something_is_wrong(bot, commuter, minutes, news):
    await commuter.say("home to work every weekday by 9")
    assert "only when something is wrong" in await commuter.say("only if something is wrong")
    bot.serve(milltown=delayed(town(), "12", "08:00", minutes))  # on Monday alone
    said = await run_until(bot, "2026-01-07T12:00")
    assert news in next(iter(said.values()))
    assert {time[:3] for time in said} == {"Mon"}


async def test_it_is_paused_resumed_and_cancelled_from_the_list(bot, commuter):
    await commuter.say("home to work every weekday by 9")
    await run_until(bot, "07:00")
    await commuter.say("/reminders")
    await commuter.press("🔁")
    await commuter.press("Pause")
    assert await run_until(bot, "2026-01-06T12:00") == {}
    assert "⏸ 🔁" in await commuter.say("/reminders")
    await commuter.press("Resume")
    assert list(await run_until(bot, "2026-01-07T12:00")) == ["Wed 07:59"]
    await commuter.press("Cancel reminder")
    assert "no reminders" in await commuter.say("/reminders")


async def test_days_that_the_bot_was_down_are_skipped(bot, commuter):
    await commuter.say("home to work every weekday by 9")
    bot.now += timedelta(days=2, hours=7)
    assert list(await run_until(bot, "2026-01-08T12:00")) == ["Thu 07:59"]


async def test_a_followed_lines_alerts_come_once_each(bot, rider):
    def alerting(*texts):
        alerts = [
            Alert(header={"": text}, targets=(AlertTarget(line=line),)) for line, text in texts
        ]
        bot.serve(milltown=with_live(town(), [], alerts))

    alerting((0, "Roadworks"))
    assert "Roadworks" in await rider.say("/follow 12")
    alerting((0, "Roadworks"), (0, "<Strike>"), (1, "Tram news"))
    [news] = (await run_until(bot, "08:20")).values()
    assert news.startswith("🔔 Alerts of 🚌 12\n⚠️ <Strike>\n[")
    await rider.say("stop following line 12")
    assert "no reminders" in await rider.say("/reminders")


async def test_forget_covers_both(bot, commuter):
    await commuter.say("home to work every weekday by 9")
    await commuter.say("/follow 12")
    await commuter.say("/forget")
    await commuter.press("Erase everything")
    assert [row.kind for row in await bot.stored() if row.rider] == []


@pytest.mark.parametrize(
    ("words", "schedule"),
    [
        ("Monday to Thursday by 9", "Mon, Tue, Wed, Thu, by"),
        ("from Saturday through Monday by 9", "Mon, Sat, Sun, by"),
        ("every weekday except Friday by 9", "Mon, Tue, Wed, Thu, by"),
        ("every weekday but Wednesday by 9", "Mon, Tue, Thu, Fri, by"),
        ("by 9 every day except the weekend", "Weekdays, by"),
        ("daily by 9 except on Mondays and Sundays", "Tue, Wed, Thu, Fri, Sat, by"),
        ("every mon tue thu fri sat by 9", "Mon, Tue, Thu, Fri, Sat, by"),
        ("Mon, Wed and Fri by 9", "Mon, Wed, Fri, by"),
        ("weekdays and Saturday by 9", "Mon, Tue, Wed, Thu, Fri, Sat, by"),
        ("every weekday by 9 starting Thursday", "Weekdays, by 09:00 · starts Jan 8, 2026"),
        ("every weekday by 9 until 20 January", "Weekdays, by 09:00 · ends Jan 20, 2026"),
        ("weekdays by 9 starting next week", "Weekdays, by 09:00 · starts Jan 12, 2026"),
        ("weekdays by 9 from tomorrow", "Weekdays, by 09:00 · starts Jan 6, 2026"),
        ("weekdays by 9 for the next two weeks", "Weekdays, by 09:00 · ends Jan 18, 2026"),
        ("every weekday in March by 9", "Weekdays, by 09:00 · starts Mar 1, 2026 · ends Mar 31"),
        ("weekdays next week by 9", "Weekdays, by 09:00 · starts Jan 12, 2026 · ends Jan 18"),
        ("every day this week by 9", "Every day, by 09:00 · ends Jan 11"),
        ("daily by 9 until the end of February", "Every day, by 09:00 · ends Feb 28"),
        ("daily by 9 until the end of the month", "Every day, by 09:00 · ends Jan 31"),
        ("werktags um 8 bis Ende Februar", "Weekdays, from 08:00 · ends Feb 28"),
        ("every weeknight at 9", "Weekdays, from 21:00"),
        ("every other Tuesday by 9", "Tue, every other week, by"),
        ("werktags außer freitags um 8", "Mon, Tue, Wed, Thu, from 08:00"),
        ("de lunes a jueves a las 8", "Mon, Tue, Wed, Thu, from 08:00"),
        ("du lundi au vendredi à 8h", "Weekdays, from 08:00"),
        ("dal lunedì al venerdì alle 8", "Weekdays, from 08:00"),
        ("de segunda a sexta às 8", "Weekdays, from 08:00"),
        ("od poniedziałku do piątku o 8", "Weekdays, from 08:00"),
        ("с понедельника по среду в 8", "Mon, Tue, Wed, from 08:00"),
        ("周一到周四 8点", "Mon, Tue, Wed, Thu, from 08:00"),
    ],
)
async def test_its_days_are_read_as_they_are_said(commuter, words, schedule):
    assert f"🔁 {schedule}" in await commuter.say(f"Mill → Airport {words}")


async def test_it_keeps_to_its_weeks_and_goes_after_its_last_day(bot, commuter):
    await commuter.say("home to work every other Tuesday by 9 until 31 January")
    for end, expected in (("01-12", 1), ("01-19", 0), ("01-26", 1), ("02-09", 0)):
        assert len(await run_until(bot, f"2026-{end}T12:00")) == expected
    assert "no reminders" in await commuter.say("/reminders")


@pytest.mark.parametrize(
    ("words", "schedule"),
    [
        ("make it 8:30", "Weekdays, by 08:30"),
        ("except Friday", "Mon, Tue, Wed, Thu, by 09:00"),
        ("actually only Mondays and Tuesdays", "Mon, Tue, by 09:00"),
        ("I don't work Fridays", "Mon, Tue, Wed, Thu, by 09:00"),
        ("only Monday and Tuesday", "Mon, Tue, by 09:00"),
        ("I never really travel Fridays", "I have changed nothing"),
        ("only weekends", "Sat, Sun, by 09:00"),
        ("and Saturdays", "Mon, Tue, Wed, Thu, Fri, Sat, by 09:00"),
        ("until Friday", "Weekdays, by 09:00 · ends Jan 9, 2026"),
        ("no, from Bridge", "Bridge → 💼 Work\n🔁 Weekdays, by 09:00"),
        ("remind me 15 minutes before", "15 min before"),
    ],
)
async def test_words_that_follow_change_it(commuter, words, schedule):
    await commuter.say("home to work every weekday by 9")
    assert schedule in await commuter.say(words)
    assert (await commuter.say("/reminders")).count("🔁") == 1


@pytest.mark.parametrize("words", ["and back every weekday at 5pm", "and back at 5"])
async def test_the_way_back_is_a_second_one_and_another_day_is_a_journey(commuter, words):
    await commuter.say("home to work every weekday by 9")
    back = await commuter.say(words)
    assert "💼 Work → 🏠 Home\n🔁 Weekdays, from 17:00" in back
    assert "🔁" not in await commuter.say("tomorrow at 10")
    assert (await commuter.say("/reminders")).count("🔁") == 2


async def test_it_follows_a_saved_place_that_moves(bot, commuter):
    await commuter.say("home to work every weekday by 9")
    await commuter.say("/save home Market")
    assert list(await run_until(bot, "12:00")) == ["Mon 08:11"]


async def test_the_next_journey_is_one_that_has_not_left(bot, commuter):
    bot.set_clock("08:20")
    assert "tomorrow" in await commuter.say("home to work every weekday by 9")


async def test_a_day_without_service_sets_no_usual_hour_and_shows_nothing_that_has_left(bot, rider):
    runs = (f"1 weekday {day}: Mill 8:20 Market 8:40" for day in (0, 2, 3))
    bot.serve(milltown=town("\n".join([*runs, "2 weekday 0: Mill 22:00 Market 22:30"])))
    bot.set_clock("12:00")
    assert "08:20" in await rider.say("Mill to Market every weekday by 9")
    said = await run_until(bot, "2026-01-07T12:00")
    assert list(said) == ["Tue 06:20", "Wed 08:15"]
    assert "does not run this time" in said["Tue 06:20"]
    assert "22:00" not in said["Tue 06:20"]


@pytest.mark.parametrize(
    ("words", "answer"),
    [
        ("is there a bus from Mill to Airport on Sundays at 9?", "Sun"),
        ("I go every day but tomorrow I need home to work by 7", "07:00 tomorrow"),
        ("home to work every weekday by 9, Fridays by 10", "has one time"),
        ("home to work first Monday of every month at 8", "every other week"),
    ],
)
async def test_what_is_not_a_weekly_journey_sets_none(commuter, words, answer):
    assert answer in await commuter.say(words)
    assert "no reminders" in await commuter.say("/reminders")


async def test_the_one_just_set_can_be_taken_back(commuter):
    await commuter.say("home to work every weekday by 9")
    assert "Reminder cancelled" in await commuter.say("cancel that")
    assert "no reminders" in await commuter.say("/reminders")


async def test_words_that_may_have_limited_it_are_not_dropped_in_silence(commuter):
    answer = await commuter.say("home to work every weekday by 9 during term time")
    assert "I could not act on “during term time”" in answer
    assert "could not" not in await commuter.say("I commute home to work every day by 8, please")


@pytest.mark.parametrize(
    "words",
    ["cancel my morning reminder", "stop reminding me about home to work every weekday by 9",
     "pause my reminders until Monday", "don't remind me", "lösche meine Erinnerung",
     "cancela mi recordatorio", "cancelar o lembrete", "hapus pengingat pagi",
     "удали утреннее напоминание", "别提醒我了"],
)  # fmt: skip
async def test_asking_to_stop_one_lists_them_and_sets_none(commuter, words):
    await commuter.say("home to work every weekday by 9")
    listed = await commuter.say("/reminders")
    assert await commuter.say(words) == listed


@pytest.mark.parametrize("words", ["stop following 12", "/unfollow 12"])
async def test_a_line_is_followed_and_left_in_words(rider, words):
    assert "Alerts of 🚌 12" in await rider.say("tell me if there are problems on the 12")
    await rider.say(words)
    assert "no reminders" in await rider.say("/reminders")


@pytest.mark.parametrize(
    ("words", "schedule"),
    [
        ("change my weekday reminder to 8:40", "Weekdays, by 08:40"),
        ("move the reminder to 10", "Weekdays, by 10:00"),
        ("change my reminder to half an hour later", "Weekdays, by 09:30"),
        ("move my reminder 20 minutes earlier", "Weekdays, by 08:40"),
        ("change my reminder to 20 minutes before", "20 min before"),
        ("remind me 15 minutes before instead", "15 min before"),
    ],
)
async def test_the_only_one_is_changed_days_later(bot, commuter, words, schedule):
    await commuter.say("home to work every weekday by 9")
    await run_until(bot, "2026-01-07T12:00")
    assert schedule in await commuter.say(words)
    listed = await commuter.say("/reminders")
    assert (listed.count("🔁"), listed.count("✖")) == (1, 0)


@pytest.mark.parametrize("words", ["don't cancel my reminder", "please do not stop the reminder"])
async def test_asking_to_keep_one_changes_nothing(commuter, words):
    await commuter.say("home to work every weekday by 9")
    listed = await commuter.say("/reminders")
    assert await commuter.say(words) == listed


async def test_one_of_several_is_changed_from_the_list(bot, commuter):
    await commuter.say("home to work every weekday by 9")
    await commuter.say("and back at 5")
    await run_until(bot, "2026-01-07T12:00")
    assert "Choose one in /reminders" in await commuter.say("change my reminder to 10")
    await commuter.say("/reminders")
    await commuter.press("by 09:00")
    assert "Home → 💼 Work\n🔁 Weekdays, by 10:00" in await commuter.say("make it 10")
    assert (await commuter.say("/reminders")).count("🔁") == 2
