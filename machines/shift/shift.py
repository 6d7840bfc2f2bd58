"""A plant at work: the interlocking, the field and the clock, behind one command language."""

from __future__ import annotations

import zlib
from collections import deque
from collections.abc import Callable, Iterable

from machines.dispatch.dispatcher import Dispatcher
from machines.field.accidents import Accident
from machines.field.outside import Field
from machines.logic.checkpoint import CheckpointError, Data
from machines.logic.clock import Clock
from machines.logic.journal import ACCIDENT, COMMAND, REFUSAL, Event
from machines.logic.orders import Order, Refusal
from machines.routes.assembly import assemble
from machines.routes.boundary import Boundary
from machines.routes.enquiry import Enquiry
from machines.routes.interlocking import Interlocking
from machines.routes.manager import RouteManager
from machines.shift import operator_commands, outside_commands, remarks, script_commands
from machines.shift.reply import INVALID, REFUSED, Reply
from machines.shift.words import Invalid, Words
from stations.errors import printable, suggest
from stations.garbage import uncollected
from stations.model import Station

OPERATOR, OUTSIDE, SCRIPT = "operator", "outside", "script"
AUTO = "auto"  # who automatic route setting is, in the log
LOG_LENGTH = 5000
CHECKPOINT_VERSION = 1
_VERBS = operator_commands.VERBS | outside_commands.VERBS


