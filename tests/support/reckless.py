"""Random working with no rule book: any fault at any instant, and any emergency act."""

from tests.support.chance import Chance


class Reckless(Chance):
    """Accidents are expected. Each must follow a breach that the field has noted."""

    def step(self):
        if self.random.random() < 0.12:
            self._misbehave()
        else:
            super().step()

    def _river_is_safe(self, command):
        return True

    def _leaves_a_warning(self, failed):
        return True

    def _misbehave(self):
        pick, field = self.random.choice, self.shift.field
        self.named += 1
        acts = ["wait 0.5s"]
        for id in [pick([*field.circuits])] if field.circuits else ():
            acts += [f"fail {id} flicker"] * 4 + [f"fail {id} clear", f"occupy {id}"]
            acts += [f"vacate {each.id}" for each in field.circuits.values() if each.forced] * 2
        for id in [pick([*field.railway.trains])] if field.railway.trains else ():
            acts += [f"fail {id} overrun", f"fail {id} runaway", f"authorise {id}", f"repair {id}"]
        for route in [pick(self.routes)] if self.routes else ():
            acts += [f"release {route.id}", f"authorise {route.entry}"]
        for side, water in field.sides.items():
            size = pick(("speed 2km/h", "height 15m", "length 300m", "height 2m"))
            acts.append(f"vessel V{self.named}x from {side} {size}")
            acts.append(f"{water.id} {pick(('rise', 'fall'))} 2m")
        self.send(pick(acts))
