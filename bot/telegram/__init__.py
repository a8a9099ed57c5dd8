"""The Telegram adapter: updates become events, and replies become Bot API calls."""
