import threading

from bot.chat.searches import without_blocking
from routing.network.nonblocking import about_to_block, is_nonblocking


async def test_only_work_that_would_block_leaves_the_loop():
    def thread_of(*, is_slow):
        if is_slow:
            about_to_block()
        return threading.get_ident()

    assert await without_blocking(thread_of, is_slow=False) == threading.get_ident()
    assert await without_blocking(thread_of, is_slow=True) != threading.get_ident()
    assert not is_nonblocking()
