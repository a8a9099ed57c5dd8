"""`huancheng serve`."""

import signal

from bot.cli.options import NetworkOption, fail


def serve(network: NetworkOption = None) -> None:
    """Run the Telegram bot. Its settings are listed in .env.example."""
    if hasattr(signal, "SIGHUP"):  # a reload just after the start must not end the process
        signal.signal(signal.SIGHUP, signal.SIG_IGN)

    from bot.settings import load_settings

    settings = load_settings()
    if problem := settings.token_problem():
        fail(problem)

    from bot.service.process import run_process

    if problem := run_process(settings.model_copy(update={"network": network or settings.network})):
        fail(problem)
