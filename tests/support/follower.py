"""A player who does only what the guidance names."""

from machines import Shift
from machines.views.hints import hint
from stations.units import SECOND
from tests.support.plants import work


def follow(shift, until, pause=2 * SECOND):
    """The commands given, with `wait next` for the skip key. Each move takes `pause`."""
    steps = []
    while shift.now < until:
        steps.append(command := hint(shift)["command"] or "wait next")
        reply = shift.execute(command)
        if command == "wait next" and not reply.ok:
            break
        assert reply.ok and not shift.accidents, (command, reply.reason, shift.accidents)
        if command != "wait next":
            shift.advance(shift.now + pause)
    return steps


def against_auto(station, length):
    """The steps taken and the reports, by hand and under automatic route setting."""
    hand = work(Shift(station), "traffic on")
    steps = follow(hand, length)
    auto = work(Shift(station), "traffic on; auto on")
    auto.advance(hand.now)
    return steps, *(each.execute("report").details["report"] for each in (hand, auto))
