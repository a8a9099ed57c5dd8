"""How addresses are written: where the number stands, and which numbers are the same house."""

import re
import unicodedata
from collections.abc import Iterator

from bot.places.spelling.abbreviations import KINDS_OF_STREET, short_form
from bot.places.spelling.chinese import HAN
from bot.places.spelling.folding import UNSPACED, words

_LETTER = f"[^\\W\\d_{HAN}\u3040-\u30ff\uac00-\ud7af]"
_MARK = r"(?:\b(?:no|nr|nro|n[uú]m|n|д|дом|буд|č|čp|č\.p)\b\.?\s?°?|[№#]|n°)\s?"
_BUILDING = r"(?:корпус|корп|к|строение|стр|с|k)\.?\s?"
_DIGITS = (
    rf"[0-9]{{1,5}}(?:{_LETTER}\b)?(?:\s?[-/–]\s?(?:[0-9]{{1,4}}+(?:{_LETTER}\b)?|{_LETTER}\b))*"
    rf"(?:,?\s?(?:bis\b|ter\b|{_BUILDING}[0-9]{{1,2}}))*"
)
_NUMBER = rf"(?P<number>{_DIGITS}(?:\s{_LETTER}\b)?)"
_LAYOUTS = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"(?P<street>.*?[^\s,])[\s,]*(?:{_MARK})?(?<![0-9/–-]){_NUMBER}(?:[号號番번][地지]?)?",
        rf"(?:{_MARK})?{_NUMBER}[\s,]+(?P<street>.+)",
        rf"(?:{_MARK})?(?P<number>{_DIGITS})[\s,]+(?P<street>.+)",  # the W of "12 W 4th St"
        rf"(?P<street>.*[^\s,])[\s,]+(?:{_MARK})?{_NUMBER}",  # the 8 of "Calle 8 12-40"
    )
]
_SUFFIX = "(?:[号號番번][地지]?)?"
_NUMBERS_AFTER = [
    re.compile(rf"\.?,?\s?(?:{_MARK})?{digits}{_SUFFIX}(?![:.]?[0-9])", re.IGNORECASE)
    for digits in (_DIGITS, rf"[0-9]{{1,5}}{_LETTER}?")  # a dash may be the way from A to B
]
_NUMBER_BEFORE = re.compile(rf"(?<![\w:.])[0-9]{{1,5}}(?:{_LETTER}| bis)?,? $", re.IGNORECASE)
_FLAT = re.compile(
    r"(?:^|[\s,]+)(?:apt|apto|apartment|flat|unit|suite|floor|piso|wohnung|кв|квартира|офис)"
    r"\.?\s?#?[0-9]{1,4}[a-z]?\b",
    re.IGNORECASE,
)
_POSTCODE = re.compile(
    r"\b(?:[a-z]{1,2}[0-9][a-z0-9]? [0-9][a-z]{2}|[a-z][0-9][a-z] ?[0-9][a-z][0-9]"
    r"|(?:[a-z]{1,2}-)?[0-9]{4,6}(?:-[0-9]{3,4})?|[0-9]{2,3}-[0-9]{3,4}|[0-9]{3} [0-9]{2})\b",
    re.IGNORECASE,
)
_HOUSE_NUMBER = re.compile(r"(?<![0-9])[0-9]++(?!st\b|nd\b|rd\b|th\b)", re.IGNORECASE)
_CHOME = re.compile(rf"(?<=[{HAN}\u3040-\u30ff])([0-9]{{1,2}})-(?=[0-9]+-[0-9])")
_BLOCK = re.compile("(?<=[0-9])番地?(?=[0-9])")
_CORNER = re.compile(r"^(?:the )?(?:corner of|ecke|esquina(?: de)?|angle|угол) ", re.IGNORECASE)
_CROSSED_WITH = re.compile(
    r"\s*[&/×]\s*|,?\s(?:(?:esquina|esq\.?|cruce|cruzamento)(?: co[mn]| de)?|corner(?: of)?"
    r"|and|at|x|und|ecke|angle|et|y|e|com|con|угол|и|і)\s|[和与與]",
    re.IGNORECASE,
)
_CROSSROADS = re.compile("的?(?:交叉口|交界处|路口|交差点)$")
# Where streets are called this, the number comes first.
_NUMBER_FIRST = re.compile(
    r"\b(?:street|road|avenue|lane|drive|way|close|court|crescent|place|square|terrace|boulevard"
    r"|broadway|parkway|highway|circle|trail|gardens|grove|row|rue|chemin|allée|impasse|quai)\b",
    re.IGNORECASE,
)
_LONGEST_RANGE = 20


