"""Everyday phrases in English, Chinese and Russian."""

from bot.phrases.request import Intent, Request, Spot, Step, When, Wishes
from bot.phrases.spots import read_spot, saved_name
from bot.phrases.understanding import understand

__all__ = [
    "Intent",
    "Request",
    "Spot",
    "Step",
    "When",
    "Wishes",
    "read_spot",
    "saved_name",
    "understand",
]
