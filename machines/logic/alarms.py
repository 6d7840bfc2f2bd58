"""The alarm board. It only tells people; no guard reads it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

from machines.logic.clock import Call, Clock
from machines.logic.device import Device
from machines.logic.journal import ALARM, NOTE, Journal


@dataclass
class Alarm:
    id: str
    text: str
    time: int
    acknowledged: bool = False


class AlarmBoard:
    def __init__(self, clock: Clock, journal: Journal) -> None:
        self._clock, self._journal = clock, journal
        self.active: dict[str, Alarm] = {}
        self._watched: dict[str, tuple[str, Call | None]] = {}

    def review(self, device: Device) -> None:
        """Raise, book or clear a device's alarm after its state has changed."""
        delay, text = device.alarm() or (0, "")
        known, call = self._watched.get(device.id, ("", None))
        if text == known:
            return
        if call is not None:
            call.cancel()
        self._watched.pop(device.id, None)
        self.clear(device.id)
        if text:
            sound = partial(self.sound, device.id, text, device.blames()[0])
            self._watched[device.id] = (text, self._clock.after(delay, sound) if delay else None)
            if not delay:
                sound()

    def sound(self, key: str, text: str, id: str = "") -> None:
        self.active[key] = Alarm(id or key, text, self._clock.now)
        self._journal.write(ALARM, id or key, f"Alarm: {text}")

    def clear(self, key: str) -> None:
        if alarm := self.active.pop(key, None):
            self._journal.write(NOTE, alarm.id, f"Alarm over: {alarm.text}")

    def acknowledge(self) -> None:
        for alarm in self.active.values():
            if not alarm.acknowledged:
                alarm.acknowledged = True
                self._journal.write(NOTE, alarm.id, f"Acknowledged: {alarm.text}")
