"""The child process: `SPEC [newer]` in, a JSON [kind, text] a line out, and a full cache left."""

import json
import signal
import sys
from functools import partial

from bot.cities.updating.refreshing import fetch_missing, fetch_newer
from bot.names import NameIndex
from networks.errors import NetworkError
from networks.loading import open_network


def _tell(kind: str, text: str) -> None:
    print(json.dumps([kind, text]), flush=True)


def _main(spec: str, *options: str) -> None:
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))  # so that drafts are cleared away
    progress = partial(_tell, "progress")
    try:
        fetch_missing(spec, progress)
        for problem in fetch_newer(spec, progress) if "newer" in options else ():
            _tell("problem", problem)
        loaded = open_network(spec, progress=progress)
    except NetworkError as error:
        _tell("error", str(error))
    else:
        NameIndex(loaded.network, loaded.cache_folder).prepare()
        _tell("fingerprint", loaded.fingerprint)


if __name__ == "__main__":
    _main(*sys.argv[1:])
