"""The actions that select, move and explain levers."""

from __future__ import annotations

from typing import Literal

from stations.garbage import uncollected
from tui.console.handles import Handle
from tui.console.screens.shift_screen import ShiftScreen
from tui.console.widgets.chooser import MenuItem, Question
from tui.panel.appearance import DIM, GREEN

_SELECTING = ("previous-lever", "next-lever")


class LeverKeys(ShiftScreen):
    _digits = ""

    async def press(self, key: str) -> None:
        digits, self._digits = self._digits, ""
        if handle := self.handles.keyed(key):
            self.say()
            self.select(handle)
            await self.action_throw()
            return
        await super().press(key)
        if self.handles.by_number and key in set("0123456789"):
            self._spell(digits + key)

    def _spell(self, digits: str) -> None:
        """Each digit selects the lever of the number so far."""
        numbers = [str(handle.number) for handle in self.handles]
        if not any(number.startswith(digits) for number in numbers):
            self.say(f"There is no lever {digits}.", bad=True)
            return
        if any(number.startswith(digits) and number != digits for number in numbers):
            self._digits = digits
        handle = self.handles.numbered(int(digits))
        if handle:
            self.select(handle)
        key = self.keymap.shown("throw")
        throws = f", {handle.label}" + (f": {key} throws it" if key else "") if handle else ""
        self.say(f"Lever {digits}{'_' if self._digits else ''}{throws}.")

    def select(self, handle: Handle) -> None:
        self._select(self.handles.index(handle))

    def _select(self, index: int) -> None:
        self.frame.select(index)
        self.hold_lever(True)
        self.plan.mark(self.frame.selected.works if self.frame.selected else ())

    def action_previous_lever(self) -> None:
        self._select(self.frame.index - 1)

    def action_next_lever(self) -> None:
        self._select(self.frame.index + 1)

    def action_first_lever(self) -> None:
        self._select(0)

    def action_last_lever(self) -> None:
        self._select(len(self.handles))

    async def _move(self, way: Literal["throw", "up", "down"]) -> None:
        """`way` names the move in the lever's view: throw, up or down."""
        if (handle := self.frame.selected) is None:
            return
        if not self.frame.in_hand:
            keys = " or ".join(filter(None, map(self.keymap.shown, _SELECTING)))
            own = "type its number" if self.handles.by_number else "press its own key"
            self.say(f"No lever is in hand. Pick one with {keys}, or {own}.")
            return
        self.select(handle)
        state = self.frame.state_of(handle)
        if handle.source is not None:
            await self.send((await self.link.ask("arrivals"))[handle.source])
        elif state and (state[way] or not handle.works):
            with uncollected():  # A collection can wait until the throw has been painted.
                await self.send(f"{self.handles.verb} {handle.number} {state[way]}")
        elif state:
            self.say(f"{handle.label} stands at {state['position']}, and goes no further {way}.")

    async def action_throw(self) -> None:
        await self._move("throw")

    async def action_lever_up(self) -> None:
        await self._move("up")

    async def action_lever_down(self) -> None:
        await self._move("down")

    def _lever(self) -> Handle | None:
        handle = self.frame.selected
        if handle and handle.works:
            self.select(handle)
            return handle
        self.say("First select a lever that works something.")
        return None

    async def action_position(self) -> None:
        if (handle := self._lever()) is None:
            return

        def choices() -> list[MenuItem]:
            state = self.link.view["levers"][str(handle.number)]
            about = {state["position"]: "as it stands"} | dict.fromkeys(state["free"], "free")
            return [
                MenuItem(
                    name, about.get(name, "locked"), colour=GREEN if name in state["free"] else DIM
                )
                for name in handle.positions
            ]

        async def move(choice: MenuItem) -> None:
            await self.send(f"{self.handles.verb} {handle.number} {choice.name}")

        await self.chooser.ask(Question(handle.label, choices, move))

    async def action_why(self) -> None:
        if handle := self._lever():
            answer = await self.link.ask("holds", str(handle.number))
            self.say(answer["text"])
            self.plan.blame(answer["blocked_by"])

    async def action_collar(self) -> None:
        if (handle := self._lever()) and (state := self.frame.state_of(handle)):
            for id in handle.works:
                if (id in self.link.view["collars"]) == state["collar"]:
                    await self.send(f"collar {id} {'off' if state['collar'] else 'on'}")
