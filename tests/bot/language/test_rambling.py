"""Messages that say more than the journey, or say it in passing."""

import pytest

from bot.language import Topic, command_in_words
from tests.bot.language.town import ask, when, where


@pytest.mark.parametrize(
    "text",
    [
        "ich muss in Harbour sein, wohne in Library",
        "la cita es en Harbour, vivo en Library",
        "mon fils arrive à Library et doit rejoindre Harbour",
        "need to fetch my son in Harbour, im at Library",
        "just dropped the kids at Library and my dentist is near Harbour",
        "we visited my parents in Library and the wedding is in Harbour",
    ],
)
def test_ends_without_from_and_to(text):
    assert where(ask(text)) == "Library > Harbour"


def test_of_two_goals_the_later_is_the_destination_even_if_partly_named():
    assert where(ask("flying into Harbour and need to get to Finch")) == (
        "Harbour > Finch GO Terminal"
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("seeing the dentist in Harbour at 11, leaving from Library", "by Wed 7 11:00"),
        ("dari Library, jam 11 harus sampai Harbour", "by Wed 7 11:00"),
        ("Library to Harbour, say 6ish", "Wed 7 18:00"),
        ("what about saturday same time", "Sat 10 10:00"),
        ("nee doch lieber erst um 14 Uhr", "Wed 7 14:00"),
    ],
)
def test_times_in_passing(text, expected):
    request = ask(text)
    assert (when(request), request.place) == (expected, None)


@pytest.mark.parametrize("text", ["anything leaving Harbour soon", "kdy jede něco z Harbour"])
def test_anything_from_a_stop_is_its_board(text):
    assert where(ask(text)) == "DEPARTURES Harbour"


@pytest.mark.parametrize("text", ["сколько идти пешком", "走路要多久", "wie lange zu Fuß"])
def test_how_long_on_foot_asks_and_changes_nothing(text):
    request = ask(text)
    assert (request.question, request.options.walk_only) == (Topic.WALK, False)


@pytest.mark.parametrize("words", ["dont wanna change trains", "ich will nicht umsteigen"])
def test_unwilling_to_change(words):
    request = ask(f"{words}, Library - Harbour")
    assert (request.options.max_transfers, request.negated) == (0, ())


@pytest.mark.parametrize("text", ["no perdón, salgo de Harbour", "eh salah, dari Harbour"])
def test_an_apology_begins_a_correction(text):
    request = ask(text)
    assert (where(request), request.correction) == ("Harbour > _", True)


def test_small_words_in_an_unknown_name_do_not_hide_the_marker_before_it():
    assert where(ask("Mill Lane to Hospital de Clínicas")) == "Mill Lane > !Hospital de Clínicas"


def test_a_journey_for_someone_else():
    text = "arriving at Finch and needs to get to Harbour"
    assert where(ask(text)) == "Finch GO Terminal > Harbour"


@pytest.mark.parametrize(
    "text",
    [
        "my mum is waiting at harbour and I'm still stuck at library, how do I get to her?",
        "the concert is in Harbour and my hotel is in Library",
        "I want to visit Harbour, I'm staying in Library",
        "get on at library and get off at harbour",
        "destination Harbour, departure station Library",
        "I need to go to Harbour, I came to Library this morning",
        "arriving into Library and travelling on to Harbour",
        "I'm from Library and I'm going to see my sister in Harbour",
        "a ticket for two people library harbour",
        "any Harbour trains from Library",
        "мама ждёт в Harbour, а я ещё в Library, как к ней доехать",
        "mi madre me espera en Harbour y yo sigo en Library, cómo llego hasta ella",
        "ich muss in Harbour sein und fahre in Library los",
        "salgo a Library e scendo a Harbour",
        "varış Harbour, kalkış Library",
        "朋友约我在Harbour吃饭，我现在在Library",
        "在Library上车，Harbour下车",
        "Harbourで会議があります。Libraryに住んでいます",
        "Library에서 타서 Harbour에서 내려요",
    ],
)
def test_each_clause_says_which_end_its_place_is(text):
    assert where(ask(text)) == "Library > Harbour"


def test_a_direction_that_no_word_tells_is_marked_as_assumed():
    assert ask("something in Library, something in Harbour").direction_assumed
    assert not ask("a meeting in Library, stuck in Harbour").direction_assumed


@pytest.mark.parametrize(
    "text",
    [
        "how do I get to my mum in Harbour",
        "I have an interview in Harbour, how can I get there?",
        "mi madre vive en Harbour y quiero ir a verla",
    ],
)
def test_a_person_or_an_errand_is_no_place(text):
    assert where(ask(text)) == "_ > Harbour"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("I finish work at 5 near Library and have to collect the kids in Harbour", "Wed 7 17:00"),
        ("I land at Library at 3 and I'm staying near Harbour", "Wed 7 15:00"),
        ("明天早上八点要从木渎去乐桥", "Thu 8 08:00"),
        ("明天早上八点要到乐桥", "by Thu 8 08:00"),
        ("man vienpadsmitos jābūt Harbour, braukšu no Library", "by Wed 7 11:00"),
        ("muszę być w Harbour przed jedenastą", "by Wed 7 11:00"),
    ],
)
def test_a_time_belongs_to_what_happens_then(text, expected):
    assert when(ask(text)) == expected


@pytest.mark.parametrize(
    "text",
    [
        "mon ami est à Library et veut aller à Harbour",
        "je veux aller à Harbour, mon ami est à Library",
        "после встречи на Library мне нужно в Harbour",
        "Libraryで会議のあとHarbourに行きたい",
        "my friend is at Library and wants to come to me in Harbour",
    ],
)
def test_a_verb_of_going_beats_a_cue(text):
    assert where(ask(text)) == "Library > Harbour"


@pytest.mark.parametrize(
    "text",
    [
        "from my place in Library to my office in Harbour",
        "from the station in Library to Harbour",
        "from the meeting in Library to Harbour",
        "trabajo en Harbour y vivo en Library",
    ],
)
def test_a_place_described_by_where_it_is_is_there(text):
    assert where(ask(text)) == "Library > Harbour"


def test_a_saved_place_is_not_replaced_by_where_it_is():
    assert where(ask("Library to my office in Harbour", saved=["work"])) == "Library > <work>"


def test_a_train_is_called_after_where_it_goes():
    assert where(ask("when does the Harbour train leave")) == "_ > Harbour"


def test_a_day_of_the_month_is_the_next_such_day():
    assert when(ask("to Harbour on the 12th at 9am")) == "Mon 12 09:00"
    assert when(ask("to Harbour on the 2nd at 9am")) == "2026-02-02 09:00"
    assert not ask("to Harbour on the 5th avenue").when


@pytest.mark.parametrize(
    "text",
    [
        "Mill Lane esquina com Back Lane para Harbour",
        "Mill Lane corner of Back Lane to Harbour",
        "von Mill Lane Ecke Back Lane nach Harbour",
    ],
)
def test_a_crossing_is_read_as_one_place(text):
    origin = ask(text).origin.text
    assert (origin[:9], origin[-9:]) == ("Mill Lane", "Back Lane")


def test_the_nearest_of_a_kind_is_looked_up_by_its_kind():
    assert ask("Library to the nearest pharmacy").destination.text == "pharmacy"


def test_pausing_reminders_opens_their_list():
    assert command_in_words("pause reminders") == command_in_words("my reminders") is not None
