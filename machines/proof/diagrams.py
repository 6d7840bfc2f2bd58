"""The manual's state diagrams, drawn from the tables that run and are proved.

`python -m machines.proof.diagrams > docs/machines.md` writes the page.
"""

from __future__ import annotations

import pkgutil
import re
from collections import Counter
from collections.abc import Iterator
from importlib import import_module
from inspect import getmodule, isclass
from typing import NamedTuple

import machines.devices
from machines.devices import span_calls
from machines.devices.detector import Detector, detector_table
from machines.devices.indication import Distant, Indication, indication_table
from machines.logic.device import Device
from machines.logic.network import Watchdog
from machines.logic.table import AUTO, COMMAND, REPORTED, TIMER, Row, Table
from machines.routes.arrival import Arrival
from machines.routes.automatic_working import AutomaticWorking
from machines.routes.direction_lock import DirectionLock
from machines.routes.lever_machines import (
    DeviceLever,
    SignalLever,
    device_lever_table,
    signal_lever_table,
)
from machines.routes.passage import Passage, passage_table
from machines.routes.route import Route, route_table

_INTRODUCTION = """\
# The state machines

Every device and route is a state machine. These diagrams are drawn from the tables that run, which
are also the tables that [the proof](proof.md) reads. To redraw them:

```
python -m machines.proof.diagrams > docs/machines.md
```

| Label | The transition is taken |
|---|---|
| `NAME` | when a person or the route manager asks for it |
| `reported NAME` | when the field reports it |
| `auto NAME` | as soon as its guard holds |
| `after NAME` | when the state has lasted that time |
| `... if GUARD` | only if the guard holds. The table under the diagram says what it means |

Of several rows for one trigger, the first whose guard holds is taken. A state called "any of"
stands for the states that it lists, where many share a transition. A guard is a method of the
device, and the words after its name are its arguments.
"""
_PREFIXES = {COMMAND: "", REPORTED: "reported ", AUTO: "auto ", TIMER: "after "}
_MANY = 4  # sources, from which one arrow is drawn in place of one each

# Kinds whose table is built for each device, or is too large to draw, are shown by an example.
# Any other kind in machines/devices is drawn from its `table`, with no entry here.
_EXAMPLES: dict[type[Device], tuple[Table, str]] = {
    Route: (route_table((0, 1)), "This one releases in two stages."),
    DeviceLever: (device_lever_table(("normal", "reverse")), "This one works a point."),
    SignalLever: (
        signal_lever_table("stop", {"A-I": "clear", "A-II": "clear"}),
        "This one's signal has two routes.",
    ),
    Passage: (passage_table(2), "This one is for a route of two sections."),
    span_calls.Calls: (
        span_calls.calls_table(1),
        f"It counts up to {span_calls.MOST_TRAINS} trains, and is drawn as far as the first.",
    ),
    span_calls.Turn: (span_calls.turn_table(("north", "south")), "This one has two sides."),
    Indication: (
        indication_table(Distant.states),
        "This is a distant signal. Lights, sounders and repeaters differ only in their states.",
    ),
    Detector: (
        detector_table(("normal", "reverse", "between")),
        "These are a point's contacts. The others differ only in their states.",
    ),
}


class Diagram(NamedTuple):
    kind: type[Device]
    table: Table
    note: str = ""

    @property
    def title(self) -> str:
        return re.sub(r"\B(?=[A-Z])", " ", self.kind.__name__).capitalize()

    @property
    def purpose(self) -> str:
        """The first paragraph of the class's docstring, or else of its module's."""
        text = self.kind.__doc__ or getmodule(self.kind).__doc__ or ""
        return " ".join(text.split("\n\n")[0].split())


def diagrams() -> list[Diagram]:
    kinds: list[type[Device]] = [Route, Passage, Arrival, DirectionLock, AutomaticWorking]
    kinds += [SignalLever, DeviceLever]
    for found in pkgutil.iter_modules(machines.devices.__path__, "machines.devices."):
        classes = filter(isclass, vars(import_module(found.name)).values())
        kinds += [c for c in classes if issubclass(c, Device) and c.__module__ == found.name]
    kinds.append(Watchdog)
    return [
        Diagram(kind, *_EXAMPLES[kind]) if kind in _EXAMPLES else Diagram(kind, kind.table)
        for kind in kinds
        if kind in _EXAMPLES or "table" in vars(kind)
    ]


def _label(row: Row) -> str:
    guard = f" if {row.guard}" if row.guard else ""
    return f"{_PREFIXES[row.cause]}{row.trigger}{guard}"


def mermaid(table: Table) -> Iterator[str]:
    names = {state: f"s{index}" for index, state in enumerate(table.states)}
    # A row never leads from a state to itself, so rows that differ only in that share a group.
    shared = Counter(frozenset((*row.sources, row.dest)) for row in table.rows)
    arrows: dict[tuple[str, str], list[str]] = {}
    for row in table.rows:
        sources = list(row.sources)
        if len(sources) >= _MANY:
            whole = frozenset((*sources, row.dest))
            listed = [s for s in table.states if s in (whole if shared[whole] > 1 else sources)]
            sources = [f"any of {', '.join(listed)}"]
            names.setdefault(sources[0], f"s{len(names)}")
        for source in sources:
            arrows.setdefault((source, row.dest), []).append(_label(row))
    yield "stateDiagram-v2"
    yield from (f'    state "{state}" as {name}' for state, name in names.items())
    yield f"    [*] --> {names[table.initial]}"
    for (source, dest), labels in arrows.items():
        yield f"    {names[source]} --> {names[dest]}: {'<br>'.join(labels)}"


def _guard_list(table: Table) -> str:
    sentences = {row.guard.name: row.guard.sentence for row in table.rows if row.guard}
    lines = "".join(f"| `{name}` | {sentence} |\n" for name, sentence in sentences.items())
    return f"\n| Guard | Meaning |\n|---|---|\n{lines}" if lines else ""


def page() -> str:
    parts = [_INTRODUCTION]
    for diagram in diagrams():
        table = diagram.table
        renamed = [f"`{state}` as `{name}`" for state, name in table.shown.items() if state != name]
        reports = f"It reports {', '.join(renamed)}." if renamed else ""
        text = " ".join(filter(None, (diagram.purpose, diagram.note, reports)))
        drawing = "\n".join(mermaid(table))
        parts.append(
            f"## {diagram.title}\n\n{text}\n\n```mermaid\n{drawing}\n```\n{_guard_list(table)}"
        )
    return "\n".join(parts)


if __name__ == "__main__":
    print(page(), end="")
