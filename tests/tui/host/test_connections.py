"""Several at one shift: their roles, the log, and those who are slow or talk nonsense."""

import json
import os
import select
import socket
from pathlib import Path
from random import Random

import pytest

from machines.scenarios.replay import replay
from machines.views import enquiries
from stations import InputError
from tests.support.hosts import (
    PATIENCE,
    connect,
    eventually,
    hosted,
    kill,
    look,
    resume,
    send,
    tell,
)
from tui.host import peer, server
from tui.host.shift_settings import ROLES, user_name
from tui.host.updates import applied
from tui.host.wire import LONGEST_REQUEST, Address, encode

ME = user_name(os.geteuid())
LOWEST_ROLE = {
    "observer": ("state", "expect A is stop", "why span raise"),
    "operator": ("1 reverse", "LEVER 2 reverse", "auto off", "wait 1s", "refused span raise"),
    "instructor": (
        *("train T from mainland", " Train T hold", "vessel V from north", "traffic on"),
        *("fail 1", "repair 1", "occupy TB", "vacate TB", "reset"),
    ),
}


@pytest.mark.parametrize("role", ROLES)
def test_a_role_may_do_its_own_work_and_no_more(role):
    folder = hosted()
    with connect(role=role) as client:
        for needed, commands in LOWEST_ROLE.items():
            for command in commands:
                before, reply = folder.recording.read_text(), send(client, command)
                if ROLES.index(role) >= ROLES.index(needed):
                    assert reply["ok"], (command, reply)
                else:
                    assert reply["error"] == "refused" and f"for an {needed}" in reply["reason"]
                    assert folder.recording.read_text() == before
        assert client.request({"op": "ask", "about": "holds", "subject": "1"})["ok"]
        for message in ({"op": "pace", "speed": 2}, {"op": "stop"}):
            assert client.request(message)["ok"] == (role != "observer")


def test_the_log_says_who_did_what_and_so_does_the_recording():
    folder = hosted()
    with connect(role="operator", name="Åsa") as asa, connect(role="instructor") as teacher:
        send(asa, "1 reverse")
        send(teacher, "fail 2")
        send(asa, "span raise")
    expected = [f"{ME} (Åsa)> 1 reverse", f"{ME} (instructor)> fail 2", f"{ME} (Åsa)> span raise"]
    assert [event[3] for event in look()[1] if event[1] == "command"] == expected
    log = replay(folder.recording).shift.log
    assert [event.text for event in log if event.kind == "command"] == expected


@pytest.mark.parametrize("name", ["x> A clear", "a\nb", "\x1b[31m", "n" * 31])
def test_a_name_cannot_pass_for_a_line_of_the_log(name):
    hosted()
    with pytest.raises(InputError, match="a person's name"):
        connect(name=name)


class Watcher:
    """Keeps a view and a log, as a console does."""

    def __init__(self, client):
        self.client, self.view, self.log, self.snapshots = client, {}, [], 0
        self.read()

    def read(self):
        update = self.client.receive()
        self.view = applied(self.view, update)
        self.log = ([] if update["snapshot"] else self.log) + update["events"]
        self.snapshots += update["snapshot"]

    def read_until(self, text):
        while not any(text in event[3] for event in self.log[-20:]):
            self.read()


@pytest.fixture
def chatty(monkeypatch):
    """A thousand commands would otherwise wait for the disk a thousand times."""
    monkeypatch.setattr(os, "fsync", lambda handle: None)


def chatter(client, watcher=None):
    """Far more news than a socket holds."""
    for _ in range(1000):
        assert send(client, "span raise")["error"] == "refused"
        if watcher:
            watcher.read()  # the glance
            watcher.read()


def test_a_slow_client_holds_nobody_up_and_is_given_a_fresh_picture(chatty):
    hosted()
    with connect(watch="log") as one, connect(watch="log") as other, connect() as client:
        slow, quick = Watcher(one), Watcher(other)
        chatter(client, quick)
        send(client, "1 reverse")
        for watcher in (quick, slow):
            watcher.read_until("> 1 reverse")
        quick.read()
        assert (quick.view, quick.log) == (slow.view, slow.log) == look()
    assert (quick.snapshots, slow.snapshots) == (1, 2)


def test_a_long_snapshot_is_not_taken_for_falling_behind(chatty):
    hosted()
    with connect() as client:
        chatter(client)
        chatter(client)
        with connect(watch="log") as late:
            send(client, "1 reverse")
            watcher = Watcher(late)
            watcher.read_until("> 1 reverse")
    assert watcher.snapshots == 1


def test_a_client_that_never_reads_is_dropped(chatty, monkeypatch):
    monkeypatch.setattr(peer, "_PATIENCE", 0.1)
    hosted()
    with connect(watch="console") as frozen, connect() as client:
        assert look()[0]["shift"]["present"] == [[ME, "instructor"]]
        chatter(client)
        eventually(lambda: look()[0]["shift"]["present"] == [])
        with pytest.raises(InputError, match="has gone"):
            while True:
                frozen.receive()


