"""A figure beside its target."""

import time
from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeVar

Item = TypeVar("Item")


class Row(NamedTuple):
    what: str
    figure: float
    unit: str
    target: float
    detail: str = ""
    at_least: bool = False

    @property
    def met(self) -> bool:
        return self.figure >= self.target if self.at_least else self.figure <= self.target

    def __str__(self) -> str:
        figure = f"{self.figure:.3g} {self.unit}"
        target = f"{'≥' if self.at_least else '≤'} {self.target:g}"
        return (
            f"{self.what:<38}{figure:<12}{target:<8}{'' if self.met else 'MISSED':<8}{self.detail}"
        )


def milliseconds_each(work: Callable[[Item], object], items: Iterable[Item]) -> list[float]:
    timings = []
    for item in items:
        began = time.perf_counter()
        work(item)
        timings.append(1000 * (time.perf_counter() - began))
    return timings
