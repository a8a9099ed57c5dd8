"""`huancheng check`."""

import typer

from bot.cli.options import NetworkOption, open_named


def check(network: NetworkOption = None) -> None:
    """Load a network, and report what it holds and what was assumed or skipped."""
    from bot.cities import coverage_warning
    from networks.report import counted

    loaded = open_named(network)
    held = loaded.network
    days = "{} to {}".format(*held.coverage) if held.coverage else "no end date"
    lines, stops = counted(len(held.lines), "line"), counted(len(held.stops), "stop")
    size = f"{lines}, {stops} in {counted(len(held.places), 'place')}"
    typer.echo(f"{held.settings.name}: {size}; {held.settings.timezone}; {days}")
    for line in loaded.report.lines():
        typer.echo(line)
    if warning := coverage_warning(held):
        typer.echo(f"Warning: {warning}")
