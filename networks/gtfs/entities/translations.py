"""translations.txt, in today's form and in the older one that Japanese feeds still use."""

from collections import defaultdict

from networks.gtfs.tables import FeedFiles, Row

_ANY_FIELD = ""
_COLUMNS = (
    *("table_name", "field_name", "language", "record_id", "record_sub_id", "field_value"),
    *("trans_id", "lang"),
)


class Translations:
    """Fields are named without their table, since no translated field is in two."""

    def __init__(self, files: FeedFiles) -> None:
        self._by_value: dict[tuple[str, str], dict[str, str]] = defaultdict(dict)
        self._by_record: dict[tuple[str, str, str], dict[str, str]] = defaultdict(dict)
        table = files.table("translations.txt", ["translation"], _COLUMNS)
        self.languages = sorted(set(table.each(self._add)))

    def of(self, field: str, value: str, record: str = "", sub_record: str = "") -> dict[str, str]:
        """By language. What is given for the record beats what is given for its text."""
        return {
            **self._by_value.get((_ANY_FIELD, value), {}),
            **self._by_value.get((field, value), {}),
            **self._by_record.get((field, record, sub_record), {}),
        }

    def records(self, field: str) -> list[tuple[str, str]]:
        """The (record, sub-record) pairs whose field is translated one by one."""
        return [(record, sub) for name, record, sub in self._by_record if name == field]

    def _add(self, row: Row) -> str:
        row.required("translation")
        is_old = "trans_id" in row.cells and not row["field_name"]
        tag = row["lang"] or row.required("language")
        primary, dash, rest = tag.replace("_", "-").partition("-")
        language = primary.lower() + dash + rest
        field = _ANY_FIELD if is_old else row.required("field_name").lower()
        if row["record_id"]:
            sub_record = row["record_sub_id"] if field == "stop_headsign" else ""
            texts = self._by_record[field, row["record_id"], sub_record]
        else:
            texts = self._by_value[field, row.name("trans_id" if is_old else "field_value")]
        texts[language] = row.name("translation")
        return language
