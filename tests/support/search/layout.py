"""What the search knows: where the track leads, and what lies on it."""

from functools import cache, cached_property
from itertools import pairwise

from stations.kinds import CrossingSpec, SpanControlSpec, SpanSpec


class Layout:
    def __init__(self, station):
        self.station = station
        self.routes = list(station.routes.values())
        self.lines = [
            (name, end)
            for name, ends in station.track.lines.items()
            for end in [end for end in ends if end.arrivals][:1]
        ]
        self.crossings = station.specs(CrossingSpec)
        self.on = cache(self._on)
        self.stretches = cache(self._stretches)
        self.sharing = cache(self._sharing)

    def next_signals(self, way):
        found = (self.station.stop_signals(each) for each in way.plain_run())
        return next(filter(None, found), [])

    @cached_property
    def journeys(self):
        """For each signal, short ways to it: a line, then routes, with None to change ends."""
        found, queue = {}, []

        def reach(way, journey):
            for signal in self.next_signals(way):
                known = found.setdefault(signal, [])
                if len(known) < 3 and all(journey[0] != other[0] for other in known):
                    known.append(journey)
                    queue.append((signal, journey))

        for name, end in self.lines:
            reach(end.ways[0], (name,))
        for signal, journey in queue:
            for route in self.station.routes_from.get(signal, ()):
                reach(route.ways[-1], (*journey, route))
                if route.ends_plain and route.ways[-1].end.kind != "end":
                    reach(route.ways[-1].back, (*journey, route, None))
        return found

    def works_itself(self, route):
        automatic = getattr(self.station.devices[route.entry], "automatic", None)
        return bool(automatic or self.station.owner_of(route.entry, SpanControlSpec))

    def lies(self, route):
        """How each point on its line must lie, whatever the control table says."""
        ways = pairwise((self.station.track.posts[route.entry], *route.ways))
        lies = ((way.end.name, dict(way.exits())[onward]) for way, onward in ways)
        return {id: lie for id, lie in lies if lie}

    def works_on(self, way):
        """The spans, locks, crossings and barriers that a train meets on a way or at its end."""
        ids = []
        if span := way.edge.span:
            ids += [span, self.station.spec(span, SpanSpec).lock]
        for spec in self.crossings:
            if (span and spec.on == span) or (way.end.kind, way.end.name) == ("crossing", spec.id):
                ids += [spec.id, *spec.barriers]
        return [id for id in ids if id]

    def _on(self, route):
        """The ids of all that lies on a route's line."""
        ids = {route.id, route.entry, *self.lies(route)}
        for way in route.ways:
            ids |= {way.edge.stretch.name, *self.works_on(way)}
        return frozenset(ids - {""})

    def _stretches(self, route):
        return list(dict.fromkeys(way.edge.stretch for way in route.ways))

    def _sharing(self, route):
        """The routes from other signals over some of the same track."""
        own = set(self.stretches(route))
        others = (other for other in self.routes if other.entry != route.entry)
        return [other for other in others if own & set(self.stretches(other))]

    def beyond(self, route):
        """The first stretches past a route's end."""
        onward = (way.edge.stretch for way in route.ways[-1].plain_run())
        return [s for s in dict.fromkeys(onward) if s not in self.stretches(route)][:2]
