"""Recordings that hold their log and checkpoints."""

import re
import shutil
from pathlib import Path
from random import Random

import pytest
import yaml

from machines import Shift, replay
from machines.logic.journal import ALARM, Event
from machines.scenarios import recording as recorders
from machines.scenarios.entries import Checkpoint, entry_line, heading
from machines.scenarios.moments import START
from machines.scenarios.recording import LogRecorder
from machines.scenarios.recording_files import part_path
from machines.scenarios.recording_reader import Recording
from machines.scenarios.resuming import convert, resume
from machines.scenarios.scenario import find_scenarios
from machines.scenarios.timeline import DIFFERENCE, Timeline
from stations import InputError
from stations.units import MINUTE
from tests.support.plants import library

FIXTURES = Path(__file__).parents[2] / "fixtures"
SCRIPT = """route A falsterbo; 1 normal; wait 1m; reset; traffic on; auto on; wait 25m; fail 1
    wait 5m; repair 1; acknowledge; wait 50m; collar 1 on; wait 3s"""


class Made:
    """A recording in several files, and what really happened in it."""

    def __init__(self, folder, script=SCRIPT, station="falsterbo", per_file=3):
        self.path, self.log = folder / "night.yaml", []
        self.shift = shift = Shift(library(station), 5)
        recorder = LogRecorder(shift)
        for command in map(str.strip, re.split("[;\n]", script)):
            if command.startswith("wait") and command.endswith("m"):
                for _ in range(int(command[5:-1])):
                    self.log += recorder.advance(shift.now + MINUTE)
            else:
                self.log += recorder.execute(command, "Åsa").events
        texts, count = [heading(shift.station, 5, "Night")], 0
        for entry in recorder.take():
            count += isinstance(entry, Checkpoint)
            if isinstance(entry, Checkpoint) and count % per_file == 0:
                texts.append(heading(shift.station, 5, "Night", len(texts) + 1))
            texts[-1] += entry_line(entry)
        self.parts = [part_path(self.path, number + 1) for number in range(len(texts))]
        for path, text in zip(self.parts, texts, strict=True):
            path.write_text(text, encoding="utf-8")


@pytest.fixture
def made(tmp_path, monkeypatch):
    monkeypatch.setattr(recorders, "SPACING", 40)
    made = Made(tmp_path)
    assert len(made.parts) > 2
    return made


def edit(path, old, new, count=1):
    text = path.read_text(encoding="utf-8")
    assert re.search(old, text)
    path.write_text(re.sub(old, new, text, count=count), encoding="utf-8")


def carry_on(path):
    """Resume as a host does, and write what is owed."""
    resumed = resume(path)
    with resumed.path.open("r+b") as file:
        file.truncate(resumed.size)
        file.seek(resumed.size)
        file.write("".join(map(entry_line, resumed.recorder.take())).encode())
    return resumed


def test_the_log_is_read_as_stored_and_replayed_the_same(made, monkeypatch):
    computed = []
    result = replay(made.path, computed.append)
    assert (result.passed, result.notices, computed) == (True, (), made.log)
    monkeypatch.delattr(Shift, "run_until")
    assert list(Recording(made.path).log()) == made.log


def test_each_file_is_yaml_and_names_its_version(made):
    for number, path in enumerate(made.parts, 1):
        found = yaml.safe_load(path.read_text(encoding="utf-8"))
        assert (found["format"], found["part"]) == (2, number)
        assert re.fullmatch(r"leverframe \d.*", found["made-by"])
    assert find_scenarios(str(made.path.parent)) == [made.path]


def test_a_later_file_stands_alone_and_a_missing_one_is_told_of(made):
    assert replay(made.parts[1]).shift.state() == made.shift.state()
    made.parts[1].unlink()
    result = replay(made.path)
    assert result.passed
    assert "nothing is here from" in result.notices[0]


def test_one_file_holds_it_all_in_any_encoding(made):
    text = "".join(Recording(made.path).single_file())
    for encoding, end in (("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\n")):
        (one := made.path.with_name("one.yaml")).write_text(text, encoding, newline=end)
        assert list(Recording(one).log()) == made.log
        assert (replay(one).passed, replay(one).notices) == (True, ())


def test_resuming_runs_only_what_follows_the_last_checkpoint(made, monkeypatch):
    given, execute = [], Shift.execute
    monkeypatch.setattr(
        Shift, "execute", lambda s, *words: given.append(words) or execute(s, *words)
    )
    resumed = resume(made.path)
    assert given == [("collar 1 on", "Åsa")]
    assert (resumed.notices, resumed.path) == ([], made.parts[-1])
    assert resumed.recorder.shift.save() == made.shift.save()
    assert list(resumed.recorder.shift.log) == list(made.shift.log)


