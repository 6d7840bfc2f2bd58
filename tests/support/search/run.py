"""One trial under way: a shift, and the commands that it has been given."""

from machines.shift.words import Invalid
from stations.units import MINUTE

# A driver who follows another on sight looks again many times a second.
_MOST_WAITS = 2000


class Ended(Exception):
    """There has been an accident, or the trial cannot be set up."""


class Trial:
    """`aims_at` are the ids that it puts to the test, and `touches` all that bear on it.
    `play` takes a run, the layout and the rest of the arguments."""

    def __init__(self, aims_at, touches, play, layout, *args, **options):
        self.aims_at, self.touches = set(aims_at), {*aims_at, *touches}
        self.kind = play.__name__
        self._play, self._layout, self._args, self._options = play, layout, args, options

    def play(self, run):
        self._play(run, self._layout, *self._args, **self._options)

    def __str__(self):
        args = (getattr(each, "id", getattr(each, "name", each)) for each in self._args)
        options = (f"{name}={value}" for name, value in self._options.items())
        return ", ".join(map(str, (self.kind, *args, *options)))


class Run:
    def __init__(self, shift):
        self.shift, self.tried = shift, 0
        self._given, self._waits = [], 0

    def history(self):
        """As the steps of a scenario."""
        steps, then = [], 0
        for time, command in (*self._given, (self.shift.now, None)):
            steps += [f"wait {(time - then) / 1000:.3f}s"] if time > then else []
            steps += [command] if command else []
            then = time
        return steps

    def restart(self, start):
        """Go back to the start, after finding something out."""
        self.shift.load(start)
        self._given.clear()

    def can(self, command):
        self.tried += 1
        try:
            order = self.shift.order(command)
        except Invalid:
            return False
        return order.refusal() is None

    def do(self, command):
        """Give the command unless it would be refused."""
        if not self.can(command):
            return False
        self._given.append((self.shift.now, command))
        self.shift.execute(command)
        self._end_at_accident()
        return True

    def must(self, command):
        if not self.do(command):
            raise Ended

    def _end_at_accident(self):
        if self.shift.accidents:
            raise Ended

    def wait(self, time):
        self._waits += 1
        if self._waits > _MOST_WAITS:
            raise Ended
        self.shift.advance(self.shift.now + max(round(time), 0))
        self._end_at_accident()

    def until(self, done, each_instant=None, within=30 * MINUTE):
        """Go from one event to the next. `each_instant` may give commands, and may return how soon
        it wants to be called again. False if nothing more happens, or time runs out."""
        shift = self.shift
        limit = shift.now + within
        while not done():
            soon = each_instant() if each_instant else None
            due = [shift.clock.next_time(), shift.now + soon if soon else None]
            due = [time for time in due if time is not None]
            if done():
                break
            if not due or min(due) > limit:
                return False
            self.wait(min(due) - shift.now)
        return True

    def settle(self, each_instant=None, within=30 * MINUTE):
        self.until(lambda: False, each_instant, within)

    def state(self, id):
        return self.shift.plant.devices[id].shown

    def train(self, name):
        train = self.shift.field.railway.trains.get(name)
        if train is None:
            raise Ended
        return train
