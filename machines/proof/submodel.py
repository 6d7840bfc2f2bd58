"""A few machines cut out of the plant, with all that they read elsewhere left unknown.

Routes of one shape give equal submodels, so each shape is examined once.
"""

from __future__ import annotations

from collections.abc import Iterable

from machines.logic.device import Device
from machines.logic.guards import All, Compound, Guard, Is

# Every state of every machine has a bit. A number is met when one of its bits is possible, and a
# pair joins its parts by `and` if it starts with True, or else by `or`.
Form = int | tuple[bool, tuple["Form", ...]]
YES, NO = 1, 0


def may(form: Form, possible: int) -> bool:
    """Whether the form can be met, given the bits of the states that are possible."""
    if isinstance(form, int):
        return form & possible != 0
    every, parts = form
    for part in parts:
        if (part & possible != 0 if isinstance(part, int) else may(part, possible)) != every:
            return not every
    return every


class Submodel:
    def __init__(self, devices: Iterable[Device]) -> None:
        self.bits: dict[Device, dict[str, int]] = {}
        bit = YES
        for device in dict.fromkeys(devices):
            self.bits[device] = {state: (bit := bit << 1) for state in device.table.states}
        self._forms: tuple[dict[Guard, Form], dict[Guard, Form]] = ({}, {})

    def mask(self, device: Device, states: Iterable[str] | None = None) -> int:
        bits = self.bits[device]
        return sum(bits.values() if states is None else map(bits.__getitem__, states))

    def form(self, guard: Guard, wanted: bool = True) -> Form:
        """A form that is met whenever the guard could have the `wanted` value."""
        form = self._forms[wanted].get(guard)
        if form is None:
            form = self._forms[wanted][guard] = self._translate(guard, wanted)
        return form

    def rows(self, device: Device) -> tuple[tuple[Form, Form], ...]:
        guards = (device.guard_of(row) for row in device.table.rows)
        return tuple((self.form(guard), self.form(guard, False)) for guard in guards)

    def _translate(self, guard: Guard, wanted: bool) -> Form:
        if isinstance(guard, Is):
            if guard.device not in self.bits:
                return YES
            mask = self.mask(guard.device, guard.states)
            return mask if wanted else self.mask(guard.device) - mask
        assert isinstance(guard, Compound)
        every = isinstance(guard, All) == wanted
        parts: list[Form] = []
        merged = NO
        for each in guard.parts:
            unknown = isinstance(each, Is) and each.device not in self.bits
            part = YES if unknown else self.form(each, wanted)
            if part == (NO if every else YES):
                return part
            if not every and isinstance(part, int):
                merged |= part
            elif part != YES:
                parts.append(part)
        if merged != NO:
            parts.append(merged)
        if len(parts) > 1:
            return every, tuple(parts)
        return parts[0] if parts else YES if every else NO
