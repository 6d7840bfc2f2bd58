"""A terminal may vanish, freeze, or send bytes that are not text. Textual expects none of it."""

from __future__ import annotations

import asyncio
import os
import select
import signal
import termios
import threading
from codecs import getincrementaldecoder
from contextlib import suppress
from typing import Any, TextIO

from textual._xterm_parser import XTermParser
from textual.drivers.linux_driver import LinuxDriver

_GRACE = 3.0  # seconds to leave in good order
_TICK = 0.1
# Undoes what Textual sets: the keyboard and paste modes, reports, wrapping, screen and cursor.
_RESTORE = b"\x1b[0m\x1b[<u\x1b[?2004l\x1b[?1004l\x1b[?2048l\x1b[?7h\x1b[?1049l\x1b[?25h"


class _Forgiving:
    """Textual's writer dies of a failed write, and the app then hangs on its full queue."""

    def __init__(self, file: TextIO) -> None:
        self._file, self.fileno = file, file.fileno

    def write(self, text: str) -> None:
        with suppress(OSError):
            self._file.write(text)

    def flush(self) -> None:
        with suppress(OSError):
            self._file.flush()


class HardyDriver(LinuxDriver):
    _file: Any
    _leaving = False

    def start_application_mode(self) -> None:
        self._event_loop = asyncio.get_running_loop()
        if not isinstance(self._file, _Forgiving):
            self._file = _Forgiving(self._file)
        # Not through the event loop, which a frozen terminal blocks.
        for each in (signal.SIGTERM, signal.SIGHUP, signal.SIGINT):
            signal.signal(each, lambda number, _: self._leave(number))
        super().start_application_mode()  # type: ignore[no-untyped-call]

    def _leave(self, cause: int) -> None:
        if self._leaving:
            return
        self._leaving, status = True, 128 + cause
        with suppress(RuntimeError):  # The loop has closed already.
            self._event_loop.call_soon_threadsafe(self._app.exit, None, status)
        last_resort = threading.Timer(_GRACE, self._abandon, [status])
        last_resort.daemon = True
        last_resort.start()

    def _abandon(self, status: int) -> None:
        with suppress(OSError):  # Opened afresh so as not to block, should it be frozen.
            flags = os.O_WRONLY | os.O_NONBLOCK | os.O_NOCTTY
            os.write(os.open(os.ttyname(self.fileno), flags), _RESTORE)
        with suppress(termios.error):
            if self.attrs_before:
                termios.tcsetattr(self.fileno, termios.TCSANOW, self.attrs_before)
        os._exit(status)

    def run_input_thread(self) -> None:
        parser, decoder = XTermParser(), getincrementaldecoder("utf-8")("ignore")
        while not self.exit_event.is_set():
            text = ""
            if select.select([self.fileno], [], [], _TICK)[0]:
                if not (data := self._read()):
                    return self._leave(signal.SIGHUP)
                text = decoder.decode(data)
            try:
                events = [*(parser.feed(text) if text else ()), *parser.tick()]
            except Exception:  # Noise on the line can look like an escape sequence.
                parser, events = XTermParser(), []
            for event in events:
                self.process_message(event)
        return None

    def _read(self) -> bytes:
        try:
            return os.read(self.fileno, 4096)
        except OSError:
            return b""
