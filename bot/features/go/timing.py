"""A stage with its times as they now stand."""

from datetime import datetime, timedelta
from typing import NamedTuple

from bot.features.go.guide import Stage
from routing import Network
from routing.planning.runs import Run, RunCall, find_run

LONGEST_EXTRA_WALK_SECONDS = 20 * 60  # from further off, they will not be coming on foot


class Timed(NamedTuple):
    """Its run's calls include the rider's slip."""

    stage: Stage
    run: Run

    @property
    def boarding(self) -> RunCall:
        return self.run.calls[self.stage.run.board]

    @property
    def alighting(self) -> RunCall:
        return self.run.calls[self.stage.run.alight]

    @property
    def ridden(self) -> tuple[RunCall, ...]:
        return self.run.calls[self.stage.run.board : self.stage.run.alight + 1]

    @property
    def walk_seconds(self) -> int:
        extra = self.stage.extra_walk_seconds
        return self.stage.walk_seconds + (extra if extra <= LONGEST_EXTRA_WALK_SECONDS else 0)

    @property
    def leave_at(self) -> datetime:
        """For a line that runs by headway, the usual wait is part of the way."""
        return self.boarding.departure - timedelta(
            seconds=self.walk_seconds + (self.stage.headway or 0) // 2
        )

    def passed_by(self, time: datetime) -> int:
        """The position of the last call that the vehicle has left, from the boarding one on."""
        board, calls = self.stage.run.board, self.run.calls
        return max(
            at for at in range(board, len(calls)) if at == board or calls[at].departure <= time
        )


def timed_stage(network: Network, stage: Stage) -> Timed | None:
    """None if its run is cancelled, or no longer in the timetable."""
    if stage.is_earlier:
        network = network.scheduled or network
    if (run := find_run(network, stage.run)) is None:
        return None
    if run.is_live:
        stage.slip_seconds = 0  # the vehicle's own times are better than ours
    return _later(Timed(stage, run), stage.slip_seconds)


def cancelled_run(network: Network, stage: Stage) -> Run | None:
    """As the timetable has it, if live data has cancelled it."""
    is_gone = network.scheduled and timed_stage(network, stage) is None
    return find_run(network.scheduled, stage.run) if is_gone and network.scheduled else None


def slip(timed: Timed, behind: timedelta) -> Timed:
    """Notes that the rider is this much further behind the network's times."""
    timed.stage.slip_seconds += round(behind.total_seconds())
    return _later(timed, round(behind.total_seconds()))


def _later(timed: Timed, seconds: int) -> Timed:
    later = timedelta(seconds=seconds)
    calls = timed.run.calls
    if seconds:
        calls = tuple(
            call._replace(arrival=call.arrival + later, departure=call.departure + later)
            for call in calls
        )
    timed.stage.arrival = calls[timed.stage.run.alight].arrival
    return Timed(timed.stage, timed.run._replace(calls=calls))
