from datetime import UTC, datetime

import pytest

from tests.bot.language.town import NOW, ZONE, ask, when, where

# NOW is Wednesday the 7th, 10:00.
ENGLISH = {
    "at 11": "Wed 7 11:00",
    "at 8": "Wed 7 20:00",
    "at 08:00": "Thu 8 08:00",
    "at 8am": "Thu 8 08:00",
    "8.30 p.m.": "Wed 7 20:30",
    "at 12am": "Thu 8 00:00",
    "18:00": "Wed 7 18:00",
    "at 1830": "Wed 7 18:30",
    "leaving at eight": "Wed 7 20:00",
    "at half past six": "Wed 7 18:30",
    "at quarter to 1": "Wed 7 12:45",
    "at half 6": "Wed 7 18:30",
    "at noon": "Wed 7 12:00",
    "by midnight": "by Thu 8 00:00",
    "by 9:30": "by Wed 7 21:30",
    "arrive by 6pm": "by Wed 7 18:00",
    "arriving at 17:15": "by Wed 7 17:15",
    "now": "Wed 7 10:00",
    "in 20 min": "Wed 7 10:20",
    "in an hour": "Wed 7 11:00",
    "in half an hour": "Wed 7 10:30",
    "in 1.5 hours": "Wed 7 11:30",
    "in 1 hour 5 minutes": "Wed 7 11:05",
    "in 1h30": "Wed 7 11:30",
    "tomorrow": "Thu 8 10:00",
    "tomorrow 7am": "Thu 8 07:00",
    "tomorrow 8": "Thu 8 08:00",
    "tomorrow at 3": "Thu 8 15:00",
    "at 8 tomorrow": "Thu 8 08:00",
    "tomorrow morning": "Thu 8 08:00",
    "tomorrow evening at 7": "Thu 8 19:00",
    "7 in the morning": "Thu 8 07:00",
    "this morning": "Wed 7 10:00",
    "tonight at 11": "Wed 7 23:00",
    "tonight at 1": "Thu 8 01:00",
    "friday 18:00": "Fri 9 18:00",
    "on sat at 9": "Sat 10 09:00",
    "wednesday 18:00": "Wed 7 18:00",
    "wednesday 7am": "Wed 14 07:00",
    "next wednesday 18:00": "Wed 14 18:00",
    "on 20 January at 9": "Tue 20 09:00",
    "jan 20th 9am": "Tue 20 09:00",
    "on 2 jan": "Sat 2 10:00",
    "on 12/25 at 9": "2026-12-25 09:00",
    "2026-03-01 08:00": "2026-03-01 08:00",
    "2026-03-01T08:00": "2026-03-01 08:00",
    "29 feb at 9": "2028-02-29 09:00",
    "last bus": "last Wed 7 10:00",
    "last train on friday": "last Fri 9 12:00",
    "first bus": "first Thu 8 04:00",
    "at 25:70": "!25:70",
    "at 8:61": "!8:61",
    "at 99": "!99",
    "tomorrow 13am": "!13am",
    "on 31 feb": "!31 feb",
    "on 2026-13-01": "!2026-13-01",
}
CHINESE = {
    "明天早上8点": "Thu 8 08:00",
    "明早八点半": "Thu 8 08:30",
    "下午3点一刻": "Wed 7 15:15",
    "今晚十一点二十": "Wed 7 23:20",
    "晚上12点": "Thu 8 00:00",
    "中午1点": "Wed 7 13:00",
    "两点零五分": "Wed 7 14:05",
    "凌晨5点": "Thu 8 05:00",
    "１８：３０": "Wed 7 18:30",
    "后天9点前": "by Fri 9 09:00",
    "18:00之前": "by Wed 7 18:00",
    "20分钟后": "Wed 7 10:20",
    "半小时后": "Wed 7 10:30",
    "一个半小时以后": "Wed 7 11:30",
    "周五18:00": "Fri 9 18:00",
    "下周一上午九点": "Mon 12 09:00",
    "禮拜天下午兩點": "Sun 11 14:00",
    "1月20号8点": "Tue 20 08:00",
    "末班车": "last Wed 7 10:00",
    "明天首班车": "first Thu 8 04:00",
    "25点70": "!25点70",
}
RUSSIAN = {
    "в 8": "Wed 7 20:00",
    "в 8 утра": "Thu 8 08:00",
    "в 3 часа дня": "Wed 7 15:00",
    "в 2 ночи": "Thu 8 02:00",
    "в час": "Wed 7 13:00",
    "к 9:30": "by Wed 7 21:30",
    "к девяти утра": "by Thu 8 09:00",
    "до 18:00": "by Wed 7 18:00",
    "завтра в 7": "Thu 8 07:00",
    "в пятницу в 18.00": "Fri 9 18:00",
    "сегодня вечером": "Wed 7 18:00",
    "через 20 минут": "Wed 7 10:20",
    "через полчаса": "Wed 7 10:30",
    "через час": "Wed 7 11:00",
    "20 января в 9": "Tue 20 09:00",
    "последний автобус": "last Wed 7 10:00",
}


