"""Which legacy code page a file is in.

General detectors weigh running prose, and go astray on a short list of names among digits. So each
page is first judged by whether it yields words of one language, and charset-normalizer only parts
those that do equally well.
"""

import re
from collections.abc import Callable
from functools import cache, partial

_SAMPLE_LINES = 400
_SAMPLE_LINE_BYTES = 2000
_LEAST_SCORE = 0.6
_TIE = 0.02
_ENOUGH_FOR_STATISTICS = 200  # letters beyond ASCII

_LATIN_ALPHABETS = {
    "cp1252": (
        "àâæçéèêëîïôœùûüÿ", "äöüßé", "áéíñóúüºª", "áàâãçéêíóôõúºª", "àèéìòù", "æøåéüöä",
        "àçèéíïòóúü", "áðéíóúýþæö", "äöõüšž",
    ),
    "cp1250": (
        "ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "čćđšž", "ăâîşţ",
    ),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž"),
    "cp1254": ("âçğıİîöşüû",),
}  # fmt: skip
# Each script's letters, and the commonest of them, which make up about half of any text.
_SCRIPTS = {
    "cp1251": ("а-яёіїєґўђјљњћџ", "аеиноклрст"),
    "cp1253": ("α-ωάέήίόύώϊϋΐΰ", "αεινορστάίς"),
    "cp1255": ("א-ת", "אהוילמרת"),
    "cp1256": ("ء-يپچژگک", "الميةونر"),
    "cp874": ("ก-๎", "านรอกเงม่้ีั"),
    "koi8-r": ("а-яё", "аеиноклрст"),
    "cp866": ("а-яё", "аеиноклрст"),
}
# Characters that any list of stops is full of. The wrong page turns them into others.
_TRANSIT_CHARACTERS = {
    "gb18030": "路站线線街门門桥橋东東西南北上下行元园園名，：。（）",
    "cp950": "路站線街門橋東西南北上下行元園名，：。（）",
    "cp932": "駅線前町丁目東西南北口橋のー",
    "cp949": "역선동정류장교구리",
}
_MARKS = set("\xa0–—‘’“”„…«»°·№€£¥•´")
_WORD = re.compile(r"[A-Za-z\x80-\U0010ffff]+")


def likely_code_pages(data: bytes) -> list[str]:
    """The best page first, then any that fit as well; empty when none gives readable text."""
    lines = [line for line in data.splitlines() if not line.isascii()]
    step = len(lines) // _SAMPLE_LINES + 1
    sample = b"\n".join(line[:_SAMPLE_LINE_BYTES] for line in lines[::step])
    scores = {
        page: judge(sample.decode(page, "ignore"))
        for page, judge in _judges().items()
        if _decodes(data, page)
    }
    best = max(scores.values(), default=0)
    if best < _LEAST_SCORE:
        return []
    return _rank([page for page, score in scores.items() if score >= best - _TIE], sample)


def _judges() -> dict[str, Callable[[str], float]]:
    """In order of preference among equals."""
    judges: dict[str, Callable[[str], float]] = {}
    judges |= {page: partial(_latin_score, page) for page in _LATIN_ALPHABETS}
    judges |= {page: partial(_east_asian_score, page) for page in _TRANSIT_CHARACTERS}
    judges |= {page: partial(_script_score, page) for page in _SCRIPTS}
    return judges


def _decodes(data: bytes, page: str) -> bool:
    try:
        data.decode(page)
    except UnicodeDecodeError:
        return False
    return True


def _rank(pages: list[str], sample: bytes) -> list[str]:
    readings = {sample.decode(page, "ignore") for page in pages}
    if len(readings) == 1 or sum(byte > 127 for byte in sample) < _ENOUGH_FOR_STATISTICS:
        return pages
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=pages).best()
    return sorted(pages, key=lambda page: not best or page not in best.could_be_from_charset)


def _share_in_good_words(text: str, is_good: Callable[[str], bool]) -> float:
    unmarked = "".join(" " if character in _MARKS else character for character in text)
    words = [word for word in _WORD.findall(unmarked) if not word.isascii()]
    weights = [sum(not letter.isascii() for letter in word) for word in words]
    good = sum(
        weight
        for word, weight in zip(words, weights, strict=True)
        if is_good(word) and _is_cased_as_a_word(word)
    )
    return good / sum(weights) if words else 1


def _is_cased_as_a_word(word: str) -> bool:
    return word[1:] == word[1:].lower() or word.replace("ß", "") == word.replace("ß", "").upper()


def _latin_score(page: str, text: str) -> float:
    def fits(letters: str, word: str) -> bool:
        foreign = [letter for letter in word if not letter.isascii()]
        has_plain_letters = len(foreign) < len(word) or len(word) == 1
        is_misread_turkish = "þ" in word[1:]
        return (
            has_plain_letters
            and not is_misread_turkish
            and all(letter in letters for letter in foreign)
        )

    alphabets = [letters + letters.upper() for letters in _LATIN_ALPHABETS[page]]
    one_language = max(_share_in_good_words(text, partial(fits, each)) for each in alphabets)
    any_language = _share_in_good_words(text, partial(fits, "".join(alphabets)))
    return 0.3 * one_language + 0.7 * any_language


def _script_score(page: str, text: str) -> float:
    letters, commonest = _SCRIPTS[page]
    pattern = re.compile(f"[{letters}]+", re.IGNORECASE)
    found = "".join(pattern.findall(text)).lower()
    typical = min(2 * sum(letter in commonest for letter in found) / max(len(found), 1), 1)
    words = _share_in_good_words(text, lambda word: bool(pattern.fullmatch(word)))
    return words * (0.7 + 0.3 * typical)


def _east_asian_score(page: str, text: str) -> float:
    # An accented letter swallows the next byte, and leaves an ideograph inside a Latin word.
    glued = len(re.findall(r"(?<=[a-z])[^\0-\u024f]|[^\0-\u024f](?=[a-z])", text))
    wide = [character for character in text if not character.isascii()]
    if not wide:
        return 0
    common = sum(_commonness(page, character) for character in wide) - glued
    familiar = sum(character in _TRANSIT_CHARACTERS[page] for character in wide)
    # Korean always reads as common Chinese too, but so much Chinese never reads as Korean.
    familiar += len(wide) * (page == "cp949" and common == len(wide) and len(set(wide)) > 12)
    return 0.95 * common / len(wide) + min(2 * familiar / len(wide), 0.2)


@cache
def _commonness(page: str, character: str) -> float:
    """The national standards put their everyday characters in a first level."""

    def within(codec: str, first: int, last: int) -> bool:
        return first <= int.from_bytes(character.encode(codec, "ignore")) <= last

    if "\u3000" <= character <= "\u301f" or "\uff01" <= character <= "\uff5e":
        return 1
    if "à" <= character <= "ǜ":  # the vowels of pinyin
        return 1
    if page == "cp949":
        return within("euc_kr", 0xB0A1, 0xC8FE)
    if page == "cp932":
        return within("shift_jis", 0x8140, 0x8396) or within("shift_jis", 0x889F, 0x9872)
    if within("big5", 0xA440, 0xC67E) and page == "cp950":
        return 1
    if within("gb2312", 0xB0A1, 0xD7F9) and page == "gb18030":
        return 1
    return 0.7 if within("big5", 0xA440, 0xC67E) else 0.3 * ("\u4e00" <= character <= "\u9fff")
