"""Notes a false detection that comes at the wrong instant, on the trains that it endangers.

The interlocking is built to bear any other: a failed circuit, a flicker under a train that is
already on it, and a false shunt with no train about to need that circuit.
"""

from __future__ import annotations

from collections.abc import Iterable

from machines.field.breaches import Breach
from machines.field.circuits import Circuit
from machines.field.railway import Railway
from machines.field.train import Train
from stations.graph import Stretch, Way


class FalseReadings:
    def __init__(self, railway: Railway) -> None:
        self._railway = railway
        self._roads = {n.stretch for ns in railway.station.track.crossings.values() for n in ns}
        self._suspects: dict[Stretch, Circuit] = {}

    def start_with(self, circuits: Iterable[Circuit]) -> None:
        self._suspects = {each.stretch: each for each in circuits if each.misreads}

    def circuit_changed(self, circuit: Circuit) -> None:
        """It has been broken, forced or put right."""
        self._suspects.pop(circuit.stretch, None)
        if circuit.misreads:
            self._suspects[circuit.stretch] = circuit
            if circuit.fault == "clear" or circuit.flickered_again:
                self._hide(circuit, circuit.trains)
            for train in self._railway.trains.values():
                self._look_ahead(train, circuit)

    def train_entered(self, train: Train, way: Way) -> None:
        for circuit in self._suspects.values():
            if circuit.stretch is not way.edge.stretch:
                self._look_ahead(train, circuit)
            elif sum(each.edge.stretch is circuit.stretch for each, _ in train.ways) == 1:
                self._hide(circuit, [train])

    def plant_worked(self) -> None:
        for circuit in self._suspects.values():
            self._hide(circuit, circuit.trains)

    def _hide(self, circuit: Circuit, trains: list[Train]) -> None:
        if circuit.reading() == "picked-up":
            act = f"the forcing of {circuit.id} to clear"
            if circuit.fault == "flicker":
                act = f"a flicker of {circuit.id} at the wrong instant"
            for train in trains:
                train.breaches.note(Breach("false-detection", act))

    def _look_ahead(self, train: Train, circuit: Circuit) -> None:
        falsely_shunted = circuit.reading() == "shunted" and not circuit.trains
        if train.ways and falsely_shunted and self._stands_for(train, circuit.stretch):
            act = f"a false shunt of {circuit.id} just ahead of {train.id}"
            train.breaches.note(Breach("false-detection", act))

    def _stands_for(self, train: Train, stretch: Stretch) -> bool:
        """Whether a shunt there would be taken for this train: it is the first circuit past his
        next signal, or it lies before that signal and beyond undetected track or over a road."""
        railway, way = self._railway, train.ways[-1][0]
        past_signal = unseen = False
        for _ in railway.station.track.edges:
            unseen = unseen or not way.edge.stretch.detected
            past_signal = past_signal or bool(railway.stop_signals[way])
            if (onward := railway.onward(way)) is None:
                break
            before, way = way.edge.stretch, onward
            if way.edge.stretch is stretch:
                return past_signal or unseen or stretch in self._roads
            if past_signal and way.edge.stretch.detected and way.edge.stretch is not before:
                break
        return False
