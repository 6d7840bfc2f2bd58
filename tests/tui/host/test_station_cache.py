import pytest

from stations import InputError
from stations.catalogue import TEMPLATE
from stations.reading import station as reader
from tests.support.plants import library, work
from tui.host import station_cache
from tui.host.station_cache import open_station


@pytest.fixture
def reads(monkeypatch):
    """The names of the stations that were really read."""
    found, parse = [], reader.parse_station
    monkeypatch.setattr(reader, "parse_station", lambda *a: found.append(a[2]) or parse(*a))
    return found


def entries(home):
    return sorted((home / "cache" / "leverframe" / "stations").iterdir())


@pytest.mark.parametrize("name", ["malmo", "falsterbo"])
def test_a_cached_station_runs_as_one_that_was_read(name, reads):
    def log(station):
        return work(station, "traffic on; auto on").execute("wait 15m").events

    open_station(name)
    cached = open_station(name)
    assert reads == [name]
    assert log(cached) == log(library(name)) != []


def test_a_change_to_the_file_its_timetable_or_the_code_is_seen(tmp_path, reads, monkeypatch):
    path, rows = tmp_path / "loop.yaml", tmp_path / "t.csv"
    path.write_text(TEMPLATE.read_text().partition("timetable:")[0] + "timetable: t.csv\n")
    rows.write_text("at,train,from\n9:00,Up,east\n")
    open_station(path)
    rows.write_text("at,train,from\n9:00,Dn,west\n")
    assert open_station(path).options.timetable[0].name == "Dn"
    path.write_text(path.read_text().replace("A passing", "Another"))
    assert open_station(path).title == open_station(path).title == "Another loop"
    monkeypatch.setattr(station_cache, "_code", lambda: "newer")
    open_station(path)
    assert len(reads) == 4
    rows.unlink()
    with pytest.raises(InputError, match="no file"):
        open_station(path)


@pytest.mark.parametrize(
    "damage",
    [
        lambda entry: entry.write_bytes(b""),
        lambda entry: entry.write_bytes(entry.read_bytes().replace(b"gates\x94", b"gatez\x94")),
        lambda entry: entry.chmod(0o666),
        lambda entry: (entry.unlink(), entry.parent.rmdir(), entry.parent.touch()),
    ],
)
def test_a_damaged_cache_does_no_harm(damage, reads, private_home):
    open_station("wayside")
    damage(*entries(private_home))
    assert (open_station("wayside").name, len(reads)) == ("wayside", 2)


def test_a_long_line_is_cached_and_few_entries_are_kept(reads, private_home, monkeypatch):
    monkeypatch.setattr(station_cache, "_MOST_KEPT", 2)
    text = "format: 1\ndrawing: |\n  w " + "-|" * 2000 + "- e\n"
    for name in "abc":
        station_cache.held_station(text, "long.yaml", name)
    assert len(entries(private_home)) == 2


def test_a_text_that_a_recording_holds_shares_the_entry_of_its_file(reads):
    text = open_station("malmo").source
    assert station_cache.held_station(text, "day.yaml", "malmo").path == "day.yaml"
    assert open_station("malmo").path == library("malmo").path
    assert reads == ["malmo"]
    station_cache.held_station(text + "# edited\n", "day.yaml", "malmo")
    assert len(reads) == 2


def test_the_same_text_in_another_folder_has_its_own_timetable(tmp_path):
    text = TEMPLATE.read_text().partition("timetable:")[0] + "timetable: t.csv\n"
    for train in ("Up", "Dn"):
        (folder := tmp_path / train).mkdir()
        (folder / "loop.yaml").write_text(text)
        (folder / "t.csv").write_text(f"at,train,from\n9:00,{train},east\n")
        assert open_station(folder / "loop.yaml").options.timetable[0].name == train
