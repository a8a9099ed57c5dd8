"""What Telegram refuses."""

import html
import re

TAGS = {"b", "strong", "i", "em", "u", "ins", "s", "strike", "del", "span", "tg-spoiler", "a"}
TAGS |= {"tg-emoji", "code", "pre", "blockquote"}
START_PARAMETER = re.compile(r"[A-Za-z0-9_-]{1,64}")


class RefusalError(Exception):
    def __init__(self, description, status=400, **parameters):
        prefix = {400: "Bad Request: ", 403: "Forbidden: "}.get(status, "")
        super().__init__(prefix + description)
        self.status = status
        self.parameters = parameters


def require(condition, description, status=400):
    if not condition:
        raise RefusalError(description, status)


def shown_text(source, parse_mode, limit=4096, *, required=True):
    text = (_parse_html(source) if parse_mode == "HTML" else source).strip()
    require(text or not required, "message text is empty")
    require(len(text.encode("utf-16-le")) // 2 <= limit, "message is too long")
    return text


def _parse_html(source):
    open_tags, text = [], []
    for piece in re.split(r"(<[^<>]*>)", source):
        tag = re.fullmatch(r"<(/?)([^\s>]*)[^>]*>", piece)
        if not tag:
            require("<" not in piece, "can't parse entities: Unclosed start tag")
            text.append(re.sub(r"&(lt|gt|amp|quot|#\w+);", lambda m: html.unescape(m[0]), piece))
        elif tag[1]:
            require(open_tags[-1:] == [tag[2]], "can't parse entities: Unmatched end tag")
            open_tags.pop()
        else:
            require(tag[2] in TAGS, f'can\'t parse entities: Unsupported start tag "{tag[2]}"')
            open_tags.append(tag[2])
    require(not open_tags, "can't parse entities: Can't find end tag")
    return "".join(text)


def check_markup(markup, *, private):
    buttons = [button for row in markup.get("inline_keyboard", ()) for button in row]
    require(len(buttons) <= 100, "reply markup is too long")
    for button in buttons:
        require(button.get("text"), "can't parse inline keyboard button: no text")
        require(len(button) == 2, "text buttons are unallowed in the inline keyboard")
        require(1 <= len(button.get("callback_data", "x").encode()) <= 64, "BUTTON_DATA_INVALID")
        if "url" in button:
            check_link(button["url"], "BUTTON_URL_INVALID")
    asks_location = any(b.get("request_location") for r in markup.get("keyboard", ()) for b in r)
    require(private or not asks_location, "location can be requested in private chats only")


def check_link(url, description):
    require(re.match(r"https?://|tg://", url), description)
    if start := re.search(r"[?&]start(?:group)?=(.*)", url):
        require(START_PARAMETER.fullmatch(start[1]), description)


def check_commands(commands):
    require(len(commands) <= 100, "BOT_COMMANDS_TOO_MUCH")
    for command in commands:
        require(re.fullmatch(r"[a-z0-9_]{1,32}", command["command"]), "BOT_COMMAND_INVALID")
        require(1 <= len(command["description"]) <= 256, "BOT_COMMAND_DESCRIPTION_INVALID")