class Shift:
    """The same station, seed and commands always give the same events.

    `tamper` may change the machines before they start; it is for tests of the safety checks.
    """

    def __init__(
        self, station: Station, seed: int = 0, tamper: Callable[[Interlocking], None] | None = None
    ) -> None:
        self.station, self.seed, self._tamper = station, seed, tamper
        self.log: deque[Event] = deque(maxlen=LOG_LENGTH)
        self._by = ""
        self.reset()

    def reset(self) -> None:
        self._build()
        self.log.clear()

    @uncollected()
    def _build(self) -> None:
        self.clock = Clock()
        self.plant = assemble(self.station, self.clock)
        if self._tamper:
            self._tamper(self.plant)
        self.plant.start()
        self.manager = RouteManager(self.plant)
        boundary, enquiry = Boundary(self.plant), Enquiry(self.plant)
        self.field = Field(
            self.station, self.clock, self.plant.journal, boundary, enquiry, self.seed
        )
        self.dispatcher = Dispatcher(self.field, self.manager, self._give_automatically)
        # The tasks that `wait next` has named, and will pass over if it is asked again.
        self.passed_over: list[str] = []
        self.run_until(0)
        self.plant.journal.take()

    def save(self) -> Data:
        """A checkpoint: all that decides what happens next, as plain data. The log is not in it."""
        return {
            "version": CHECKPOINT_VERSION,
            "station": _fingerprint(self.station),
            "seed": self.seed,
            "time": self.now,
            "passed-over": list(self.passed_over),
            **{name: part.save() for name, part in self._parts().items()},
        }

    def load(self, data: Data, log: Iterable[Event] = ()) -> None:
        """Carry on from a checkpoint of this station, with `log` as what led up to it.

        Raises `CheckpointError` for data that will not do, and the shift is then as it was.
        """
        version = data.get("version") if isinstance(data, dict) else None
        if type(version) is not int or not isinstance(data.get("seed"), int):
            raise CheckpointError("it is not a checkpoint")
        if version > CHECKPOINT_VERSION:
            raise CheckpointError(f"a later Leverframe wrote it, in version {version}")
        if data.get("station") != _fingerprint(self.station):
            raise CheckpointError(f"it is of another station than {self.station.title}")
        before, events = self.save(), list(log)
        try:
            self._load(data)
        except CheckpointError:
            self._load(before)
            raise
        self.log.clear()
        self.log.extend(events)

    def _load(self, data: Data) -> None:
        if data["seed"] != self.seed:
            self.seed = data["seed"]
            self._build()
        for name, part in self._parts().items():
            try:
                part.load(data[name])
            except CheckpointError:
                raise
            except Exception as error:  # Data of the wrong shape can fail in any way.
                cause = f"its part '{name}' is damaged: {repr(error)[:100]}"
                raise CheckpointError(printable(cause)) from error
        tasks = data.get("passed-over")
        self.passed_over = list(map(str, tasks)) if isinstance(tasks, list) else []

    def _parts(self) -> dict[str, Clock | Interlocking | RouteManager | Field | Dispatcher]:
        """Each is loaded after those that it stands on."""
        return {
            "clock": self.clock,
            "interlocking": self.plant,
            "manager": self.manager,
            "field": self.field,
            "dispatcher": self.dispatcher,
        }

    @property
    def now(self) -> int:
        """Milliseconds from the start."""
        return self.clock.now

    @property
    def accidents(self) -> list[Accident]:
        return self.field.accidents

    def state(self) -> dict[str, str]:
        """What every device, train and vessel is doing."""
        devices = self.plant.devices
        shown = {id: devices[id].shown for id in self.station.devices if id in devices}
        return shown | self.field.states()

    def execute(self, command: str, by: str = "") -> Reply:
        """Carry out one line of the command language. `by` names who gave it, for the log."""
        self._by = by
        try:
            words = Words(command, self.station)
            verb = words.peek()
            if script_commands.is_verb(self.station, verb):
                words.skip(verb)
                reply = script_commands.VERBS[verb](self, words)
            else:
                reply = self._carry_out(command, words)
        except Invalid as error:
            reply = Reply(error=INVALID, reason=str(error))
        reply.time, reply.events = self.now, self._take_events()
        if self.accidents and any(event.kind == ACCIDENT for event in reply.events):
            reply.details["accidents"] = [str(accident) for accident in self.accidents]
            reply.details["causes"] = [accident.cause for accident in self.accidents]
        return reply

    def advance(self, time: int) -> list[Event]:
        """Let the clock run on to a time, in milliseconds from the start."""
        self.run_until(time)
        return self._take_events()

    def who_may(self, command: str) -> str:
        """Whose command it is: the operator's, the outside's or a script's."""
        verb = next(iter(command.lower().split()), "")
        if outside_commands.is_outside(self.station, verb):
            return OUTSIDE
        return SCRIPT if script_commands.is_verb(self.station, verb) else OPERATOR

    def order(self, command: str) -> Order:
        """What an operator's or an outside command would do. Nothing is done yet."""
        return self._order(Words(command, self.station))

    def _order(self, words: Words) -> Order:
        first = words.take("a command, such as 'A clear' or 'route A east'")
        # A station's own id wins over a word that is newer than its format.
        if (verb := _VERBS.get(first.lower())) and not self.station.find(first):
            order = verb(self, words)
        elif script_commands.is_verb(self.station, first.lower()):
            raise Invalid(f"'{first}' is never refused", "Give a command that works the plant.")
        elif not (id := self.station.find(first)):
            fix = suggest(first, (*_VERBS, *script_commands.VERBS, *self.station.devices))
            raise Invalid(f"'{first}' is neither a command nor a device", fix)
        elif self.station.kind_of(id) in outside_commands.WATER_ACTIONS:
            order = outside_commands.work_water(self, id, words)
        else:
            order = operator_commands.work(self, id, words)
        words.finish()
        return order

    def log_command(self, command: str, refusal: Refusal | None = None) -> None:
        text = printable(f"{self._by}> {' '.join(command.split())}")
        self.plant.journal.write(COMMAND, self._by, text)
        if refusal:
            self.plant.journal.write(REFUSAL, next(iter(refusal.blocked_by), ""), refusal.reason)

    def _carry_out(self, command: str, words: Words) -> Reply:
        order = self._order(words)
        refusal = order.refusal()
        self.log_command(command, refusal)
        if refusal:
            return Reply(error=REFUSED, reason=refusal.reason, blocked_by=refusal.blocked_by)
        self.plant.instant_timers.clear()
        before = self._side_effects() if order.needless and not order.steps else None
        self._fire(order)
        idle = before is not None and before == self._side_effects()
        remark = f"Nothing was done: {order.needless}." if idle else remarks.misrouting(self, order)
        self.dispatcher.note_hand_working(order)
        self.run_until(self.now)
        return Reply(reason=remark)

    def _side_effects(self) -> tuple[object, ...]:
        """What an order can change though it has no steps."""
        parts = self.plant.journal.fresh, self.manager.fleeted, self.field.railway.authorities
        return *map(len, parts), *(lever.state for lever in self.manager.frame.levers.values())

    def _give_automatically(self, command: str) -> bool:
        """It follows from the commands before it, so it is logged but never needs recording."""
        order = self.order(command)
        if not self.dispatcher.may(order):
            return False
        self.plant.journal.write(COMMAND, AUTO, f"{AUTO}> {command}")
        self._fire(order)
        return True

    def _fire(self, order: Order) -> None:
        if order.steps:
            self.field.note_working()
        order.fire()

    def run_until(self, limit: int, done: Callable[[], bool] | None = None) -> bool:
        """Run to `limit`, or to the end of the first instant at which `done` holds."""
        finished = False
        while True:
            self._react()
            if done and not finished and done():
                finished, limit = True, self.now
            if not self.clock.step(limit):
                return finished

    def _react(self) -> None:
        while self.field.react():
            self.dispatcher.plant_changed()
            if not self.manager.fleeted:
                return
            self.manager.refleet()

    def _take_events(self) -> list[Event]:
        events = self.plant.journal.take()
        self.log.extend(events)
        return events


def _fingerprint(station: Station) -> int:
    """Of the points and signals drawn, which stay the same when the file is renamed or moved."""
    track = station.track
    return zlib.crc32(" ".join(sorted((*track.points, *track.posts))).encode())
