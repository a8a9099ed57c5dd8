"""Bring the catalogues up to date with the code: `python -m bot.wording.catalogues`."""

from pathlib import Path

from babel.messages import Catalog
from babel.messages.extract import extract_from_file
from babel.messages.pofile import read_po, write_po

from bot.language_folders import ROOT, SOURCE_LANGUAGE
from bot.wording.translator import LANGUAGES

PACKAGE, LOCALES = ROOT.parent, ROOT
TRANSLATED = tuple(language for language in LANGUAGES if language != SOURCE_LANGUAGE)

_KEYWORDS = {"plain": (1,), "html": (1,), "plural": (1, 2), "translatable": (1,)}


def extract() -> Catalog:
    template = Catalog()
    for path in sorted(PACKAGE.rglob("*.py")):
        for _, message, *_ in extract_from_file("python", path, _KEYWORDS):
            template.add(message)
    return template


def read(language: str) -> Catalog:
    path = _path(language)
    if not path.exists() or not path.stat().st_size:  # an empty file begins a new language
        return Catalog(locale=language, project="huancheng", fuzzy=False)
    with path.open("rb") as file:
        return read_po(file, locale=language)


def update(language: str) -> list[str]:
    """Adds new messages and drops unused ones. Returns those that await translation."""
    catalogue = read(language)
    catalogue.update(extract(), no_fuzzy_matching=True, update_creation_date=False)
    catalogue.header_comment = (
        f"# Huancheng in {LANGUAGES[language]}. The translation is model-written."
    )
    catalogue.version = catalogue.msgid_bugs_address = catalogue.last_translator = ""
    catalogue.language_team, catalogue.revision_date = language, catalogue.creation_date
    with _path(language).open("wb") as file:
        write_po(
            file, catalogue, width=100, no_location=True, ignore_obsolete=True, sort_output=True
        )
    return [
        str(message.id)
        for message in catalogue
        if message.id and not (message.string and all(message.string))
    ]


def _path(language: str) -> Path:
    return LOCALES / language / "messages.po"


if __name__ == "__main__":
    for each in TRANSLATED:
        for untranslated in update(each):
            print(f"{each} lacks: {untranslated}")
