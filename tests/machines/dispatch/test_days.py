"""Whole days, and crowds of trains: no accident, and nothing left stuck."""

from random import Random

import pytest

from machines import Shift
from machines.field.traffic import next_run
from machines.logic.journal import REFUSAL
from stations.reading.station import parse_station
from stations.units import DAY, HOUR, MINUTE
from tests.machines.dispatch.yards import TERMINUS, TWO_LOOPS, assert_all_done
from tests.support.chance import Chance
from tests.support.layouts import generated, layout
from tests.support.plants import drawn, library, work

# Malmö's day is among its own tests.
STATIONS = ("falsterbo", "demopolis", "henriksdal", "wayside", "la-coruna", "santiago")


def booked(station):
    """How many trains and vessels its timetable brings in 24 hours."""
    count, start = 0, station.options["start"]
    for service in station.options["timetable"]:
        time = start
        while (run := next_run(service, time)) and run[0] < start + DAY:
            count, time = count + service["engine"], run[0] + 1
    return count


@pytest.mark.parametrize("name", STATIONS)
def test_each_station_finishes_its_day(name):
    shift = work(name, "traffic on; auto on")
    events = shift.advance(DAY - 1)
    assert_all_done(work(shift, "traffic off; wait 1h"), booked(library(name)))
    assert not any(event.kind == REFUSAL for event in events)
    trains = [j for j in shift.field.traffic.punctuality.journeys if j.kind == "train"]
    assert max(journey.delay for journey in trains) < 5 * MINUTE


def crowd(station, seed, trains):
    shift, random = work(station, "auto on"), Random(seed)
    lines = [name for name, ends in shift.field.neighbours.lines.items() if ends]
    for number in range(trains):
        size = random.choice(("", "", "length 15m", "length 150m", "speed 20km/h"))
        work(shift, f"train Z{number} from {random.choice(lines)} {size}")
        work(shift, f"wait {random.choice((1, 1, 20, 60, 200))}s")
    assert_all_done(work(shift, "wait 6h"), trains)


@pytest.mark.parametrize("name", ["wayside", "la-coruna", "santiago", "malmo"])
def test_a_crowd_of_unbooked_trains_all_get_away(name):
    crowd(library(name), 1, 16)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("track", [TWO_LOOPS, TERMINUS], ids=["single-line", "terminus"])
def test_a_crowd_on_a_single_line(track, seed):
    crowd(drawn(track), seed, 12)


@pytest.mark.parametrize("seed", range(4))
def test_a_crowd_on_a_generated_layout(seed):
    crowd(generated(seed, stations=2), seed, 12)


@pytest.mark.parametrize("name", ["la-coruna", "santiago"])
def test_a_day_recovers_from_trains_held_at_random(name):
    shift, random = work(name, "traffic on; auto on"), Random(0)
    while shift.now < 6 * HOUR:
        if trains := list(shift.field.traffic.working):
            train = random.choice(trains)
            work(shift, f"train {train.id} hold; wait {random.choice((1, 5, 20))}m")
            shift.execute(f"train {train.id} go")
        work(shift, f"wait {random.randrange(30, 400)}s")
    work(shift, "traffic off; wait 4h")
    assert not shift.field.traffic.working
    assert all(journey.as_booked for journey in shift.field.traffic.punctuality.journeys)


@pytest.mark.parametrize("name", ["falsterbo", "wayside", "la-coruna", "santiago"])
def test_it_is_safe_beside_a_random_operator_and_faults(name):
    automatic = 0
    for seed in range(3):
        shift = Shift(library(name))
        assert Chance(work(shift, "traffic on; auto on"), Random(seed)).run(200) == []
        automatic += sum(event.id == "auto" for event in shift.log)
    assert automatic


def random_timetable(seed, trains):
    """Trains at booked platforms: through, turning back, or starting there. Some cannot be."""
    random, stations = Random(seed), 1 + seed % 3
    text = layout(seed, tracks=3, stations=stations)
    lines = list(parse_station(text).track.lines)
    entries = []
    for number in range(trains):
        start, end = random.choice(lines), random.choice(lines)
        calls = [f"P{random.randint(1, stations)}.{random.randint(1, 3)}" for _ in range(2)]
        start = random.choice((start, start, start, calls[1]))
        stop = f"call: {calls[0]}, dwell: {random.choice((30, 300))}s"
        keys = random.choice((stop, stop, f"via: {calls[0]}"))
        head = f"at: 08:{number:02}, train: Z{number}, from: {start}"
        entries.append(f"  - {{{head}, {keys}, to: {end}}}")
    station = parse_station(f"{text}timetable:\n" + "\n".join(entries))
    # One that has no way out would be left in a platform that others are booked for.
    workings = ((each, each["working"]) for each in station.options["timetable"])
    leaving = (each for each, moves in workings if moves and moves[-1].places[0] in lines)
    station.options.timetable = tuple(leaving)
    assert len(station.options["timetable"]) > trains // 3
    return station


@pytest.mark.parametrize("seed", range(4))
def test_a_random_timetable_is_worked_to_its_end(seed):
    station = random_timetable(seed, 16)
    assert_all_done(work(station, "traffic on; auto on; wait 6h"), booked(station))