def without_extras(text: str) -> str:
    """Without a flat's number or a postcode, which the gazetteer does not hold."""
    text = _FLAT.sub("", unicodedata.normalize("NFKC", text))
    for postcode in reversed([*_POSTCODE.finditer(text)]):
        rest = f"{text[: postcode.start()]} {text[postcode.end() :]}"
        # The only number is the house's, however long; so is one that opens "9350 Highway 7".
        is_house = postcode[0].isdigit() and len(postcode[0]) < 6 and not postcode.start()
        is_house |= not _HOUSE_NUMBER.search(rest) and not re.search("[a-zA-Z]", postcode[0])
        if not is_house:
            return " ".join(rest.split()).strip(" ,")
    return text.strip(" ,")


def street_and_number(text: str) -> Iterator[tuple[str, str]]:
    """Each way to read the text as a street with a number before or after it."""
    if not any(map(str.isdigit, text)):
        return
    text = _BLOCK.sub("-", _CHOME.sub(r"\1丁目", text))
    layouts = filter(None, (layout.fullmatch(text) for layout in _LAYOUTS))
    for street, number in dict.fromkeys(found.group("street", "number") for found in layouts):
        if any(map(str.isalpha, street)):
            yield street, number


def with_number(text: str, start: int, end: int) -> list[tuple[int, int]]:
    """The extents of the addresses that a sentence may make of the street at `start:end`."""
    after = filter(None, (number.match(text, end) for number in _NUMBERS_AFTER))
    before = filter(None, [_NUMBER_BEFORE.search(text, 0, start)])
    return [*((found.start(), end) for found in before), *{(start, found.end()) for found in after}]


def looks_like_an_address(text: str) -> bool:
    return any(
        leading_number(number) > 9 or not KINDS_OF_STREET.isdisjoint(map(short_form, words(street)))
        for street, number in street_and_number(without_extras(text))
    )


def two_streets(text: str) -> Iterator[tuple[str, str]]:
    """Each way to read the text as a crossing."""
    is_corner = _CORNER.match(text)
    text = _CROSSROADS.sub("", _CORNER.sub("", text))
    joints = [*_CROSSED_WITH.finditer(text)][:2]
    if is_corner and not joints:  # "Ecke Hauptstraße Mühlweg"
        joints = [*re.finditer(",? ", text)][:3]
    for joint in joints:
        if joint.start() and joint.end() < len(text):
            yield text[: joint.start()], text[joint.end() :]


def number_key(number: str) -> str:
    """Equal for 12a, "12 A" and 12А, and for "49 к2" and "49 корпус 2"."""
    number = re.sub(f"(?<=[0-9 ,]){_BUILDING}(?=[0-9])", " ", number.casefold())
    return " ".join(word.lstrip("0") for word in words(re.sub("[号號番地]", " ", number)))


def numbers_within(number: str) -> Iterator[str]:
    """The keys of the other numbers that a house answers to: 14 for "12-16", 4 for "812/4"."""
    yield from map(number_key, re.split("[;,+/]", number))
    if ends := re.fullmatch(r"([0-9]{1,5})\s?[-–]\s?([0-9]{1,5})", number):
        first, last = int(ends[1]), int(ends[2])
        if last - first <= _LONGEST_RANGE:
            yield from map(str, range(first, last + 1, 2 - (last - first) % 2))


def leading_number(number: str) -> int:
    """Of "12a", 12. It is 0 where there is none."""
    digits = re.search("[0-9]{1,6}", number)
    return int(digits[0]) if digits else 0


def address_name(street: str, number: str) -> str:
    if UNSPACED.match(street[-1:]):
        return street + number
    return f"{number} {street}" if _NUMBER_FIRST.search(street) else f"{street} {number}"
