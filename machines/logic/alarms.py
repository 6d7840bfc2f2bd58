"""The alarm board. It only tells people; no guard reads it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from functools import partial

from machines.logic.checkpoint import Data
from machines.logic.clock import Call, Clock, saved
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
        self.sounded = 0
        self._watched: dict[str, tuple[str, Call | None]] = {}

    def save(self) -> Data:
        return {
            "active": {key: asdict(alarm) for key, alarm in self.active.items()},
            "sounded": self.sounded,
            "watched": {id: [text, saved(call)] for id, (text, call) in self._watched.items()},
        }

    def load(self, data: Data, devices: Mapping[str, Device]) -> None:
        self.active = {key: Alarm(**alarm) for key, alarm in data["active"].items()}
        self.sounded, self._watched = int(data.get("sounded", 0)), {}
        for id, (text, call) in data["watched"].items():
            sound = partial(self.sound, id, text, devices[id].blames()[0])
            self._watched[id] = text, self._clock.resume(call, sound)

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
        self.sounded += 1
        self._journal.write(ALARM, id or key, f"Alarm: {text}")

    def clear(self, key: str) -> None:
        if alarm := self.active.pop(key, None):
            self._journal.write(NOTE, alarm.id, f"Alarm over: {alarm.text}")

    def acknowledge(self) -> None:
        for alarm in self.active.values():
            if not alarm.acknowledged:
                alarm.acknowledged = True
                self._journal.write(NOTE, alarm.id, f"Acknowledged: {alarm.text}")
