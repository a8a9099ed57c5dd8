import shutil

import pytest

from bot import language_folders as folders
from bot.language import Intent, understand
from bot.language.languages import all_languages
from bot.language.patterns import parse
from routing import Preference
from tests.bot.language.town import NOW, ask, when, where
from tests.bot.places.named import index_of

# Two stops; then a journey between them tomorrow at 8, the cheapest; then a board at the first.
SAMPLES = {
    "en": (
        "Ely; Kings Lynn",
        "any cheap connection to kings lynn out of ely tomorrow at 8?",
        "when does the train leave in Ely",
    ),
    "zh": ("郑州; 许昌", "帮我看看明天早上8点郑州到许昌最便宜的火车", "郑州下一班车"),
    "ru": (
        "Орёл; Тверская",
        "как подешевле уехать завтра в 8 на Тверскую из Орла",
        "когда автобус в Орле",
    ),
    "uk": ("Київ; Одеса", "як дешевше доїхати з Києва в Одесу завтра о 8", "розклад Київ"),
    "es": (
        "Atocha; Ópera",
        "el billete más barato de atocha a opera mañana a las 8",
        "cuándo pasa el bus por Atocha",
    ),
    "pt": ("Sé; Luz", "qual o mais barato da Sé pra Luz amanhã às 8h", "próximo ônibus na Sé"),
    "de": (
        "Köln; Bonner Platz",
        "morgen um 8 günstig zum bonnerplatz von Köln",
        "nächste Bahn in Köln",
    ),
    "fr": ("Orsay; Nation", "le moins cher d'Orsay à Nation demain à 8h", "prochain bus à Orsay"),
    "it": (
        "Termini; Eur",
        "il più economico da termini all'Eur domani alle 8",
        "prossimo treno a Termini",
    ),
    "id": (
        "Blok M; Monas",
        "kak mau ke monas dr blok m besok jam 8 yg termurah",
        "jadwal di Blok M",
    ),
    "tr": (
        "Kadıköy; Beşiktaş",
        "besiktasa Kadıköy'den yarın 8'de en ucuz",
        "Kadıköy'de sonraki otobüs",
    ),
    "cs": ("Plzeň; Praha", "nejlevněji do Prahy z Plzně zítra v 8", "další tramvaj z Plzně"),
    "pl": (
        "Łódź; Stare Miasto",
        "najtaniej z lodzi do Starego Miasta jutro o 8",
        "odjazdy z Łodzi",
    ),
    "lt": (
        "Panevėžys; Šiauliai",
        "pigiausiai is panevezio i siaulius rytoj 8 val",
        "kitas autobusas iš Panevėžio",
    ),
    "lv": ("Cēsis; Rīga", "lētāk uz Rīgu no Cēsīm rīt plkst. 8", "nākamais vilciens no Cēsīm"),
    "ja": ("新宿; 渋谷", "明日の8時に渋谷まで新宿から一番安い電車を教えて", "新宿の次の電車"),
    "ko": ("서울; 대전", "내일 8시에 서울에서 대전 가는 제일 싼 기차", "서울에서 다음 버스"),
}


@pytest.mark.parametrize("code", SAMPLES)
def test_a_journey_with_a_time_and_an_option_and_a_board(code):
    names, journey, board = SAMPLES[code]
    origin, destination = names.split("; ")
    index = index_of(origin, destination, timezone="Europe/Berlin")
    request = understand(journey, index, NOW)
    assert (where(request), when(request)) == (f"{origin} > {destination}", "Thu 8 08:00")
    assert (request.options.prefer, request.direction_assumed) == (Preference.CHEAP, False)
    assert where(understand(board, index, NOW)) == f"DEPARTURES {origin}"


@pytest.mark.parametrize("language", all_languages(), ids=lambda language: language.code)
def test_every_term_is_well_formed_and_is_read_by_some_rule(language):
    terms = language.grammar.terms
    for pattern in terms.values():
        parse(pattern)
    own = terms.keys() & folders.word_files()[language.code].keys()
    lists = {"weak", "joiner", "any_stop"}
    used = " ".join(terms.values())
    assert {name for name in own if f"{{{name}}}" not in used} <= lists


