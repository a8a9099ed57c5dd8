"""The rider's language: gettext catalogues, read as they are, with no build step."""

from functools import cache, lru_cache
from gettext import c2py

from babel import Locale
from babel.core import get_global
from babel.messages.plurals import get_plural
from babel.messages.pofile import read_po
from markupsafe import Markup

from bot import language_folders as folders
from bot.wording.markup import escaped

LANGUAGES = folders.reply_languages()
SOURCE_LANGUAGE = folders.SOURCE_LANGUAGE


class Translator:
    """Messages are English literals with {named} placeholders."""

    def __init__(self, language: str) -> None:
        self.language = language
        self.locale = Locale.parse(language)
        self.reads_han = "_Han" in get_global("likely_subtags").get(language, "")
        self._plural_form = c2py(get_plural(language).plural_expr)
        self._forms = _read_catalogues(language)

    def plain(self, message: str, /, **values: object) -> str:
        """For buttons and toasts, and for a value to put into `html`."""
        return self._template(message).format_map(values)

    def html(self, message: str, /, **values: object) -> Markup:
        """The message may hold tags. Every value is escaped, unless it is already Markup."""
        # Markup's own `format` would do the same, several times slower.
        safe = {name: escaped(value) for name, value in values.items()}
        return Markup(self._template(message).format_map(safe))

    def plural(self, one: str, many: str, count: int, /, **values: object) -> str:
        """Plain text, in which {count} is filled in too."""
        if forms := self._forms.get(one):
            template = forms[self._plural_form(count)]
        else:
            template = one if count == 1 else many
        return template.format(count=count, **values)

    def _template(self, message: str) -> str:
        return self._forms.get(message, (message,))[0]


def translatable(message: str) -> str:
    """Marks a message in a table, which is translated when it is used."""
    return message


def primary_language(tag: str) -> str:
    return tag.lower().replace("_", "-").partition("-")[0]


@lru_cache(maxsize=256)
def translator_for(tag: str) -> Translator:
    """Takes any client's language tag; those that we do not speak get English."""
    language = primary_language(tag)
    return _translator(language if language in LANGUAGES else SOURCE_LANGUAGE)


_translator = cache(Translator)


def _read_catalogues(language: str) -> dict[str, tuple[str, ...]]:
    forms = {}
    for path in sorted((folders.ROOT / language).glob("*.po")):
        with path.open("rb") as file:
            for message in read_po(file):
                source = message.id if isinstance(message.id, str) else message.id[0]
                strings = message.string or ""
                translated = (strings,) if isinstance(strings, str) else tuple(strings)
                if source and all(translated) and not message.fuzzy:
                    forms[source] = translated
    return forms
