"""Real hosts, in the test's private state folder."""

from tests.support.plants import library
from tui.host import launch
from tui.host.client import Client
from tui.host.folder import folders
from tui.host.terms import Terms
from tui.host.wire import Address


def hosted(station="falsterbo", name="day", traffic=False, **terms):
    folder = launch.create(library(station), Terms(**terms), name, traffic=traffic)
    launch.Launch(folder).wait()
    return folder


def connect(name="day", **hello):
    return Client(Address.of(name), **hello)


def send(client, text):
    return client.request({"op": "command", "text": text})


def stop_hosts():
    for folder in folders():
        launch.stop(folder)
