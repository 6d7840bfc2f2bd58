"""A link to a shift in the console's own process."""

from __future__ import annotations

import asyncio
from contextlib import suppress

from tui.host.messages import Request, Response
from tui.host.pacer import Pacer
from tui.link.link import Link


class LocalLink(Link):
    def __init__(self, pacer: Pacer) -> None:
        super().__init__(pacer.shift.station, pacer.wall)
        self.pacer = pacer
        self._disturbed = asyncio.Event()

    async def open(self) -> None:
        self.pacer.update()
        self.receive(self.pacer.snapshot())

    async def follow(self) -> None:
        while True:
            self._disturbed.clear()
            with suppress(TimeoutError):
                async with asyncio.timeout(self.pacer.rest()):
                    await self._disturbed.wait()
                continue
            self.receive(self.pacer.update())

    async def request(self, request: Request) -> Response:
        reply = self.pacer.answer(request)
        self.receive(self.pacer.update())
        self._disturbed.set()
        return reply


class UnrecordedLink(LocalLink):
    """A state folder that is full or read-only is no reason to keep anyone from the levers."""

    def __init__(self, pacer: Pacer, error: OSError) -> None:
        super().__init__(pacer)
        self.why = f"{error.filename}: {error.strerror}"
