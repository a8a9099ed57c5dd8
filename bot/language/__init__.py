"""Reads riders' messages. Each language is a folder here, with its words and its catalogue."""

from bot.language.commands import Command, command_in_words, read_command
from bot.language.mentions import read_place, saved_name
from bot.language.request import (
    Heading,
    Intent,
    Options,
    PlaceMention,
    Request,
    Step,
    Topic,
    When,
)
from bot.language.understanding import prepare, understand

__all__ = [
    "Command",
    "Heading",
    "Intent",
    "Options",
    "PlaceMention",
    "Request",
    "Step",
    "Topic",
    "When",
    "command_in_words",
    "prepare",
    "read_command",
    "read_place",
    "saved_name",
    "understand",
]