def test_a_long_wait_lets_others_in_and_a_pause_cuts_it_short():
    folder = hosted(traffic=True)
    with Address.of("day").connect(PATIENCE) as waiter, connect() as client:
        waiter.sendall(encode({"op": "command", "text": "wait 9000h", "id": 1}))
        eventually(lambda: send(client, "state")["time"] > 0)
        send(client, "auto on")
        assert not select.select([waiter], [], [], 0)[0]
        client.require({"op": "pace", "paused": True})
        assert "cut short" in json.loads(waiter.makefile().readline())["reason"]
    before = look()
    kill(folder)
    resume(folder)
    assert look() == before


NONSENSE = [
    *(b"", b"hello", b"\xff\xfe\x00", b"[]", b"null", b"{}", b'{"op": ', b"[" * 30000, b"9" * 9000),
    *(b'{"op": ["command"]}', b'{"op": "command"}', b'{"op": "command", "text": 1}'),
    *(b'{"op": "command", "text": "\\ud800 \\u0000"}', b'{"op": "command", "text": "wait"}'),
    *(b'{"op": "pace", "speed": NaN}', b'{"op": "pace", "speed": 1e999}'),
    *(b'{"op": "pace", "paused": "no"}', b'{"op": "hello", "role": {"a": 1}}'),
    *(b'{"op": "ask", "about": "weather", "subject": ""}', b'{"op": "ask", "about": "holds"}'),
    b'{"op": "hello", "name": 7}',
    *(b'{"op": "allow", "user": "x", "role": "king"}', b'{"op": "allow"}'),
    encode({"op": "command", "text": "1 reverse" + " " * 3000}).strip(),
    encode({"op": "command", "text": "1 reverse", "more": "x" * LONGEST_REQUEST}).strip(),
    b"x" * 5_000_000,
]


def test_each_malformed_or_oversized_message_gets_one_error():
    folder = hosted()
    before = folder.recording.read_bytes()
    with Address.of("day").connect(PATIENCE) as connection, connection.makefile() as replies:
        for line in NONSENSE:
            connection.sendall(line + b"\n")
            reply = json.loads(replies.readline())
            assert reply["error"] == "invalid" and reply["reason"].isprintable(), line[:80]
        assert str(LONGEST_REQUEST) in reply["reason"]
        # A line that is never finished is never carried out.
        connection.sendall(b'{"op": "ping", "id": 7}\n{"op": "command", "text": "1 reverse"}')
        connection.shutdown(socket.SHUT_WR)
        assert [json.loads(line) for line in replies] == [{"ok": True, "id": 7}]
    assert tell("expect 1 is normal") and folder.recording.read_bytes() == before


def test_odd_commands_neither_stop_the_host_nor_spoil_the_recording():
    folder, random = hosted(), Random(6)
    odd = [
        "#",
        "by:",
        "'",
        '"',
        "\\",
        "- x",
        "a:",
        "\u200b",
        "\u2028",
        "e\u0301",
        "[b]",
        "\x1b",
        "ß",
    ]
    odd += ["*a", "&", "null", "1e999", "-1", "0", "nan", "9" * 400, "٣", "\ud800", "A", "T", "1"]
    shapes = [
        "train {} from mainland",
        "train X{} from falsterbo length {}m",
        "vessel {} from north",
    ]
    shapes += [
        "train Y from mainland speed {}km/h",
        "train {} remove",
        "lever {} {}",
        "route {} {}",
    ]
    shapes += ["refused {} {}", "wait {}s", "collar {} on", "fail {} {}", "expect {} is {}", "{}{}"]
    with connect() as client:
        for _ in range(600):
            text = random.choice(shapes).format(*random.choices(odd, k=2))
            send(client, text)
            client.request({"op": "ask", "about": "completions", "subject": text})
    before = look()
    kill(folder)
    resume(folder)
    assert look() == before and before[0]["trains"]


def test_a_question_that_goes_wrong_does_not_stop_the_shift(monkeypatch):
    monkeypatch.setitem(enquiries.ENQUIRIES, "holds", lambda shift, subject: 1 / 0)
    folder = hosted()
    with connect(role="observer") as client:
        assert client.request({"op": "ask", "about": "holds", "subject": "1"})["error"] == "failed"
    tell("1 reverse")
    assert "ZeroDivisionError" in folder.errors.read_text()
    folder.errors.unlink()


def test_a_host_of_another_version_is_named_as_such(monkeypatch):
    monkeypatch.setattr(server, "PROTOCOL", 0)
    hosted()
    with pytest.raises(InputError, match=r"another version.*shift resume"):
        connect()


@pytest.mark.skipif(not Path("/proc/net/unix").exists(), reason="needs Linux's /proc")
def test_every_socket_of_a_host_is_a_unix_socket():
    folder = hosted()
    with connect(watch="console"):
        links = [os.readlink(each) for each in Path(f"/proc/{folder.pid()}/fd").iterdir()]
        unix = {line.split()[6] for line in Path("/proc/net/unix").read_text().splitlines()}
    sockets = {link[8:-1] for link in links if link.startswith("socket:")}
    assert sockets and sockets <= unix