def test_a_recording_cut_anywhere_carries_on(tmp_path, monkeypatch):
    monkeypatch.setattr(recorders, "SPACING", 25)
    script = "vessel V1 from upstream; wait 130s; mw-lower press; wait 2m; acknowledge"
    made, random = Made(tmp_path, script, "demopolis", 99), Random(0)
    whole = made.path.read_bytes()
    start = whole.index(b"\nsteps:\n") + 8
    ends = [found.end() for found in re.finditer(b"\n", whole) if found.end() > start]
    cuts = [*random.sample(ends, 12), *random.sample(range(start, len(whole)), 6)]
    for cut in [*cuts, whole.index(b"  - expect accident")]:
        made.path.write_bytes(whole[:cut] + b"\0" * random.choice((0, 300)))
        assert replay(made.path).passed
        shift = carry_on(made.path).recorder.shift
        stored = Recording(made.path)
        assert list(stored.log()) == list(shift.log) == made.log[: len(shift.log)]
        assert stored.notices == []
        assert replay(stored).passed and replay(stored.scenario()).passed


@pytest.mark.parametrize("damage", [b"7", b"\0" * 40, b"\xff\n\xfe"])
def test_a_damaged_checkpoint_falls_back_to_the_one_before(made, damage):
    marks = Timeline(Recording(made.path)).marks
    for path in made.parts[-2:]:
        lines = path.read_bytes().splitlines(keepends=True)
        damaged = (x[:900] + damage + x[900:] if b"- checkpoint:" in x else x for x in lines)
        path.write_bytes(b"".join(damaged))
    resumed = resume(made.path)
    assert resumed.recorder.shift.save() == made.shift.save()
    assert all("checkpoint is damaged" in notice for notice in resumed.notices)
    assert resumed.notices[0].startswith(f"{made.parts[-2]}:")
    assert replay(made.path).passed
    assert Timeline(Recording(made.path)).marks == marks != []


def test_a_checkpoint_of_a_later_version_is_passed_over(made):
    segment = list(Recording(made.path).segments())[-1]
    later = segment.checkpoint.state.replace(b'"version":1', b'"version":99')
    line = entry_line(segment.checkpoint._replace(state=later))
    edit(made.parts[-1], re.escape(entry_line(segment.checkpoint)), lambda _: line)
    resumed = resume(made.path)
    assert "a later Leverframe wrote it" in resumed.notices[0]
    assert resumed.recorder.shift.save() == made.shift.save()
    timeline = Timeline(Recording(made.path))
    timeline.seek(timeline.end)
    assert "a later Leverframe" in str(timeline.failure)


def test_a_damaged_step_is_an_error_with_its_line(made):
    edit(made.parts[-1], "  - collar 1 on", "  \x01 collar")
    for read in (replay, resume):
        with pytest.raises(InputError, match=r"night\.\d\.yaml:\d+:5: this line is damaged"):
            read(made.path)
    assert list(Recording(made.path).log()) == made.log


def test_replay_names_the_time_and_both_events(made):
    edit(made.path, r'\[4000(, "change", "1")', r"[4100\1")
    failure = replay(made.path).failure
    assert (failure.time, failure.found) == (4000, "'point 1 reverse' at 4s")
    assert failure.expected == "'point 1 reverse' at 4.1s, as recorded"
    assert "4100" in made.path.read_text(encoding="utf-8").split("\n")[failure.place.line - 1]


def test_an_event_too_many_or_too_few_is_a_difference(made):
    text = made.path.read_text(encoding="utf-8")
    last = re.search(r"  - log: .*\n(?=  - checkpoint)", text)[0]
    for changed, side in ((last * 2, "found"), ("", "expected")):
        made.path.write_text(text.replace(last, changed), encoding="utf-8")
        assert getattr(replay(made.path).failure, side).startswith("nothing more until")


def test_trains_that_run_differently_are_found_out_and_carried_on(made):
    for path in made.parts:
        edit(path, r"speed: \d+ ?km/h", "speed: 23km/h", count=0)
    assert "as recorded" in replay(made.path).failure.expected
    assert list(Recording(made.path).log()) == made.log
    carry_on(made.path)
    assert list(Recording(made.path).log()) == made.log
    assert resume(made.path).notices == []


