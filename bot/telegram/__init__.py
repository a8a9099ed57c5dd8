"""The Telegram adapter: updates become events, and replies become Bot API calls."""

import os

# The library's opt-in to durations as timedeltas; without it, every 429 comes with a warning.
os.environ["PTB_TIMEDELTA"] = "true"
