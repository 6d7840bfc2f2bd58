"""A signaller who does to a train whatever harm the interlocking allows."""

from stations.graph import opposite
from stations.kinds import BarrierSpec, SpanLockSpec, SpanSpec
from stations.units import SECOND
from tests.support.search.driving import ways_ahead

_HARM = {
    BarrierSpec: ("up", "down"),
    SpanLockSpec: ("unlock", "locked"),
    SpanSpec: ("raise", "seated"),
}


def open_up(run, layout, ids):
    """Lift the barriers, draw the locks and raise the spans among these."""
    for id in ids:
        action, safe = _HARM.get(type(layout.station.devices[id]), (None, None))
        if action and run.state(id) == safe:
            run.do(f"{id} {action}")


class Meddler:
    """With `divert` he turns facing points at once, and otherwise as the train comes on to them.
    With `flicker` he makes the circuit under the train misread, and throws its points then.
    With `beyond` he does not stop at the end of the route."""

    def __init__(self, run, layout, name, route, divert=False, flicker=False, beyond=False):
        self.run, self.layout, self.name, self.route = run, layout, name, route
        self.last = "" if beyond else route.exit
        self.lies = layout.lies(route)
        self.divert, self.flicker, self._flickered = divert, flicker, set()

    def __call__(self):
        run, train = self.run, self.run.train(self.name)
        for way, _ in list(train.ways)[:-1]:
            self._under(way)
        soon = None
        for way, distance in ways_ahead(run, train):
            open_up(run, self.layout, self.layout.works_on(way))
            if way.end.kind in ("point", "scotch"):
                seconds = distance / train.speed if train.speed else 1e9
                self._ahead(way, seconds)
                soon = SECOND if seconds < 15 else soon
            if self.last in way.signals:
                break
        return soon

    def _throw(self, id, lie=None):
        state = self.run.state(id)
        if state in ("normal", "reverse") and state != lie:
            return self.run.do(f"{id} {opposite(state)}")
        return False

    def _under(self, way):
        open_up(self.run, self.layout, self.layout.works_on(way))
        id, section = way.end.name, way.edge.stretch.section
        if way.end.kind not in ("point", "scotch") or self._throw(id):
            return
        if self.flicker and section and section not in self._flickered:
            # One flicker to a circuit, and only while no other is misreading.
            self._flickered.add(section)
            self.run.do(f"fail {section} flicker")
            self._throw(id)
            self.run.wait(2 * SECOND)

    def _ahead(self, way, seconds):
        id, exits = way.end.name, way.exits()
        if len(exits) == 1:
            self._throw(id, opposite(exits[0][1]))
        elif self.divert and id in self.lies:
            self._throw(id, opposite(self.lies[id]))
        elif seconds * SECOND < self.layout.station.devices[id].time:
            self._throw(id)
