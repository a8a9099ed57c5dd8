"""Queries and answers for programs: the command line's JSON and CSV."""

from bot.batch.journeys import Planner
from bot.batch.lines import answer_lines, write_json
from bot.batch.places import answer_stops, label
from bot.batch.queries import QueryError, preference_from
from bot.batch.tables import write_table

__all__ = [
    "Planner",
    "QueryError",
    "answer_lines",
    "answer_stops",
    "label",
    "preference_from",
    "write_json",
    "write_table",
]
