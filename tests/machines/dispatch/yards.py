"""Small stations for crews and automatic route setting, and ways to read what happened."""

from machines import Shift
from tests.support.plants import drawn, work

LOOP = r"""
drawing: |2
                   /---<D--(Loop)--F>--\
  west -AT-A>-T1-1+----<C--(Main)--E>---+2-T2-<B-BT- east
lengths: {AT: 800m, BT: 800m, T1: 100m, T2: 100m, Main: 300m, Loop: 300m}
"""
# Two passing places, and one long single line between them.
TWO_LOOPS = r"""
drawing: |2
                   /--<D-(L1)-F>-\                     /--<K-(L2)-M>-\
  west -AT-A>-T1-1+---<C-(M1)-E>--+2-T2-<B-XT-G>-T3--3+---<J-(M2)-L>--+4-T4-<H-HT- east
lengths: {AT: 600m, HT: 600m, XT: 1500m, L1: 200m, M1: 200m, L2: 200m, M2: 200m}
"""
# A single line, a platform with a release road beside it, and a siding.
TERMINUS = r"""
drawing: |2
                                 /--<S2--(P2)--R2>--\
  west -AT-A><LA-NA-M>--T1-1+--2+---<S1--(P1)--R1>---+3-T3-<N-(spur)-]
                             \
                              \-|-T4-4!--<Y--(yard)--]
track: {circuits: all}
lengths: {AT: 800m, NA: 150m, P1: 200m, P2: 200m, spur: 50m, yard: 200m}
devices:
  S1, S2: {shunt: yes}
  M, N, R1, R2, Y: {kind: dwarf}
  LA: {kind: shunt-limit}
  yard, spur: {siding: yes}
"""
HALT = r"""
drawing: |2
  west -AT-A>-T1-<S--(P)--]
lengths: {AT: 800m, T1: 100m, P: 200m}
"""
TWO_PLATFORMS = r"""
drawing: |2
                   /--<R--(Q)--]
  west -AT-A>-T1-1+---<S--(P)--]
lengths: {AT: 800m, T1: 100m, P: 200m, Q: 200m}
devices: {A: {shunt: yes}}
"""
# A closed line with a terminus at one end and a reversing siding at the other.
SHUTTLE = r"""
drawing: |2
  [--(N1)--A1>--\          /-|-UT-U>--(Up)--V>--\
  [--(N2)--A2>---+1-TA---3+--<D-DT-<E-(Down)-<F--+2-T2-<G--(Depot)--]
track: {circuits: all}
lengths: {N1: 150m, N2: 150m, UT: 900m, DT: 900m, Up: 150m, Down: 150m, Depot: 150m}
"""


def station(track, *services):
    return drawn(track + "timetable:\n" + "".join(f"  - {{{each}}}\n" for each in services))


def running(track, *services, auto=True):
    return work(Shift(station(track, *services)), "traffic on" + "; auto on" * auto)


def said(shift, id=None):
    return [event.text for event in shift.log if id in (None, event.id)]


def commands(shift):
    return [text.removeprefix("auto> ") for text in said(shift, "auto")]


def seconds_of(shift, text):
    return next(event.time for event in shift.log if event.text.startswith(text)) / 1000


def place(shift, name):
    return [stretch.name for stretch in shift.field.mover(name).stretches]


def journeys(shift):
    return {journey.id: journey for journey in shift.field.traffic.punctuality.journeys}


def assert_all_done(shift, count):
    done = shift.field.traffic.punctuality.journeys
    stuck = {train.id: train.driver.waits_for for train in shift.field.traffic.working}
    assert not stuck
    assert not shift.field.vessels
    assert not shift.accidents
    assert [journey.id for journey in done if not journey.as_booked] == []
    assert len(done) == count
    assert shift.execute("state").details["routes"] == {}
