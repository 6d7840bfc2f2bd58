"""A plain, blocking connection to a host, for commands that ask one thing and leave."""

from __future__ import annotations

import json
from contextlib import suppress
from typing import Any

from stations.model import Station
from stations.reading.station import parse_station
from tui.host.errors import ShiftError
from tui.host.wire import LONGEST_REPLY, Address, encode, require_protocol

_GREETING = 10.0  # seconds


class Client:
    """`welcome` is the host's answer to `hello`, whose fields these are."""

    def __init__(self, address: Address, **hello: object) -> None:
        self.name, self._socket = address.name, address.connect()
        self._lines = self._socket.makefile("rb")
        try:
            self._socket.settimeout(_GREETING)
            self.welcome = self.insist({"op": "hello", **hello})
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

    def request(self, message: dict[str, Any]) -> dict[str, Any]:
        """Any updates that come before the reply are passed over."""
        with suppress(OSError):  # The host may have said why it hung up.
            self._socket.sendall(encode(message | {"id": 1}))
        while "ok" not in (reply := self.receive()):
            if "ended" in reply:
                raise ShiftError(self.name, "it has been stopped")
        reply.pop("id", None)
        return reply

    def insist(self, message: dict[str, Any]) -> dict[str, Any]:
        reply = self.request(message)
        if not reply["ok"]:
            raise ShiftError(self.name, reply["reason"].rstrip("."))
        return reply


def station_of(address: Address, **hello: object) -> Station:
    """The station as the host has it. Raises if a console with this `hello` would be refused."""
    with Client(address, **hello) as client:
        return parse_station(client.welcome["source"], address.name, client.welcome["station"])