def test_a_tail_that_goes_differently_resumes_with_a_notice(made):
    edit(made.parts[-1], "  - collar 1 on", "  - collar 2 on")
    (notice,) = carry_on(made.path).notices
    assert "> collar 1 on' at" in notice and "> collar 2 on' at" in notice
    assert resume(made.path).notices == []


def test_a_remark_is_in_the_log_but_is_not_compared(made):
    resumed, remark = resume(made.path), Event(made.shift.now, ALARM, "recording", "No room\x85")
    resumed.recorder.remark(remark)
    resumed.recorder.execute("wait 1m")
    resumed.recorder.checkpoint()
    with resumed.path.open("a", encoding="utf-8") as file:
        file.writelines(map(entry_line, resumed.recorder.take()))
    assert remark in Recording(made.path).log()
    assert replay(made.path).passed


def test_a_timeline_opens_without_running_and_seeks_like_a_scenarios(made, monkeypatch):
    ran = Timeline(Recording(made.path).scenario())
    with monkeypatch.context() as patch:
        patch.delattr(Shift, "execute")
        opened = Timeline(Recording(made.path))
    assert (opened.end, opened.marks, opened.moments()) == (ran.end, ran.marks, ran.moments())
    for moment in Random(1).sample(ran.moments(), 12):
        opened.seek(moment)
        ran.seek(moment)
        assert opened.shift.save() == ran.shift.save()
        assert opened.log(moment, 99) == ran.log(moment, 99)
    list(opened.check())
    assert (opened.checked, opened.failure) == (1, None)


def test_a_timeline_marks_a_difference_and_goes_on_from_the_next_checkpoint(made):
    segments = list(Recording(made.path).segments())
    at, event, place, _ = segments[2].log[5]
    edit(Path(place.file), re.escape(entry_line(event)), entry_line(event._replace(text="odd")))
    timeline = Timeline(Recording(made.path))
    timeline.seek(timeline.after(at))
    assert timeline.moment == segments[3].start.moment
    assert timeline.shift.save() == segments[3].checkpoint.data()
    (mark,) = (mark for mark in timeline.marks if mark.kind == DIFFERENCE)
    assert mark.moment == at and "'odd'" in mark.text and event.text in mark.text
    timeline.seek(timeline.before(timeline.moment))
    assert timeline.moment == at
    timeline.seek(timeline.end)
    assert timeline.shift.state() == made.shift.state()


def test_a_shift_can_be_taken_over_at_any_moment(made):
    timeline, path = Timeline(Recording(made.path)), made.path.with_name("taken.yaml")
    for moment in (START, timeline.at(31 * MINUTE + 7), *timeline.moments()[::60]):
        timeline.seek(moment)
        text = heading(timeline.station, 5, "Taken") + "".join(timeline.lines_so_far())
        path.write_text(text, encoding="utf-8")
        assert resume(path).recorder.shift.save() == timeline.shift.save()
        assert replay(path).passed


def test_format_1_is_carried_on_with_its_whole_log(tmp_path):
    old, new, notices, log = FIXTURES / "released/wayside.yaml", tmp_path / "new.yaml", [], []
    new.write_text("".join(convert(old, notices)), encoding="utf-8")
    shift = replay(old, log.append).shift
    assert len(notices) == 1 and "its past was recomputed" in notices[0]
    assert list(Recording(new).log()) == log
    assert replay(new).passed
    assert (resume(new).recorder.shift.save(), resume(new).notices) == (shift.save(), [])


def test_format_1_opens_to_its_end_past_a_step_that_goes_differently(tmp_path):
    old, new, notices = tmp_path / "old.yaml", tmp_path / "new.yaml", []
    end = replay(shutil.copy(FIXTURES / "released/wayside.yaml", old)).shift.now
    edit(old, "steps:\n", "steps:\n  - refused acknowledge\n  - train Ghost hold\n")
    line = old.read_text(encoding="utf-8").split("\n").index("steps:") + 2
    result, timeline = replay(old), Timeline(replay(old).scenario)
    assert (result.failure.place.line, result.shift.now, timeline.end.time) == (line, end, end)
    assert [mark.kind for mark in timeline.marks].count(DIFFERENCE) == 2
    new.write_text("".join(convert(old, notices)), encoding="utf-8")
    assert notices[1].startswith(f"{old}:{line}: ") and "1 later step" in notices[1]
    assert resume(new).recorder.shift.now == end
    assert replay(new).passed
