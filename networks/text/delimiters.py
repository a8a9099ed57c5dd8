"""Which character parts the cells of a table."""

import csv
import re
from collections import Counter

DELIMITERS = ",;\t|"
_SAMPLE_CHARACTERS = 65_536
_SAMPLE_ROWS = 50
_DECLARATION = re.compile(r'\s*"?sep=(.)"?\s*$', re.IGNORECASE)  # Excel's first line


def sniff_delimiter(text: str) -> str:
    """The delimiter that gives the most rows one width; a title above them does no harm."""
    rows = [row for row in text[:_SAMPLE_CHARACTERS].splitlines() if row.strip()][:_SAMPLE_ROWS]
    if rows and (declared := _DECLARATION.match(rows[0])):
        return declared[1]
    return max(DELIMITERS, key=lambda delimiter: _regularity(rows, delimiter))


def _regularity(rows: list[str], delimiter: str) -> tuple[int, int]:
    widths = Counter(len(row) for row in csv.reader(rows, delimiter=delimiter) if len(row) > 1)
    return max(((count, width) for width, count in widths.items()), default=(0, 0))
