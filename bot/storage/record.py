"""The base of everything that is stored, and its form in the database."""

import secrets
from datetime import datetime
from typing import ClassVar, NamedTuple, Self

from pydantic import AwareDatetime, BaseModel

RecordId = tuple[str, str]  # kind, key


class Row(NamedTuple):
    kind: str
    key: str
    version: int  # random, so that a record deleted and made again never looks unchanged
    rider: int | None
    chat: int | None
    due_at: float | None
    expires_at: float | None
    body: str

    def is_live(self, now: datetime) -> bool:
        return self.expires_at is None or self.expires_at > now.timestamp()

    def is_due(self, now: datetime) -> bool:
        return self.is_live(now) and self.due_at is not None and self.due_at <= now.timestamp()

    def no_longer_due(self) -> "Row":
        return self._replace(due_at=None, version=_new_version())


class Record(BaseModel):
    """Subclasses name a `kind`, and give added fields defaults so that old rows keep opening."""

    kind: ClassVar[str]

    key: str
    rider: int | None = None  # whose /forget erases it
    chat: int | None = None
    due_at: AwareDatetime | None = None
    expires_at: AwareDatetime | None = None

    def to_row(self) -> Row:
        return Row(
            kind=self.kind,
            key=self.key,
            version=_new_version(),
            rider=self.rider,
            chat=self.chat,
            due_at=self.due_at.timestamp() if self.due_at else None,
            expires_at=self.expires_at.timestamp() if self.expires_at else None,
            body=self.model_dump_json(),
        )

    @classmethod
    def from_row(cls, row: Row) -> Self:
        record = cls.model_validate_json(row.body)
        if row.due_at is None and record.due_at is not None:
            return record.model_copy(update={"due_at": None})
        return record


def _new_version() -> int:
    return secrets.randbits(63)
