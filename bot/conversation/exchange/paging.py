"""Long lists, a page at a time."""

from collections.abc import Callable, Sequence

from bot.conversation.exchange.actions import Action
from bot.conversation.exchange.buttons import Choice, Row
from bot.wording import Translator

ROWS_A_PAGE = 36  # even of the longest names, a page is one message


def page_of(
    t: Translator, rows: Sequence[str], page: int, turn_to: Callable[[int], Action]
) -> tuple[Sequence[str], Row]:
    """The rows of a page, and the buttons to its neighbours."""
    pages = max(1, -(-len(rows) // ROWS_A_PAGE))
    page = min(page, pages - 1)
    buttons = []
    if page > 0:
        label = t.plain("‹ Page {page} of {pages}", page=page, pages=pages)
        buttons.append(Choice(label, turn_to(page - 1)))
    if page < pages - 1:
        label = t.plain("Page {page} of {pages} ›", page=page + 2, pages=pages)
        buttons.append(Choice(label, turn_to(page + 1)))
    return rows[page * ROWS_A_PAGE : (page + 1) * ROWS_A_PAGE], buttons
