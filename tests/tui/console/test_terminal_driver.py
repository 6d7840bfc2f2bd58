"""What `terminal_driver` assumes of Textual. Run these before allowing another version."""

import ast
import inspect
import io
import os
import sys
import tomllib
from importlib.metadata import version
from pathlib import Path
from threading import Thread, Timer

import pytest
from textual._xterm_parser import XTermParser
from textual.app import App
from textual.drivers import linux_driver
from textual.drivers.linux_driver import LinuxDriver

from tests.support.console import in_loop
from tui.console import terminal_driver
from tui.console.terminal_driver import TerminalDriver

ROOT = Path(__file__).parents[3]


@pytest.fixture
def keyboard(monkeypatch):
    """A pipe in place of the terminal's input. Gives the end to write to."""
    reading, writing = os.pipe()
    with open(reading) as stdin, open(writing, "wb", buffering=0) as typed:
        monkeypatch.setattr(sys, "__stdin__", stdin)
        yield typed


def test_only_the_tested_version_is_allowed():
    needed = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    assert f"textual=={version('textual')}" in needed


def test_no_other_module_imports_a_private_part_of_textual():
    importers = {
        path.name
        for path in (ROOT / "tui").rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.ImportFrom) and node.module.startswith("textual")
        if "._" in node.module or any(each.name.startswith("_") for each in node.names)
    }
    assert importers == {"terminal_driver.py"}


@in_loop
async def test_the_app_and_its_driver_know_each_other():
    app = App()
    async with app.run_test():
        assert app._driver._app is app


@in_loop
async def test_the_writer_is_given_the_wrapped_file_and_outlives_a_failed_write(
    keyboard, monkeypatch
):
    class Started(Exception):
        pass

    def writer_thread(file):
        raise Started(file)

    class Vanished(io.StringIO):
        def write(self, text):
            raise OSError

    monkeypatch.setattr(sys, "__stderr__", gone := Vanished())
    monkeypatch.setattr(linux_driver, "WriterThread", writer_thread)
    monkeypatch.setattr("signal.signal", lambda *_: None)
    driver = TerminalDriver(App())
    assert driver._file is gone
    with pytest.raises(Started) as started:
        driver.start_application_mode()
    started.value.args[0].write("a frame")


@in_loop
async def test_a_frame_has_gone_out_before_the_app_goes_on(keyboard, monkeypatch):
    monkeypatch.setattr(terminal_driver, "_HANDOVER", 60)
    driver, sent = TerminalDriver(App()), io.StringIO()
    driver._file = terminal_driver._IgnoresWriteErrors(sent)
    driver._writer_thread = writer = linux_driver.WriterThread(driver._file)
    starter = Timer(0.05, writer.start)
    starter.start()
    driver.write("a frame")
    driver.flush()
    found = sent.getvalue()
    starter.join()
    writer.stop()
    assert found == "a frame"


@in_loop
async def test_the_input_thread_runs_our_loop_which_skips_bytes_that_are_not_text(keyboard):
    assert "self._run_input_thread" in inspect.getsource(LinuxDriver.start_application_mode)
    driver, keys = TerminalDriver(App()), []

    def note(event):
        keys.append(event.key)
        if event.key == "up":
            driver.exit_event.set()

    driver.process_message = note
    keyboard.write(b"a\xff\x1b[A")
    thread = Thread(target=driver._run_input_thread, daemon=True)
    thread.start()
    thread.join(30)
    assert keys == ["a", "up"]


def test_the_parser_joins_a_sequence_that_arrives_in_pieces():
    parser = XTermParser()
    assert [event.key for piece in ("\x1b[", "B") for event in parser.feed(piece)] == ["down"]