def test_a_language_is_its_folder(tmp_path, monkeypatch):
    shutil.copytree(folders.ROOT / "en", tmp_path / "en")
    for code in ("nl", "sv"):
        (tmp_path / code).mkdir()
        (tmp_path / code / "words.toml").write_text(f'name = "In {code}"\nto = "naar"')
    (tmp_path / "nl" / "messages.po").touch()
    monkeypatch.setattr(folders, "ROOT", tmp_path)
    monkeypatch.setattr(folders, "word_files", folders.word_files.__wrapped__)
    assert list(folders.word_files()) == ["en", "nl", "sv"]
    assert folders.reply_languages() == {"en": "English", "nl": "In nl"}


@pytest.mark.parametrize("pattern", ["(to | into", "to ]"])
def test_a_pattern_with_a_bracket_astray_is_named(pattern):
    with pytest.raises(ValueError, match="in the pattern"):
        parse(pattern)


IN_OTHER_LANGUAGES = {  # each serves until its language has a folder
    "nl": "Hoe kom ik van Mill Lane naar Harbour",
    "sv": "Jag vill åka från mill lane till harbour",
    "fi": "Miten pääsen Mill Lanesta Harbouriin",
    "": "mill lane harbour",
}


@pytest.mark.parametrize(
    "text", [text for code, text in IN_OTHER_LANGUAGES.items() if code not in folders.word_files()]
)
def test_two_known_places_in_any_language_are_a_journey_of_assumed_direction(text):
    request = ask(text)
    assert (where(request), request.direction_assumed) == ("Mill Lane > Harbour", True)


def test_russian_in_latin_letters():
    assert where(ask("kak doehat do sovetskoj ot rynka")) == "Рынок > Советская"


@pytest.mark.parametrize(
    "text", ["take me to the airport", "zum Flughafen", "去机场", "в аэропорт"]
)
def test_a_kind_of_place_finds_a_stop_so_named_in_another_language(text):
    one = index_of("Kauno oro uostas", "Oro uosto g.", "Airport Road")
    assert where(understand(text, one, NOW)) == "_ > Kauno oro uostas"
    request = understand(text, index_of("Kauno oro uostas", "Vilniaus oro uostas"), NOW)
    assert (len(request.destination.matches.matches), request.destination.is_sure) == (2, False)


def test_a_common_word_is_a_place_only_where_a_place_must_stand():
    index = index_of("Find", "Ticket", "Mill Lane", "Harbour")
    request = understand("can you find a ticket to Harbour", index, NOW)
    assert where(request) == "_ > Harbour"
    assert where(understand("Mill Lane to Ticket", index, NOW)) == "Mill Lane > Ticket"


@pytest.mark.parametrize(
    "name", ["Harbour Hotel", "harbour hotel", "Friday Market", "victoria market", "12 Mill Lane"]
)
def test_an_unknown_place_is_not_replaced_by_one_that_shares_a_word(name):
    destination = ask(f"from Library to {name}").destination
    assert (destination.text, destination.is_sure) == (name, False)


def test_words_that_only_add_to_a_name_are_let_go():
    index = index_of("Dresden", "Las Vegas")
    assert (
        where(understand("from las vegas nevada to dresden saxony", index, NOW))
        == "Las Vegas > Dresden"
    )


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Landstrasse 12", "Landstrasse 12"),
        ("Rua de Santa Catarina 12", "Rua de Santa Catarina 12"),
        ("Main St and 5th Ave", "Main St and 5th Ave"),
        ("I'm at 12 Main St", "12 Main St"),
        ("zur Landstrasse 12, Schaan", "Landstrasse 12, Schaan"),
        ("from Statue of Liberty", "Statue of Liberty"),
    ],
)
def test_an_address_is_looked_up_whole_and_its_number_is_no_time(text, name):
    request = ask(text)
    mention = request.place or request.origin or request.destination
    assert (mention.text, request.when) == (name, None)


def test_a_message_may_have_five_hundred_characters():
    text = ("Mill Lane to Harbour, " + "as my aunt is visiting " * 30)[:500]
    assert where(ask(text)) == "Mill Lane > Harbour"
    assert ask(text + "s").intent is Intent.UNKNOWN
