"""What every command takes from its surroundings: `.env` and the data folder. Quick to import."""

import io
import os
from pathlib import Path

from platformdirs import user_data_path


class SettingsError(Exception):
    """One line that says which setting is wrong and what to do."""


def data_folder() -> Path:
    if folder := os.environ.get("HUANCHENG_DATA_DIR", "").strip():
        return Path(folder).expanduser()
    return user_data_path("huancheng", appauthor=False)


def load_env_file(path: Path = Path(".env")) -> None:
    """Fills the environment, where feeds' keys are looked up too. What is set there wins."""
    if not path.is_file():
        return
    for name, value in _read(path).items():
        try:
            if value and not os.environ.get(name):
                os.environ[name] = value
        except ValueError:
            raise SettingsError(
                f"{path}: {name} has a character that this locale cannot hold; set PYTHONUTF8=1."
            ) from None


def _read(path: Path) -> dict[str, str]:
    from dotenv.parser import parse_stream

    from networks.errors import NetworkError
    from networks.text import decode

    try:
        text = decode(path.read_bytes(), name=str(path))
    except (OSError, NetworkError) as error:
        raise SettingsError(f"Cannot read {path}; save it as UTF-8. ({error})") from None
    values = {}
    for entry in parse_stream(io.StringIO(text.replace("\xa0", " "), newline=None)):
        if entry.error or (entry.key and entry.value is None):
            source = entry.original.string  # not quoted: it may be a secret
            line = entry.original.line + source[: -len(source.lstrip())].count("\n")
            raise SettingsError(f"{path}, line {line}: write each setting as NAME=value.")
        if entry.key and entry.value is not None:
            values[entry.key] = entry.value.strip().strip("“”‘’")
    return values
