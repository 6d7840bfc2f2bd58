"""A random signaller who keeps trains moving, so that far more routes are run over."""

from tests.support.chance import Chance


class Busy(Chance):
    def step(self):
        moves = (self.operate, self.set_route, self.traffic, self.drive, self.fault, self.rescue)
        weights = (4, 6, 8, 5, 3, 6, 25, 6, 35)
        self.random.choices((*moves, self.serve, self.tidy, self.wait), weights)[0]()

    def serve(self):
        """Give a train some route from its signal; or turn one that has nowhere to go."""
        if not (trains := list(self.shift.field.railway.trains.values())):
            return
        train = self.random.choice(trains)
        routes = self.station.routes_from.get(train.driver.signal_ahead, [])
        choices = self.random.sample(routes, min(len(routes), 4))
        if not any(self.send(f"route {row.id}").ok for row in choices) and train.state == "stopped":
            self.send(f"train {train.id} {self.random.choice(('go', 'go', 'reverse'))}")

    def tidy(self):
        """Undo something that is in the way."""
        plant = self.shift.plant
        idle = [r for r in plant.routes.values() if r.shown in ("locked", "held")]
        commands = [f"cancel {route.row.entry}" for route in idle]
        commands += [f"repair {id}" for id in self.shift.field.faults.present]
        workings = (device for id, device in plant.devices.items() if id.endswith("/working"))
        commands += [f"{each.point.id} central" for each in workings if each.state == "local"]
        for command in self.random.sample(commands, min(len(commands), 2)):
            self.send(command)
