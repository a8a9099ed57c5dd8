import os
import re
from pathlib import Path
from unittest.mock import patch

import pytest

from bot.environment import SettingsError
from bot.settings import PREFIX, Settings, load_settings
from bot.storage.database import parse_url

EXAMPLE = (Path(__file__).parents[2] / ".env.example").read_text(encoding="utf-8")
ENV = "# 苏州公交的机器人设置\nTELEGRAM_BOT_TOKEN=1:abc\nHUANCHENG_NETWORK=苏州公交线路.csv\n"


@pytest.fixture(autouse=True)
def _empty_surroundings(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with patch.dict(os.environ, {"HOME": str(tmp_path)}, clear=True):
        yield


def settings_from(text, encoding="utf-8"):
    Path(".env").write_bytes(text.encode(encoding))
    return load_settings()


def test_the_example_lists_every_setting_and_is_valid_with_all_of_them_on():
    fields = Settings.model_fields.items()
    variables = {field.validation_alias or PREFIX + name.upper() for name, field in fields}
    assert variables <= set(re.findall(r"^#?(\w+)=", EXAMPLE, re.MULTILINE))
    all_on = re.sub(r"^#(?=\w+=)", "", EXAMPLE, flags=re.MULTILINE)
    assert settings_from(all_on.replace("SECRET=", "SECRET=s")).start_time.year == 2013


def test_the_database_is_in_the_data_folder_by_default(tmp_path):
    settings = settings_from("HUANCHENG_DATA_DIR=~/bot\nHUANCHENG_DATABASE_URL=\n")
    assert settings.database == f"sqlite:///{tmp_path}/bot/huancheng.db"


def test_a_data_folder_is_not_read_as_a_url_unless_its_database_was_made_that_way(tmp_path):
    settings = settings_from("HUANCHENG_DATA_DIR=~/a%20b?c")
    assert parse_url(settings.database).database == f"{tmp_path}/a%20b?c/huancheng.db"
    (tmp_path / "a b").touch()
    assert parse_url(settings.database).database == f"{tmp_path}/a b"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "gbk"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_a_file_saved_in_any_way_gives_the_same_settings(encoding, newline):
    settings = settings_from(ENV.replace("\n", newline), encoding)
    assert (settings.secrets(), settings.network) == (["1:abc"], "苏州公交线路.csv")


@pytest.mark.parametrize("written", [" = 1:abc ", '="1:abc"', "=“1:abc”", "=\xa01:abc # mine"])
def test_a_value_may_be_pasted_untidily(written):
    assert settings_from(f"export TELEGRAM_BOT_TOKEN{written}").secrets() == ["1:abc"]


def test_the_environment_wins_and_receives_the_other_variables():
    os.environ["HUANCHENG_NETWORK"] = "york"
    assert settings_from(ENV + "FEED_KEY=a$b\n").network == "york"
    assert os.environ["FEED_KEY"] == "a$b"


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("HUANCHENG_PORT=hidden", "HUANCHENG_PORT: .*integer"),
        ("TELEGRAM_API_URL=hidden", "TELEGRAM_API_URL: .*URL"),
        ("HUANCHENG_WEBHOOK_URL=https://hidden.example", "needs HUANCHENG_WEBHOOK_SECRET"),
        ("\n\n123:hidden", "line 3: write each setting as NAME=value"),
        ("TELEGRAM_BOT_TOKEN: hidden", "line 1"),
    ],
)
def test_a_mistake_is_named_but_not_quoted(line, complaint):
    with pytest.raises(SettingsError, match=complaint) as mistake:
        settings_from(line)
    assert "hidden" not in str(mistake.value)
