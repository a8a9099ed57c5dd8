"""Bring the catalogues up to date with the code: `python -m bot.wording.catalogues [DOMAIN]`."""

import sys
from collections.abc import Iterator
from pathlib import Path

from babel.messages import Catalog
from babel.messages.extract import extract_from_file
from babel.messages.pofile import read_po, write_po

from bot.wording.translator import LANGUAGES, LOCALES, SOURCE_LANGUAGE

PACKAGE = LOCALES.parent
DOMAINS = ("messages", "groups")
TRANSLATED = tuple(language for language in LANGUAGES if language != SOURCE_LANGUAGE)

_GROUP_FOLDERS = ("groups", "sharing", "terminal")
_KEYWORDS = {"plain": (1,), "html": (1,), "plural": (1, 2), "translatable": (1,)}


def extract(domain: str) -> Catalog:
    template = Catalog()
    for path in _sources(domain):
        for _, message, *_ in extract_from_file("python", path, _KEYWORDS):
            template.add(message)
    return template


def read(domain: str, language: str) -> Catalog:
    path = _path(domain, language)
    if not path.exists():
        return Catalog(locale=language, project="huancheng", fuzzy=False)
    with path.open("rb") as file:
        return read_po(file, locale=language)


def update(domain: str, language: str) -> list[str]:
    """Adds new messages and drops unused ones. Returns those that await translation."""
    catalogue = read(domain, language)
    catalogue.update(extract(domain), no_fuzzy_matching=True, update_creation_date=False)
    catalogue.header_comment = f"# Huancheng in {LANGUAGES[language]}."
    catalogue.version = catalogue.msgid_bugs_address = catalogue.last_translator = ""
    catalogue.language_team, catalogue.revision_date = language, catalogue.creation_date
    with _path(domain, language).open("wb") as file:
        write_po(file, catalogue, width=100, no_location=True, ignore_obsolete=True)
    return [
        str(message.id)
        for message in catalogue
        if message.id and not (message.string and all(message.string))
    ]


def _path(domain: str, language: str) -> Path:
    return LOCALES / language / f"{domain}.po"


def _sources(domain: str) -> Iterator[Path]:
    for path in sorted(PACKAGE.rglob("*.py")):
        of_groups = path.relative_to(PACKAGE).parts[0] in _GROUP_FOLDERS
        if of_groups == (domain == "groups"):
            yield path


def main(domains: list[str]) -> None:
    for domain in domains or DOMAINS:
        if domain not in DOMAINS:
            sys.exit(f"There is no domain {domain!r}; choose from {', '.join(DOMAINS)}.")
        for language in TRANSLATED:
            for message in update(domain, language):
                print(f"{language}/{domain}.po lacks: {message}")


if __name__ == "__main__":
    main(sys.argv[1:])
