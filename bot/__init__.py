"""The Telegram bot and the command line. Nothing here is public Python API."""

__all__: list[str] = []
