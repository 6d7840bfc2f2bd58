"""Everything that a key can do, by name. A screen does it in its method `action_NAME`."""

from __future__ import annotations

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


LEVERS, ROUTES, PLAN, TIME, LOG, CONSOLE = "Levers", "Routes", "Plan", "Time", "Log", "Console"
ACTIONS = (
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
    Action("trains", "t", ROUTES, "List trains and vessels, and what each waits for", "trains", 7),
    Action("send", "s", ROUTES, "Send a train, a vessel or a car", "send", 8),
    Action("acknowledge", "a", ROUTES, "Acknowledge the alarms"),
    Action("find", "/", PLAN, "Jump to any device or train", "find", 6),
    Action("overview", "o", PLAN, "Show the whole station, or go back", "overview", 9),
    Action("boards", "v", PLAN, "Give the side view and the timers more room", "boards", 6),
    Action("pan-left", "H shift+left", PLAN, "Pan left"),
    Action("pan-down", "J shift+down", PLAN, "Pan down"),
    Action("pan-up", "K shift+up", PLAN, "Pan up"),
    Action("pan-right", "L shift+right", PLAN, "Pan right"),
    Action("pause", "space", TIME, "Pause, or go on", "pause", 4),
    Action("faster", "+ =", TIME, "Run the clock faster", "faster", 4),
    Action("slower", "-", TIME, "Run the clock slower", "slower", 8),
    Action("skip", "n", TIME, "Skip to the next event", "skip", 3),
    Action("log-back", "pageup [", LOG, "Scroll the log back"),
    Action("log-forward", "pagedown ]", LOG, "Scroll the log forward"),
    Action("filter", "f", LOG, "Filter the log", "filter", 9),
    Action("zoom", "z", LOG, "Give the log more room, or take it back"),
    Action("command", ":", CONSOLE, "Type a command", "command", 2),
    Action("palette", "ctrl+p", CONSOLE, "Search all that the console can do", "palette", 8),
    Action("clear", "escape", CONSOLE, "Clear the marks, the message and the log's filter"),
    Action("bell", "B", CONSOLE, "Switch the terminal bell on or off"),
    Action("redraw", "ctrl+l", CONSOLE, "Draw the screen afresh"),
    Action("help", "? f1", CONSOLE, "Help, and the legend of the plan", "help", 0),
    Action("quit", "q ctrl+c", CONSOLE, "Leave", "quit", 0),
)
