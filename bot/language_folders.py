"""The languages, found from their folders. Both the reader and the index of names need them."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent / "language"
SOURCE_LANGUAGE = "en"  # of the messages in the code


@cache
def word_files() -> dict[str, dict[str, Any]]:
    """By language code: those with a `rank` in its order, then the rest by code."""
    found = {
        path.parent.name: tomllib.loads(path.read_text("utf-8"))
        for path in sorted(ROOT.glob("*/words.toml"))
    }
    return dict(sorted(found.items(), key=lambda item: item[1].get("rank", float("inf"))))


def reply_languages() -> dict[str, str]:
    """The own name of each language that has a catalogue, by its code."""
    return {
        code: words["name"]
        for code, words in word_files().items()
        if code == SOURCE_LANGUAGE or (ROOT / code / "messages.po").exists()
    }
