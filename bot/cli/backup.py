"""`huancheng backup`."""

from pathlib import Path
from typing import Annotated

import typer

from bot.cli.options import fail


def backup(
    file: Annotated[Path, typer.Argument(help="The backup file.")],
    restore: Annotated[
        bool, typer.Option("--restore", help="Copy the file into an empty database instead.")
    ] = False,
) -> None:
    """Copy riders' stored data to a file, while the bot runs."""
    from bot.settings import load_settings
    from bot.storage import StorageError
    from bot.storage import backup as backups

    url = load_settings().database
    try:
        count = backups.restore(file, url) if restore else backups.back_up(url, file)
    except StorageError as error:
        fail(str(error))
    typer.echo(f"Copied {count} records {'from' if restore else 'to'} {file}.")
