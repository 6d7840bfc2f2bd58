"""Name a device's guard in one word, as `passed:0`, so that a test can list those to break."""

from machines.logic.guards import guard_key


def _call(word):
    name, *args = word.split(":")
    return name, tuple(int(arg) if arg.isdigit() else arg for arg in args)


def named(device, word):
    name, args = _call(word)
    return getattr(device, name)(*args)


def replace_guard(device, word, guard):
    """Before the plant is started. A guard that the device lacks is an error."""
    name, args = _call(word)
    assert hasattr(getattr(device, name), "__wrapped__"), f"{word} is no guard"
    device.guards[guard_key(name, args)] = guard
