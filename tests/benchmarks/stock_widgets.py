"""What Textual's own widgets would cost in the places where the console keeps its own.

Run it as `python -m tests.benchmarks.stock_widgets`. Times are CPU times, on a 200x50 screen.
"""

import asyncio
import time
from statistics import median

from rich.text import Text
from textual.app import App
from textual.events import Key
from textual.screen import ModalScreen
from textual.widgets import Button, DataTable, Footer, Input, RichLog, Static

from machines.logic.journal import NOTE, Event
from machines.views.signaller_view import SignallerView
from tests.support.plants import work
from tui.console.actions import ACTIONS
from tui.console.plan_view import PlanView
from tui.console.widgets.footer import KeyFooter
from tui.console.widgets.log import EventLog
from tui.console.widgets.notice import Notice
from tui.console.widgets.timetable import Timetable, entries
from tui.panel.appearance import Appearance
from tui.panel.cells import as_text
from tui.panel.painter import Painter, picture

LOOK, SIZE, TIMES = Appearance(), (200, 50), 15
KEYS = [(a.keys.split()[0], a.footer, a.rank) for a in ACTIONS if a.footer and a.scope == "console"]


async def _cost(make, rows, change=None):
    """Milliseconds to mount a widget, or with `change`, to change it; each until it is painted."""

    class Host(App):
        BINDINGS = tuple((key, "bell", word) for key, word, _ in KEYS)

    async with Host().run_test(size=SIZE) as pilot:
        app, costs = pilot.app, []

        async def timed(act):
            start = time.process_time()
            if (waiting := act()) is not None:
                await waiting
            await asyncio.sleep(0.1)
            return time.process_time() - start

        for count in range(TIMES):
            if not change or not count:
                await app.screen.remove_children()
                widget = make()
                widget.styles.height = rows
                await pilot.pause()
                cost = await timed(lambda widget=widget: app.mount(widget))
            if change:
                cost = await timed(lambda widget=widget, n=count: change(widget, n) and None)
            costs.append(cost)
        return 1000 * median(costs)


class _Footer(Footer):
    def on_mount(self):
        """It lists its keys only when told of them, as it is when a screen opens."""
        self.call_after_refresh(self.bindings_changed, self.screen)


def _cases():
    shift = work("malmo", "traffic on; auto on; wait 40m")
    viewer, painter = SignallerView(shift), Painter(shift.station, LOOK, 200, 30)
    views = [viewer.view() for _ in range(TIMES) if work(shift, "wait 5s")]
    late = [
        view | {"timetable": {id: row | {"delay": 60 * n} for id, row in view["timetable"].items()}}
        for n, view in enumerate(views)
    ]

    def plan_text(widget, n):
        widget.update(Text("\n").join(as_text(row, LOOK) for row in picture(painter, views[n])))

    def refill(table, n):
        if not table.columns:
            table.add_columns(*"abcdefgh")
        table.clear().add_rows((*each.cells, each.doing) for each in entries(late[n], 0))

    def lines(n):
        return [Event(n, NOTE, "", f"line {n} {each}") for each in range(12)]

    yield (
        "The plan, a train moves",
        (lambda: PlanView(shift.station, LOOK), 30, lambda w, n: w.show(views[n])),
        ("Static", (Static, 30, plan_text)),
    )
    yield (
        "The log, twelve lines come",
        (lambda: EventLog(LOOK, 0), 10, lambda w, n: w.add(lines(n))),
        ("RichLog", (RichLog, 10, lambda w, n: [w.write(each.text) for each in lines(n)])),
    )
    yield (
        "The timetable pane, its rows change",
        (lambda: Timetable(LOOK, 0), 10, lambda w, n: w.show(late[n])),
        ("DataTable", (DataTable, 10, refill)),
    )
    yield (
        "A line of text changes",
        (lambda: Notice(LOOK, 2), 2, lambda w, n: w.say(f"message {n}")),
        ("Static", (Static, 2, lambda w, n: w.update(f"message {n}"))),
    )
    yield "The footer is mounted", (lambda: KeyFooter(LOOK, KEYS), 1), ("Footer", (_Footer, 1))


class _Dialog(ModalScreen):
    def compose(self):
        yield Button("Yes")

    def on_button_pressed(self):
        self.app.done = True
        self.dismiss()


class _Stock(App):
    BINDINGS = (("r", "prompt"), ("d", "dialog"), ("f2", "go_on"))
    AUTO_FOCUS, done, went_on = "Button, CommandInput", False, False

    def compose(self):
        yield Input()

    def action_prompt(self):
        self.query_one(Input).focus()

    def action_go_on(self):
        self.went_on = self.done

    def action_dialog(self):
        self.push_screen(_Dialog())

    def on_input_submitted(self, event):
        self.done = event.value == "west"

    async def action_quit(self):
        self.done = True


async def _obeyed(*keys, slowly=False):
    """Whether they did their work, and the key after them did its own afterwards."""
    async with _Stock().run_test() as pilot:
        for key in (*keys, "f2"):
            pilot.app.post_message(Key(key, key if len(key) == 1 else None))
            if slowly:
                await pilot.pause(0.6)
        await pilot.pause(1)
        return pilot.app.went_on


async def main():
    for work_done, ours, (name, stock) in _cases():
        print(f"{work_done}: ours {await _cost(*ours):.1f} ms, {name} {await _cost(*stock):.1f} ms")
    typed = {
        "A binding that focuses an Input": ("r", *"west", "enter"),
        "A binding that opens a ModalScreen": ("d", "enter"),
        "The command palette": ("ctrl+p", *"quit", "enter"),
    }
    for name, keys in typed.items():
        slow, ahead = await _obeyed(*keys, slowly=True), await _obeyed(*keys)
        print(f"{name}: obeyed when typed slowly: {slow}; when typed ahead: {ahead}")


if __name__ == "__main__":
    asyncio.run(main())
