import asyncio

from bot.service.transport.turns import Turns


async def test_what_one_handler_has_begun_gets_on_before_the_next_begins():
    turns, done = Turns(), []

    async def handle(name):
        await turns.wait()
        done.append(f"{name} begun")
        await asyncio.sleep(0)
        done.append(f"{name} sent")

    await asyncio.gather(handle("a"), handle("b"))
    assert done == ["a begun", "a sent", "b begun", "b sent"]


async def test_a_handler_cancelled_in_the_queue_is_no_longer_counted():
    turns = Turns()
    first, second = (asyncio.create_task(turns.wait()) for _ in range(2))
    await asyncio.sleep(0)
    assert turns.waiting == 2
    second.cancel()
    await asyncio.gather(first, second, return_exceptions=True)
    assert turns.waiting == 0
