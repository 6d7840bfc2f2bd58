"""A plain, blocking connection to a host, for commands that ask one thing and leave."""

from __future__ import annotations

import json
from contextlib import suppress
from typing import Any, cast

from stations.model import Station
from tui.host.errors import ShiftError
from tui.host.messages import Request, Response, Welcome
from tui.host.station_cache import held_station
from tui.host.wire import LONGEST_REPLY, Address, encode, require_protocol

_GREETING = 10.0  # seconds


class Client:
    """It says hello as it connects. `welcome` is the host's answer."""

    def __init__(
        self,
        address: Address,
        role: str | None = None,
        name: str | None = None,
        watch: str | None = None,
        confined: bool = False,
    ) -> None:
        self.name, self._socket = address.name, address.connect()
        self._lines = self._socket.makefile("rb")
        try:
            self._socket.settimeout(_GREETING)
            answer = self.require(
                {"op": "hello", "role": role, "name": name, "watch": watch, "confined": confined}
            )
            self.welcome = cast(Welcome, answer)
            require_protocol(self.name, self.welcome)
        except ShiftError:
            self.close()
            raise
        self._socket.settimeout(None)

    def __enter__(self) -> Client:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._lines.close()
        self._socket.close()

    def receive(self) -> dict[str, Any]:
        try:
            line = self._lines.readline(LONGEST_REPLY)
        except TimeoutError:
            raise ShiftError(self.name, "its host does not answer") from None
        except OSError:
            line = b""
        if not line.endswith(b"\n"):
            raise ShiftError(self.name, "its host has gone")
        message: dict[str, Any] = json.loads(line)
        return message

    def request(self, message: Request) -> Response:
        """Any updates that come before the reply are passed over."""
        with suppress(OSError):  # The host may have said why it hung up.
            self._socket.sendall(encode({**message, "id": 1}))
        while "ok" not in (reply := self.receive()):
            if "ended" in reply:
                raise ShiftError(self.name, "it has been stopped")
        reply.pop("id", None)
        return cast(Response, reply)

    def require(self, message: Request) -> Response:
        """Like `request`, but a refusal is raised."""
        reply = self.request(message)
        if not reply["ok"]:
            raise ShiftError(self.name, reply["reason"].rstrip("."))
        return reply


def station_of(
    address: Address, role: str | None = None, name: str | None = None, confined: bool = False
) -> Station:
    """The station as the host has it. Raises if a console in that role would be refused."""
    with Client(address, role, name, confined=confined) as client:
        return held_station(client.welcome["source"], address.name, client.welcome["station"])
