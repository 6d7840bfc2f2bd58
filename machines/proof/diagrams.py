"""The manual's state diagrams, drawn from the tables that run and are proved.

`python -m machines.proof.diagrams > docs/machines.md` writes the page.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from machines.devices import (
    barrier,
    beam,
    canal_signal,
    crossing,
    hand_worked,
    plunger,
    point,
    section,
    signal,
    span,
    span_calls,
    span_control,
    span_lock,
    supply,
    timer,
)
from machines.devices.detector import detector_table
from machines.devices.indication import Distant, indication_table
from machines.logic.network import Watchdog
from machines.logic.table import AUTO, COMMAND, INPUT, TIMER, Row, Table
from machines.routes.passage import passage_table
from machines.routes.route import route_table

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
| `told NAME` | when the field reports it |
| `auto NAME` | as soon as its guard holds |
| `after NAME` | when the state has lasted that time |
| `... if GUARD` | only if the guard holds. It is the method `when_GUARD` of the device |

Of several rows for one trigger, the first whose guard holds is taken. A state called "any of"
stands for the states that it lists, where many share a transition.
"""
_PREFIXES = {COMMAND: "", INPUT: "told ", AUTO: "auto ", TIMER: "after "}
_MANY = 4  # sources, from which one arrow is drawn in place of one each

# Each machine's title, table and purpose. Those that grow with the station are shown small.
MACHINES: tuple[tuple[str, Table, str], ...] = (
    ("Route", route_table((0, 1)), "Its state is its locking. This one releases in two stages."),
    ("Passage", passage_table(2), "Follows a train through a route, here of two sections."),
    ("Stop signal", signal.STOP_SIGNAL, "Main signals, shunting signals and dwarfs."),
    ("Point", point.POINT, "Points, safety points and scotch blocks."),
    ("Local working", point.WORKING, "Who works a point: the cabin or its foot switch."),
    ("Section", section.SECTION, "A track circuit."),
    ("Barrier", barrier.BARRIER, "A road barrier or gate."),
    ("Crossing", crossing.CROSSING, "Whether the road is being warned."),
    ("Crossing approach", crossing.APPROACH, "One side of one track at an automatic crossing."),
    ("Plunger", plunger.PLUNGER, "Starts a crossing's warning early."),
    ("Span", span.SPAN, "One that is worked automatically starts in `raised`."),
    ("Span lock", span_lock.SPAN_LOCK, "The bolt that holds a seated span."),
    ("Clutch", span_lock.CLUTCH, "Couples a span's reserve engine."),
    ("Span control", span_control.SPAN_CONTROL, "Lowers an unattended span for trains."),
    ("Maintenance", span_control.MAINTENANCE, "Holds an automatic span down."),
    (
        "Calls",
        Table("0", *(r for r in span_calls.CALLS.rows if max(r.dest, *r.sources) < "2")),
        f"Counts the trains coming to one home signal, up to {span_calls.MOST_TRAINS}; the first "
        "is shown. `+` marks a train on the approach circuit and `-` one that is passing.",
    ),
    ("Turn", span_calls.turn_table(("north", "south")), "Which side an automatic span serves."),
    ("Beam", beam.BEAM, "Finds boats under a span."),
    ("Canal signal", canal_signal.CANAL_SIGNAL, "A signal for ships."),
    ("Passage lock", canal_signal.PASSAGE_LOCK, "Holds a span up for a ship that was let by."),
    (
        "Indication",
        indication_table(Distant.states),
        "A distant signal. Lights, sounders, repeaters and alarms differ only in their states.",
    ),
    (
        "Detector",
        detector_table(("normal", "reverse", "between")),
        "A point's contacts. Other positions, lamp proving, photocells and headings are alike.",
    ),
    ("Button", hand_worked.BUTTON, "It springs back once everything has seen it."),
    ("Key", hand_worked.KEY, "While it is out, every signal stays at stop."),
    ("Collar", hand_worked.COLLAR, "A reminder that holds a lever."),
    ("Supply", supply.SUPPLY, "Power that can fail."),
    ("Generator", supply.GENERATOR, "Starts when the supply that it backs fails."),
    ("Time element", timer.TIMER, "Runs while a condition holds."),
    ("Watchdog", Watchdog.table, "Holds every signal at stop if the machines will not settle."),
)


def _label(row: Row) -> str:
    # Mermaid takes a second colon for the start of something else.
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


def page() -> str:
    parts = [_INTRODUCTION]
    for title, table, purpose in MACHINES:
        renamed = [f"`{state}` as `{name}`" for state, name in table.shown.items() if state != name]
        note = f" It reports {', '.join(renamed)}." if renamed else ""
        diagram = "\n".join(mermaid(table))
        parts.append(f"## {title}\n\n{purpose}{note}\n\n```mermaid\n{diagram}\n```\n")
    return "\n".join(parts)


if __name__ == "__main__":
    print(page(), end="")
