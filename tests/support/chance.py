"""A random signaller, random traffic and random faults, for any station.

The signaller tries anything at all on the levers. Acts that rest on a person and not on the
interlocking are used by the rule book only.
"""

from machines.field.faults import FAULTS
from stations.kinds import KINDS

WAITS = ("0.5s", "1s", "2s", "3s", "5s", "5s", "10s", "10s", "20s", "30s", "1m", "3m")


class Chance:
    def __init__(self, shift, random):
        self.shift, self.random, self.station = shift, random, shift.station
        self.history = []
        self.named = 0
        devices = self.station.devices.values()
        self.actions = [f"{s.id} {action}" for s in devices for action in KINDS[s.kind].actions]
        self.routes = list(self.station.routes.values())
        self.faults = [
            (spec.id, fault)
            for spec in devices
            for fault in FAULTS.get(spec.kind, ())
            if fault != "clear" and spec.id in shift.plant.devices
        ]
        self.lines = [name for name, ends in shift.field.neighbours.lines.items() if ends]

    def send(self, command):
        reply = self.shift.execute(command)
        assert reply.error != "invalid", (command, reply.reason)
        self.history.append(command if reply.ok else f"refused {command}")
        return reply

    def step(self):
        moves = (self.operate, self.set_route, self.traffic, self.drive, self.fault, self.rescue)
        self.random.choices((*moves, self.wait), (30, 14, 6, 6, 5, 4, 35))[0]()

    def run(self, steps):
        """Stops at the first accident, and returns those there have been."""
        for _ in range(steps):
            if self.shift.accidents:
                break
            self.step()
        return list(self.shift.accidents)

    def wait(self):
        self.send(f"wait {self.random.choice(WAITS)}")

    def operate(self):
        """Most moves are refused or idle, so he tries a few, until one does something."""
        for _ in range(4 if self.actions else 0):
            command = self.random.choice(self.actions)
            if self._river_is_safe(command) and len(self.send(command).events) > 2:
                return

    def _river_is_safe(self, command):
        """Whoever lowers an automatic span by button or by hand looks at the river first."""
        blind = {
            order
            for control in self.station.of_kind("span-control")
            for order in (f"{control['lower-button']} press", f"{control['span']} lower")
        }
        return command not in blind or not self.shift.field.vessels

    def set_route(self):
        if not self.routes:
            return
        route = self.random.choice(self.routes)
        awaited = [t.driver.signal_ahead for t in self.shift.field.railway.trains.values()]
        wanted = [row for id in awaited for row in self.station.routes_from.get(id, ())]
        if wanted and self.random.random() < 0.7:
            self.send(f"route {self.random.choice(wanted).id}")
        elif self.random.random() < 0.5:
            self.send(f"route {route.id}")
        else:
            live = [r.row for r in self.shift.plant.routes.values() if r.state != "free"]
            self.send(f"cancel {self.random.choice(live or [route]).entry}")

    def traffic(self):
        field, random = self.shift.field, self.random
        self.named += 1
        if field.sides and len(field.vessels) < 3 and random.random() < 0.3:
            self.send(f"vessel V{self.named}x from {random.choice(list(field.sides))}")
        elif field.road.crossings and random.random() < 0.3:
            self.send(f"car {random.choice(list(field.road.crossings))}")
        elif self.lines and len(field.railway.trains) < 3 + len(self.routes) // 20:
            size = random.choice(("", "", " length 15m", " length 150m", " speed 20km/h"))
            self.send(f"train T{self.named}x from {random.choice(self.lines)}{size}")

    def drive(self):
        if trains := list(self.shift.field.railway.trains):
            orders = ("go", "hold", "reverse", "uncouple", "couple")
            order = self.random.choices(orders, (6, 2, 2, 1, 1))[0]
            self.send(f"train {self.random.choice(trains)} {order}")

    def fault(self):
        present = list(self.shift.field.faults.present)
        if present and self.random.random() < 0.7:
            self.send(f"repair {self.random.choice(present)}")
        elif self.faults:
            id, fault = self.random.choice(self.faults)
            if self._leaves_a_warning({*present, id}):
                self.send(f"fail {id} {fault}")
                if fault == "flicker":
                    self.send("wait 4s")  # Flickers that run together are a failure to shunt.

    def _leaves_a_warning(self, failed):
        """At each automatic crossing, the lights or the bell still work."""

        def works(id):
            supplies = set(self.station.devices[id]["supply"] or self.station.options["power"])
            return id not in failed and not supplies & failed

        crossings = (spec for spec in self.station.of_kind("crossing") if spec["automatic"])
        return all(any(map(works, filter(None, (c["lights"], c["bell"])))) for c in crossings)

    def rescue(self):
        """What the rule book offers when things are stuck."""
        shift, random = self.shift, self.random
        trains = list(shift.field.railway.trains.values())
        stuck = [r for r in shift.plant.routes.values() if r.shown in ("occupied", "held")]
        awaited = [t.driver.signal_ahead for t in trains if t.driver.signal_ahead]
        choice = random.random()
        if choice < 0.4 and stuck:
            self._release(random.choice(stuck), trains)
        elif choice < 0.7 and awaited:
            self._authorise(random.choice(awaited))
        elif standing := [t for t in trains if t.state == "stopped"]:
            self.send(f"train {random.choice(standing).id} remove")

    def _release(self, route, trains):
        """Only with no train on the route or running toward it, and no authority outstanding."""
        track = {way.edge.stretch for way in route.row.ways}
        if all(t.state != "running" and not track & set(t.stretches) for t in trains):
            self.send(f"cancel {route.row.entry}")
            self.send(f"release {route.id}")

    def _authorise(self, signal):
        """Only over a route that locks, with its points, spans and barriers detected."""
        route = self.shift.manager.lying([signal], None)
        passed = any(signal in r.row.via for r in self.shift.plant.routes_using(signal))
        if route is None or passed or route.obstacles("authorise"):
            return
        if (route.points_lie(0) & route.spans_secured(0) & route.roads_closed(0)).holds():
            self.send(f"authorise {signal}")
