"""Textual's terminal driver, made to survive a terminal that vanishes, freezes or sends noise.

This is the only module that uses Textual's private names, since it has no public way to do these:

- `LinuxDriver._file` is wrapped. Textual's writer thread dies of a failed write, and the app then
  hangs on its full queue. The wrapper also tells when a frame has gone out.
- `run_input_thread` is replaced, which takes `XTermParser`. Textual's own crashes on one byte that
  is not UTF-8, spins once the terminal has closed, and reads a broken mouse report as keys.
- `Driver._app` is told to exit on a signal. Otherwise SIGTERM leaves the screen unrestored.
- `Driver._mouse` says whether the mouse was asked for. If not, a stray report is dropped.
- `App._driver` is how the app reaches the copy of the screen that `write` keeps.
- `Screen._dirty_widgets` and `_on_timer_update` paint a frame at once. Textual would paint nothing
  until the key in hand had been dealt with.
- `Screen._compositor_refresh` waits while `App._batch_count` holds frames back. Textual would draw
  the first frame and drop it, and then show a part of the screen before the whole.

tests/tui/console/test_terminal_driver.py checks the assumptions about the driver. Those about
`Screen` are checked in test_terminal.py beside it, and in tests/tui/host/test_console.py.
pyproject.toml allows only the versions of Textual on which these have passed.
"""

from __future__ import annotations

import asyncio
import io
import os
import select
import signal
import termios
import threading
import time
from codecs import getincrementaldecoder
from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property
from typing import Any, TextIO

from textual._xterm_parser import XTermParser
from textual.app import App
from textual.drivers.linux_driver import LinuxDriver
from textual.events import MouseEvent
from textual.screen import Screen
from textual.widget import Widget

from tui.console.frame_diff import FrameDiff
from tui.console.input_filter import InputFilter

_GRACE = 3.0  # seconds to leave in good order
_TICK = 0.1
_HANDOVER = 0.002  # seconds; a slow link is not waited for
# Undoes what Textual sets: the keyboard and paste modes, reports, wrapping, screen and cursor.
_RESTORE = (
    b"\x1b[0m\x1b[<u\x1b[?2004l\x1b[?1004l\x1b[?2048l\x1b[?1002l\x1b[?1000l\x1b[?1006l"
    b"\x1b[?1015l\x1b[?1016l\x1b[?7h\x1b[?1049l\x1b[?25h"
)
_PASTE_MARKS = ("\x1b[200~", "\x1b[201~")
# Textual asks to hear of every movement of the mouse. Those with a button down are enough.
_EVERY_MOVE, _DRAGS = "\x1b[?1003", "\x1b[?1002"


class _IgnoresWriteErrors:
    def __init__(self, file: TextIO) -> None:
        self._file, self.fileno = file, file.fileno
        self.flushed = threading.Event()
        self.flushed.set()

    def write(self, text: str) -> None:
        with suppress(OSError):
            self._file.write(text)

    def flush(self) -> None:
        with suppress(OSError):
            self._file.flush()
        self.flushed.set()


def _is_known(sequence: str) -> bool:
    """Whether the parser makes something of a whole escape sequence."""
    return sequence in _PASTE_MARKS or any(True for _ in XTermParser().feed(sequence))


def forget_screen(app: App[None]) -> None:
    """Send the next frame whole, since the terminal may no longer show the last one."""
    if isinstance(app._driver, TerminalDriver):
        app._driver.frame_diff.forget()


def paint_now(screen: Screen[None], widgets: Iterable[Widget]) -> None:
    """Paint what has been refreshed in these widgets."""
    screen._dirty_widgets.update(widgets)
    screen._on_timer_update()


class WholeFramesScreen(Screen[None]):
    def _compositor_refresh(self) -> None:
        if self.app._batch_count:
            self.refresh()
        else:
            super()._compositor_refresh()


class TerminalDriver(LinuxDriver):
    _file: Any
    _leaving = False

    @cached_property
    def frame_diff(self) -> FrameDiff:
        return FrameDiff()

    def write(self, data: str) -> None:
        if data.startswith(_EVERY_MOVE):
            data = data.replace(_EVERY_MOVE, _DRAGS)
        if data := self.frame_diff.reduce(data):
            self._file.flushed.clear()
            super().write(data)

    def flush(self) -> None:
        """Stand aside for the writer thread, which would not run for as long as we are busy."""
        self._file.flushed.wait(_HANDOVER)

    def start_application_mode(self) -> None:
        self._event_loop = asyncio.get_running_loop()
        if isinstance(self._file, io.TextIOWrapper):  # The locale that names UTF-8 may be missing.
            self._file.reconfigure(encoding="utf-8")
        if not isinstance(self._file, _IgnoresWriteErrors):
            self._file = _IgnoresWriteErrors(self._file)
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
        whole = InputFilter(_is_known)
        while not self.exit_event.is_set():
            data = b""
            ready = select.select([self.fileno], [], [], _TICK)[0]
            if ready and not (data := self._read()):
                return self._leave(signal.SIGHUP)
            try:
                text = decoder.decode(whole.feed(data, time.monotonic())) if data else ""
                events = [*(parser.feed(text) if text else ()), *parser.tick()]
            except Exception:  # Noise on the line can look like an escape sequence.
                parser, events = XTermParser(), []
            for event in events:
                if self._mouse or not isinstance(event, MouseEvent):
                    self.process_message(event)
        return None

    def _read(self) -> bytes:
        try:
            return os.read(self.fileno, 4096)
        except OSError:
            return b""
