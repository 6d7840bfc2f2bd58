"""A spell of random working, the return to rest after it, and the shortest case of any fault."""

from random import Random

from machines import Shift
from tests.support.busy import Busy
from tests.support.chance import Chance


def put_right(chance):
    """Clear the plant and mend it, by the rule book. The emergency release comes last."""
    shift, field, send = chance.shift, chance.shift.field, chance.send
    for id in list(field.railway.trains):
        send(f"train {id} remove")
    for id in list(field.vessels):
        send(f"vessel {id} remove")
    for id in list(field.faults.present):
        send(f"repair {id}")
    for spec in shift.station.of_kind("signal", "shunt-signal", "dwarf"):
        send(f"cancel {spec.id}")
    # Long enough for every time release, and for an automatic span to give up on its trains.
    send("wait 1h")
    for route in shift.plant.routes.values():
        if route.state != "free":
            send(f"cancel {route.row.entry}")
            send(f"release {route.id}")
    send("wait 1h")


def fault_in(shift, at_rest):
    """What has gone wrong, or ""."""
    if shift.accidents:
        return f"accident: {shift.accidents[0]}"
    if "interlocking/watchdog" in shift.plant.alarms.active:
        return "unrest: the logic did not settle"
    if not at_rest:
        return ""
    if stuck := [route.id for route in shift.plant.routes.values() if route.state != "free"]:
        return f"stuck: route {stuck[0]}"
    states, alarms = shift.state(), shift.plant.alarms.active
    shut = [s.id for s in shift.station.of_kind("crossing") if s["automatic"]]
    shut = [id for id in shut if states[id] != "open"]
    shut += [
        c["span"] for c in shift.station.of_kind("span-control") if states[c["span"]] != "raised"
    ]
    return f"silent: {shut[0]} is shut with no alarm" if shut and not alarms else ""


def spell(station, seed, steps, tamper=None):
    """The commands that were given, and the fault that they led to, or ""."""
    signaller = Busy if seed % 2 and station.routes else Chance
    chance = signaller(Shift(station, seed, tamper), Random(seed))
    chance.run(steps)
    if not (fault := fault_in(chance.shift, at_rest=False)):
        put_right(chance)
        fault = fault_in(chance.shift, at_rest=True)
    return chance.history, fault


def shortest(station, seed, commands):
    """The commands, less all that the same accident does not need."""

    def accident(trial):
        shift = Shift(station, seed)
        for command in trial:
            shift.execute(command)
        return next(((each.text, each.act) for each in shift.accidents), None)

    commands = [command for command in commands if not command.startswith("refused ")]
    wanted, size = accident(commands), len(commands) // 2
    while wanted and size:
        for start in reversed(range(0, len(commands), size)):
            trial = commands[:start] + commands[start + size :]
            commands = trial if accident(trial) == wanted else commands
        size //= 2
    return commands
