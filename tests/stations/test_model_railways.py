"""Small sizes, rings, and trains that are put down by hand."""

from pathlib import Path

import pytest

from machines import Shift, replay
from stations import load_station
from stations.catalogue import example_paths
from tests.support.plants import drawn, work

CASES = (Path(__file__).parents[1] / "fixtures" / "track").glob("*.yaml")
RUN_ROUND = r"""
drawing: |2
                      /--<D--(Road)--F>--\
                     /                    \
  west --AT--A>----1+---<C---(P)-----E>----+2--<G--(Neck)]
track: {circuits: all, scale: SCALE}
devices: {"C, D, E, F, G": {shunt: yes}, west: {shunt: yes}}
timetable:
  - at: "08:00"
    train: Mail
    from: west
    moves: [{to: P, then: uncouple}, {shunt: Neck}, {shunt: P, then: couple}, {to: west}]
  - {at: "08:01", train: Next, from: west, call: Road, to: west}
"""


@pytest.mark.parametrize("path", sorted(p for p in CASES if "station" not in p.name))
def test_the_cases_pass(path):
    assert replay(path).passed


def test_a_model_runs_to_the_same_times_as_the_real_thing():
    def changes(scale):
        shift = work(drawn(RUN_ROUND.replace("SCALE", scale)), "traffic on; auto on")
        events = shift.execute("wait until Mail is gone and Next is gone").events
        assert shift.state()["Mail"] == "gone"
        return sorted((each.id, each.time) for each in events if each.id in shift.station.devices)

    real, model = changes("10m"), changes("5cm")
    assert [id for id, _ in real] == [id for id, _ in model]
    assert [time for _, time in model] == pytest.approx([time for _, time in real], abs=200)


def test_a_train_is_put_down_and_runs_round_the_oval():
    shift = Shift(load_station(example_paths()["oval"]))
    work(shift, "train T from Main; train U from Back length 30cm; expect Main is occupied")
    assert "occupied" in shift.execute("train V from Main").reason
    assert "room for" in shift.execute("train V from Loop length 50m").reason
    assert shift.execute("train V from 1T").error == "invalid"
    work(shift, "route A Loop; wait until Loop is occupied; wait 1m; route B D")
    work(shift, "wait until Tunnel is occupied; route A Main; wait until Main is occupied")
    work(shift, "wait until T is stopped; wait 1m; expect no alarm")


def test_a_small_scale_alone_does_not_make_a_model():
    station = drawn("drawing: |\n  w --A>--(P)--]\ntrack: {scale: 50cm}\nlengths: {P: 200m}")
    assert (station.margin, station.options.trains.length) == (1, 80)
