"""Every version must open the recordings of those before it.

If one of these fails, mend the program. The file was written by a real host and is never edited or
made afresh: people have such files, each with the text of its station as that then was. So a key of
a station file, its default, and a command's meaning must all stay as they are under `format: 1`.
"""

import shutil
from hashlib import sha256
from pathlib import Path

from machines.scenarios.replay import replay
from tests.support.command import leverframe
from tests.support.hosts import kill, look, resume, tell
from tui.host.folder import Folder

KEPT = Path(__file__).parents[2] / "fixtures" / "recordings" / "format-1.yaml"
DIGEST = "346fc1270bd0627ebd7292df97159d25297406f36c0d4ffd48c20cc37bad3b86"
END = (
    "A is stop and B is stop and BD is caution and B-mainland is cancelling and 1 is reverse"
    " and 2 is reverse and barrier-a is down and span is seated and lock is locked and mains is off"
    " and generator is on and F-1 is gone and Ship-1 is gone and T1 is running and Tug is running"
)


def test_the_recording_is_as_it_was_written():
    assert sha256(KEPT.read_bytes()).hexdigest() == DIGEST


def test_it_replays_on_its_own_station_and_not_the_library_s():
    assert leverframe("replay", KEPT).returncode == 0
    shift = replay(KEPT).shift
    assert shift.now == 758_250 and shift.execute(f"expect {END}").ok
    # The library's span takes a minute.
    span = {event.new: event.time for event in shift.log if event.id == "span"}
    assert span["raised"] - span["raising"] == 45_000


def test_it_resumes_with_its_trains_timers_and_log():
    folder = Folder("old")
    folder.path.mkdir(parents=True)
    shutil.copy(KEPT, folder.recording)
    assert "its past was recomputed" in resume(folder, paused=True)[0]
    assert folder.station() == "falsterbo"
    assert tell(f"expect {END}", "old")["time"] == 758.25
    view, log = look("old")
    assert (view["trains"]["T1"]["speed"], view["trains"]["T1"]["signal"]) == (40, "B")
    assert "signals (Åke)> fail mains" in [event[3] for event in log] and "mains" in view["alarms"]
    assert tell("wait until B-mainland is free", "old")["time"] == 815.75
    tell("expect T1 is stopped; route B mainland; wait until T1 is gone", "old")
    assert folder.original.read_bytes() == KEPT.read_bytes()
    assert replay(folder.recording).shift.state()["T1"] == "gone"


def test_a_folder_left_by_0_1_keeps_its_whole_log_and_says_once_that_it_was_recomputed():
    kept, folder = KEPT.parents[1] / "shifts" / "format-1", Folder("evening")
    shutil.copytree(kept, folder.path)
    printed = kept.with_suffix(".log").read_text()
    before = leverframe("shift", "log", "evening")
    assert before.stdout == printed and "recomputed" in before.stderr
    assert "recomputed" in resume(folder)[0]
    assert tell("expect Pick-up-1 is running", "evening")["time"] == 1340
    kill(folder)
    after = leverframe("shift", "log", "evening")
    assert (after.stdout, after.stderr) == (printed, "") and resume(folder) == []
    assert folder.original.read_bytes() == (kept / "recording.yaml").read_bytes()


def test_one_in_which_a_command_now_goes_differently_opens_to_its_end():
    folder = Folder("old")
    folder.path.mkdir(parents=True)
    line = KEPT.read_bytes().count(b"\n") + 1
    folder.recording.write_bytes(KEPT.read_bytes() + b"  - span raise\n  - wait 1.75s\n  - 2 rev")
    torn, _, different, _ = resume(folder, paused=True)
    assert "torn" in torn and f"recording.yaml:{line}:" in different and "span raise" in different
    assert tell("state", "old")["time"] == 760
