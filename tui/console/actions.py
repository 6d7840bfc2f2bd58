"""Everything that a key can do, by name. A screen does it in its method `action_NAME`."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple


class Action(NamedTuple):
    """`keys` are the defaults. Those with a `footer` word are shown there, lowest `rank` first
    when there is not room for all. Actions of different `scope` may share a key."""

    name: str
    keys: str
    group: str
    help: str
    footer: str = ""
    rank: int = 0
    scope: str = "console"
    # A station file may have given its default key to a lever before the action was there.
    gives_way: bool = False


_added = partial(Action, gives_way=True)
LEVERS, ROUTES, PLAN, TIME, LOG, CONSOLE = "Levers", "Routes", "Plan", "Time", "Log", "Console"
ACTIONS: tuple[Action, ...] = (
    Action("previous-lever", "left h", LEVERS, "Select the lever to the left"),
    Action("next-lever", "right l", LEVERS, "Select the lever to the right", "next lever", 8),
    Action("first-lever", "home", LEVERS, "Select the first lever"),
    Action("last-lever", "end", LEVERS, "Select the last lever"),
    Action("throw", "enter", LEVERS, "Throw the selected lever, or put it back", "throw", 5),
    Action("lever-up", "up k", LEVERS, "Move it up a position"),
    Action("lever-down", "down j", LEVERS, "Move it down a position"),
    Action("position", "p", LEVERS, "Choose among all of its positions"),
    Action("why", "w", LEVERS, "Explain what holds it, and mark that on the plan", "why", 2),
    Action("collar", "C", LEVERS, "Put a reminder collar on it, or take it off"),
    Action("route", "r", ROUTES, "Set a route by its entry and exit", "route", 1),
    Action("cancel", "c", ROUTES, "Cancel a route", "cancel", 7),
    Action("auto", "A", ROUTES, "Switch automatic route setting on or off", "auto", 7),
    Action("trains", "t", ROUTES, "Open the timetable, where Enter routes a train", "trains", 3),
    _added("platforms", "P", ROUTES, "Chart the platforms, with clashes ahead", "platforms", 8),
    _added("report", "R", ROUTES, "Report on the shift so far"),
    Action("send", "s", ROUTES, "Send a train, a vessel or a car", "send", 8),
    Action("acknowledge", "a", ROUTES, "Acknowledge the alarms"),
    Action("find", "/", PLAN, "Jump to any device, place or train", "find", 6),
    Action("overview", "o", PLAN, "Show the whole station, or go back", "overview", 9),
    Action("boards", "v", PLAN, "Give the side view and the timers more room", "boards", 6),
    _added("fold", "F", PLAN, "Fold the frame and the boards away, or bring them back", "fold", 7),
    _added("follow", "tab", PLAN, "Go to the train that needs you, and follow such trains"),
    _added("names", "#", PLAN, "Show the minor names too, or hide them", "names", 9),
    _added("previous-place", "{", PLAN, "Jump to the named place before this"),
    _added("next-place", "}", PLAN, "Jump to the next named place"),
    Action("pan-left", "H shift+left", PLAN, "Pan left"),
    Action("pan-down", "J shift+down", PLAN, "Pan down"),
    Action("pan-up", "K shift+up", PLAN, "Pan up"),
    Action("pan-right", "L shift+right", PLAN, "Pan right"),
    Action("pause", "space", TIME, "Pause, or go on", "pause", 4),
    Action("faster", "+ =", TIME, "Run the clock faster", "faster", 4),
    Action("slower", "-", TIME, "Run the clock slower", "slower", 8),
    Action("skip", "n", TIME, "Skip ahead until there is something to do", "skip", 3),
    Action("log-back", "pageup [", LOG, "Scroll the log back"),
    Action("log-forward", "pagedown ]", LOG, "Scroll the log forward"),
    Action("filter", "f", LOG, "Filter the log", "filter", 9),
    Action("zoom", "z", LOG, "Give the log more room, or take it back"),
    Action("command", ":", CONSOLE, "Type a command", "command", 2),
    Action("palette", "ctrl+p", CONSOLE, "Search all that the console can do", "palette", 8),
    Action("save", "S", CONSOLE, "Save the shift so far as a scenario, with expectations"),
    Action("clear", "escape", CONSOLE, "Clear the marks, the message and the log's filter"),
    Action("bell", "B", CONSOLE, "Switch the terminal bell on or off"),
    Action("redraw", "ctrl+l", CONSOLE, "Draw the screen afresh"),
    Action("help", "? f1", CONSOLE, "Help, and the legend of the plan", "help", 0),
    Action("quit", "q ctrl+c", CONSOLE, "Leave", "quit", 0),
)

REPLAY = "Replay"
_replay = partial(Action, scope="replay")
ACTIONS += (
    _replay("step-back", "left , N", REPLAY, "Step back one event", "back", 2),
    _replay("step", "right . n", REPLAY, "Step forward one event", "step", 1),
    _replay("jump-back", "<", REPLAY, "Jump back a twentieth of the whole"),
    _replay("jump", ">", REPLAY, "Jump forward a twentieth of the whole"),
    _replay("to-start", "home", REPLAY, "Go to the start"),
    _replay("to-end", "end", REPLAY, "Go to the end"),
    _replay("go-to", "g :", REPLAY, "Go to a time", "go to", 3),
    _replay("next-mark", "tab", REPLAY, "Go to the next mark of any kind", "mark", 2),
    _replay("previous-mark", "shift+tab", REPLAY, "Go to the previous mark"),
    _replay("next-refusal", "r", REPLAY, "Go to the next refusal"),
    _replay("previous-refusal", "R", REPLAY, "Go to the previous refusal"),
    _replay("next-alarm", "a", REPLAY, "Go to the next alarm"),
    _replay("previous-alarm", "A", REPLAY, "Go to the previous alarm"),
    _replay("next-accident", "c", REPLAY, "Go to the next accident"),
    _replay("previous-accident", "C", REPLAY, "Go to the previous accident"),
    _replay("marks", "m", REPLAY, "List the marks, and go to one", "list", 6),
    _replay("take-over", "T", REPLAY, "Take over from here, as a live shift", "take over", 3),
)

TRAINING = "Training"
_training = partial(Action, scope="training")
ACTIONS += (
    _training("hint", "i", TRAINING, "Ask for a hint, and mark its lever", "hint", 0),
    _training("retry", "R", TRAINING, "Go back to the start of the task", "retry", 1),
    _training("solution", "W", TRAINING, "Watch the model solution", "solution", 1),
    _training("briefing", "I", TRAINING, "Read the briefing again", "briefing", 6),
)
