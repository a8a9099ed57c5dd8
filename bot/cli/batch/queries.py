"""The JSON queries, and what is wrong with one."""

import re
from dataclasses import fields
from datetime import datetime, time
from typing import Annotated, Any, Self, TypeVar

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    field_validator,
    model_validator,
)

from routing import Mode, Point, Preference, Weights
from routing.model.query import DEFAULT_TRANSFERS, MAX_TRANSFERS, WALKING_SPEED

Json = dict[str, Any]
_CLOCK = re.compile(r"\d\d?:\d\d(:\d\d)?")
_COORDINATES = re.compile(r"\s*(?:geo:)?([-+]?\d+\.\d+)\s*,\s*([-+]?\d+\.\d+)\s*")


class QueryError(Exception):
    def __init__(self, code: str, message: str, **details: Any) -> None:
        super().__init__(message)
        self.code, self.details = code, details

    def to_json(self) -> Json:
        return {"code": self.code, "message": str(self), **self.details}


def _point_or_name(value: Any) -> Any:
    if isinstance(value, str):
        if not (written := _COORDINATES.fullmatch(value)):
            return value
        value = written.groups()
    try:
        point = Point(
            *map(float, (value["lat"], value["lon"]) if isinstance(value, dict) else value)
        )
    except (KeyError, TypeError, ValueError, OverflowError):
        raise ValueError('expected a name, "id:X" or "LAT,LON"') from None
    if not (abs(point.lat) <= 90 and abs(point.lon) <= 180):
        raise ValueError("the latitude comes first, from -90 to 90, and then the longitude")
    return point


def _clock_or_moment(value: Any) -> Any:
    try:
        if _CLOCK.fullmatch(value):
            return time(*map(int, value.split(":")))  # type: ignore[arg-type]
        return datetime.fromisoformat(value)
    except (TypeError, ValueError):
        raise ValueError(f"{value!r} is not a time such as 08:00 or 2026-01-07T08:00") from None


def _listed(value: Any) -> Any:
    return re.findall(r"[^\s,]+", value) if isinstance(value, str) else value


End = Annotated[str | Point, BeforeValidator(_point_or_name)]
When = Annotated[datetime | time, BeforeValidator(_clock_or_moment)]


class _Strict(BaseModel):
    model_config = ConfigDict(extra="forbid")


class StopsQuery(_Strict):
    text: str


class _Preferring(_Strict):
    prefer: Preference | None = None
    weights: dict[str, float] | None = None

    @property
    def preference(self) -> Preference | Weights:
        if self.weights is None:
            return self.prefer or Preference.BALANCED
        return Weights(**self.weights)

    @field_validator("weights", mode="before")
    @classmethod
    def _from_text(cls, value: Any) -> Any:
        pairs = r"(\w+)\"?\s*[=:]\s*([^\s,}]+)"
        if isinstance(value, str) and re.sub(pairs, "", value).strip(' ,{}"'):
            raise ValueError("write them as time=5,fare=3,distance=2")
        return dict(re.findall(pairs, value)) if isinstance(value, str) else value

    @model_validator(mode="after")
    def _weights_are_usable(self) -> Self:
        if self.weights is None:
            return self
        criteria = [field.name for field in fields(Weights)]
        if self.prefer:
            raise ValueError("give prefer or weights, not both")
        if unknown := [name for name in self.weights if name not in criteria]:
            raise ValueError(f"{unknown[0]!r} is none of {', '.join(criteria)}")
        _ = self.preference
        return self


class PlanQuery(_Preferring):
    origin: End = Field(alias="from")
    destination: End = Field(alias="to")
    max_transfers: int = Field(DEFAULT_TRANSFERS, ge=0, le=MAX_TRANSFERS)
    depart_at: When | None = None
    arrive_by: When | None = None
    last: bool = False
    via: str | None = None
    modes: Annotated[list[Mode], BeforeValidator(_listed)] = Field(default_factory=list(Mode).copy)
    avoid_lines: list[str] = Field(default_factory=list)
    walk_only: bool = False
    step_free: bool = False
    max_walk_metres: int | None = Field(None, le=100_000)
    walking_speed: float = WALKING_SPEED
    alternatives: bool = False

    @model_validator(mode="after")
    def _one_time(self) -> Self:
        if self.arrive_by is not None and (self.depart_at is not None or self.last):
            raise ValueError("arrive_by goes with neither depart_at nor last")
        return self


Model = TypeVar("Model", bound=_Strict)


def parsed(model: type[Model], query: Json) -> Model:
    try:
        return model.model_validate(
            {key: value for key, value in query.items() if value is not None}
        )
    except ValidationError as error:
        problem = error.errors()[0]
        message = problem["msg"].removeprefix("Value error, ")
        raise QueryError("bad_query", ": ".join([*map(str, problem["loc"][:1]), message])) from None


def preference_from(prefer: str | None, weights: str | None) -> Preference | Weights:
    return parsed(_Preferring, {"prefer": prefer, "weights": weights}).preference
