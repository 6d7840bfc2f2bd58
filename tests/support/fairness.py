"""Watch a shift under automatic route setting from outside the dispatcher: who waited for whom."""

from machines import Shift
from machines.field.train import GONE, STOPPED
from stations.units import HOUR, SECOND
from tests.support.plants import work


def worked(station, hours=8):
    """The shift at its end; and the most later trains that used the track which one waited for,
    with that train's name."""
    shift = work(Shift(station), "traffic on; auto on; wait 0s")
    traffic, entered, uses, waits = shift.field.traffic, shift.field.traffic.entered, [], []

    def note(train, way):
        uses.append((shift.now, train, way.edge.stretch))
        entered(train, way)

    traffic.entered, origins, standing = note, {}, {}
    while shift.now < hours * HOUR and (traffic.working or shift.now < HOUR):
        shift.advance(shift.now + 5 * SECOND)
        origins |= {train: crew.booking.origin for train, crew in traffic.crews.items()}
        now = {t for t in traffic.working if t.state == STOPPED and not t.driver.stands_for}
        waits += [(t, standing.pop(t), shift.now) for t in list(standing) if t not in now]
        standing = dict.fromkeys(now, shift.now) | standing
    worst = 0, ""
    for train, since, until in waits:
        # What it needed is what it ran over first.
        after = (track for time, t, track in uses if t is train and time > until - 5 * SECOND)
        needed = list(dict.fromkeys(after))[:2]
        users = {t for time, t, track in uses if since < time < until and track in needed}
        later = [t for t in users if origins[t] > origins[train]]
        worst = max(worst, (len(later), train.id))
    return shift, worst


def unfinished(shift):
    """What is wrong at the end: a train may fail only by being too long for a platform."""
    traffic = shift.field.traffic
    faults = [f"{t.id} waits for {t.driver.waits_for}" for t in traffic.working if t.state != GONE]
    for journey in traffic.punctuality.journeys:
        service = next(each for each in traffic.services if each.name == journey.id)
        said = [event.text for event in shift.log if event.id == journey.id]
        stops = (move.places for move in service.working if move.stops)
        short = any(all(traffic.journeys.too_short(id, service.length) for id in p) for p in stops)
        if not journey.as_booked and not (short and any("too long" in text for text in said)):
            faults.append(said[-1] if said else journey.id)
    return faults + list(map(str, shift.accidents))