@pytest.mark.parametrize(
    ("journey", "gap", "ends", "phrase", "expected"),
    [
        (journey, gap, ends, phrase, expected)
        for journey, gap, ends, phrases in [
            ("mill lane to harbor", " ", "Mill Lane > Harbour", ENGLISH),
            ("从木渎到火车站", "", "木渎 > 苏州火车站", CHINESE),
            ("от рынка до советской", " ", "Рынок > Советская", RUSSIAN),
        ]
        for phrase, expected in phrases.items()
    ],
)
def test_a_time_is_read_before_the_names_after_them_or_alone(journey, gap, ends, phrase, expected):
    requests = [ask(text) for text in (journey + gap + phrase, phrase + gap + journey, phrase)]
    assert [(where(request), when(request)) for request in requests] == [
        (ends, expected),
        (ends, expected),
        ("FOLLOW_UP", expected),
    ]


@pytest.mark.parametrize(
    ("clock", "text", "expected"),
    [
        ("07:00", "at 8", "Wed 7 08:00"),
        ("08:05", "at 8", "Wed 7 08:00"),
        ("08:05", "by 8", "by Wed 7 20:00"),
        ("21:00", "at 8", "Thu 8 08:00"),
        ("16:00", "at 3", "Thu 8 15:00"),
        ("23:30", "at 1", "Thu 8 01:00"),
        ("22:00", "at 12", "Thu 8 00:00"),
        ("00:20", "tonight at 1", "Wed 7 01:00"),
        ("00:20", "first bus", "first Wed 7 04:00"),
        ("23:30", "tomorrow", "Thu 8 08:00"),
    ],
)
def test_an_hour_is_the_next_sensible_one(clock, text, expected):
    assert when(ask(text, datetime.fromisoformat(f"2026-01-07T{clock}"))) == expected


@pytest.mark.parametrize(
    ("text", "ends", "expected"),
    [
        ("I need to be at Harbour by 9am", "_ > Harbour", "by Thu 8 09:00"),
        ("be at harbour at 18:00", "_ > Harbour", "by Wed 7 18:00"),
        ("from Market at 18:00 to Harbour", "Market > Harbour", "Wed 7 18:00"),
        ("从木渎出发，9点前到火车站", "木渎 > 苏州火车站", "by Wed 7 21:00"),
        ("从木渎到火车站，18点到", "木渎 > 苏州火车站", "by Wed 7 18:00"),
        ("18点要到火车站", "_ > 苏州火车站", "by Wed 7 18:00"),
        ("18点前往火车站", "_ > 苏州火车站", "Wed 7 18:00"),
    ],
)
def test_a_time_among_the_names(text, ends, expected):
    request = ask(text)
    assert (where(request), when(request)) == (ends, expected)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("at 7", "Fri 9 19:00"),
        ("by 9am", "by Fri 9 09:00"),
        ("saturday", "Sat 10 18:30"),
        ("10 min later", "Fri 9 18:40"),
        ("an hour earlier", "Fri 9 17:30"),
        ("晚半小时", "Fri 9 19:00"),
        ("last bus", "last Fri 9 12:00"),
        ("now", "Wed 7 10:00"),
        ("Market to Harbour at 7", "Wed 7 19:00"),
    ],
)
def test_a_follow_up_starts_from_the_last_journeys_time(text, expected):
    assert when(ask(text, anchor=datetime(2026, 1, 9, 18, 30, tzinfo=ZONE))) == expected


def test_times_are_the_networks_whatever_zone_now_is_in():
    assert ask("at 11", NOW.astimezone(UTC)).when.time == NOW.replace(hour=11)


def test_the_clocks_changing_moves_neither_a_span_nor_an_hour():
    night = datetime(2026, 3, 29, 1, 30, tzinfo=ZONE)
    assert when(ask("in 1 hour", night)) == "2026-03-29 03:30"
    assert when(ask("at 8", night)) == "2026-03-29 08:00"


@pytest.mark.parametrize(
    ("text", "time"),
    [
        ("в полдевятого", "Wed 7 20:30"),
        ("к половине первого", "by Wed 7 12:30"),
        ("завтра в четверть восьмого утра", "Thu 8 07:15"),
        ("без четверти шесть", "Wed 7 17:45"),
        ("yesterday", "!yesterday"),
    ],
)
def test_spoken_russian_times_and_a_day_gone_by(text, time):
    request = ask(f"Рынок - Советская {text}")
    assert (where(request), when(request)) == ("Рынок > Советская", time)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("to Harbour, my flight is at 3pm", "by Wed 7 13:00"),
        ("I have a flight tomorrow at 11, to Harbour", "by Thu 8 09:00"),
        ("nach Harbour, mein Flug geht um 15 Uhr", "by Wed 7 13:00"),
        ("去木渎，下午3点的飞机", "by Wed 7 13:00"),
        ("to Harbour, my flight is at 11am", "Wed 7 10:00"),  # too late for the whole margin
        ("I have a flight, so be at Harbour by 3pm", "by Wed 7 15:00"),
        ("my flight lands at 3pm, to Harbour", "Wed 7 15:00"),
    ],
)
def test_a_flight_is_given_a_margin(text, expected):
    assert when(ask(text)) == expected
