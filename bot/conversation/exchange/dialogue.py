"""What the bot has in mind about one rider in one chat."""

from datetime import datetime, timedelta
from typing import ClassVar

from pydantic import AwareDatetime, BaseModel

from bot.conversation.exchange.actions import Shown
from bot.conversation.exchange.draft import Draft, Role, Slot
from bot.riders import PlaceRef, StoredQuery
from bot.storage import Record
from routing import Point

DIALOGUE_LASTS = timedelta(hours=24)
QUESTION_LASTS = timedelta(minutes=30)
LOCATION_LASTS = timedelta(minutes=10)
QUESTION_PREFIX = "ask:"


class Question(BaseModel, frozen=True):
    draft: Draft
    role: Role
    city: str
    asked_at: AwareDatetime
    key: str = ""  # of its message, in a group

    @property
    def slot(self) -> Slot:
        return self.draft.slots[self.role]


class Dialogue(Record):
    kind: ClassVar[str] = "dialogue"

    question: Question | None = None
    query: StoredQuery | None = None  # the last one, which a follow-up refines
    shown: Shown | None = None  # its answer, if there was one
    location: Point | None = None
    located_at: AwareDatetime | None = None

    def open_question(self, now: datetime) -> Question | None:
        question = self.question
        return question if question and now - question.asked_at < QUESTION_LASTS else None

    def whereabouts(self, now: datetime) -> PlaceRef | None:
        if self.location and self.located_at and now - self.located_at < LOCATION_LASTS:
            return PlaceRef(point=self.location)
        return None
