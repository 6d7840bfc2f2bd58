"""A class takes the first lesson through a real sshd, on links that are cut at random."""

import json
import os
import re
import shlex
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from random import Random

from tests.support.command import LEVERFRAME, leverframe
from tests.support.hosts import PATIENCE, eventually
from tui.training.exercise_folder import in_hand

# What a screen shows, and what a trainee then types. None of it does harm if it is typed twice.
STEPS = {
    "PASSED": "",
    "Well done": "\r",
    "Enter begin": "\r",
    "Nothing to do but wait": "n",
    "Task 2 of 3": ":lever 6 clear\r",
    "Task 1 of 3": ":lever 1 reverse\r",
}
_AGAIN = 10  # seconds after which a key is taken to have been lost
_LONGEST = 3 * PATIENCE


def _step(text):
    return next((shown for shown in STEPS if shown in text), None)


class Trainee:
    def __init__(self, server, name, cuts, seated):
        self.server, self.name, self.random, self.seated = server, name, Random(name), seated
        self.cuts_left, self.tasks_seen = cuts, []

    def take_the_lesson(self):
        try:
            while not self._log_in():
                eventually(lambda: not any(each.attached for _, each in in_hand(self.name)))
        except BaseException:
            if self.seated:
                self.seated.abort()
            raise

    def _log_in(self):
        """True if the lesson has been passed, and False if the link was cut."""
        with self.server.terminal(self.name, "sh") as (term, _):
            self._wait(term, lambda text: f"Learn, {self.name}" in text and "q quit" in text)
            if "✓" in term.text and "Carry on" not in term.text:
                return True
            os.write(term.fd, b"a")
            while (step := self._wait(term, _step)) != "PASSED":
                self.tasks_seen += map(int, re.findall(r"Task (\d) of", term.text))
                if self.tasks_seen and self.seated:
                    self.seated.wait(_LONGEST)
                    self.seated = None
                os.write(term.fd, STEPS[step].encode())
                cut = self.tasks_seen and self.cuts_left and self.random.random() < 0.6
                if cut or (self.cuts_left and step == "Well done"):
                    self.cuts_left -= 1
                    time.sleep(self.random.uniform(0, 0.1))
                    return False
                self._wait(term, lambda text, was=step: _step(text) != was, _AGAIN)
            return True

    def _wait(self, term, test, seconds=None):
        limit = time.monotonic() + (seconds or _LONGEST)
        while not (found := test(term.text)) and time.monotonic() < limit:
            term.read(0.2)
            term.settle(0.05)
        assert found or seconds, term.text
        return found


def hold_class(server, count, cuts, when_all_are_seated=lambda: None):
    """Asserts that everyone passes, that no task is taken twice, and that each has one result."""
    names = [f"Trainee-{number:02}" for number in range(1, count + 1)]
    for name in names:
        server.enrol(name)
    server.authorise("teacher")
    assert leverframe("class", "assign", "lesson", "1").returncode == 0
    watched = threading.Event()

    def all_are_seated():
        listed = json.loads(leverframe("class", "--json").stdout)
        assert [(e["trainee"], e["attached"], e["task"]) for e in listed] == [
            (name, True, 1) for name in names
        ]
        desk.type("", until=f"{count} at work")
        desk.type("\r", until="Watching Trainee-")
        when_all_are_seated()
        watched.set()

    seated = threading.Barrier(count, all_are_seated)
    trainees = [Trainee(server, name, cuts, seated) for name in names]
    with (
        server.terminal("teacher", shlex.quote(LEVERFRAME), "class") as (desk, _),
        ThreadPoolExecutor(count) as pool,
    ):
        working = [pool.submit(each.take_the_lesson) for each in trainees]
        while not all(each.done() for each in working):
            desk.read(0.2) if watched.is_set() else time.sleep(0.2)
        for each in working:
            each.result()
        desk.type("", until="THE LESSON IS OVER")
    assert all(each.tasks_seen == sorted(each.tasks_seen) for each in trainees)
    assert not any(each.cuts_left == cuts for each in trainees)
    results = json.loads(leverframe("results", "--json").stdout)
    assert sorted((each["trainee"], each["passed"]) for each in results) == [
        (name, True) for name in names
    ]
    assert leverframe("replay", *(each["recording"] for each in results)).returncode == 0
    return sum(cuts - each.cuts_left for each in trainees)
