"""The mouse. It does nothing that the keys cannot."""

from __future__ import annotations

from textual import events
from textual.geometry import Offset
from textual.widgets import OptionList

from tui.console.route_question import RouteQuestion
from tui.console.screens.lever_keys import LeverKeys
from tui.console.screens.route_keys import RouteKeys

_WHEEL = (8, 2)  # columns and rows for one notch


class Pointer(LeverKeys, RouteKeys):
    # Where the left button went down, and where the pointer was last seen since.
    _pressed: Offset | None = None
    _dragged: Offset | None = None

    def _on(self, at: Offset) -> object:
        """The pane that is seen at a place."""
        panes = (self.chooser, self.plan, self.frame, self.event_log, self.timetable, self.footer)
        return next((pane for pane in panes if pane.display and pane.region.contains(*at)), None)

    def on_mouse_down(self, event: events.MouseDown) -> None:
        self._pressed, self._dragged = event.screen_offset if event.button == 1 else None, None

    def on_mouse_move(self, event: events.MouseMove) -> None:
        if self._pressed is not None and event.button and self._on(self._pressed) is self.plan:
            last = self._pressed if self._dragged is None else self._dragged
            if last != event.screen_offset:
                self._dragged = event.screen_offset
                self.plan.pan(*(last - event.screen_offset))

    async def on_mouse_up(self, event: events.MouseUp) -> None:
        """Half a click is noise, and does nothing."""
        pressed, self._pressed = self._pressed, None
        if pressed == event.screen_offset and self._dragged is None and self.workable:
            await self.showing_errors(self._click(event.screen_offset))

    async def _click(self, at: Offset) -> None:
        pane, question = self._on(at), self.chooser.question
        if pane is self.plan and isinstance(question, RouteQuestion):
            if (index := question.choice_at(*at)) is not None:
                await self.chooser.pick(index)
        elif question:
            if pane is not self.chooser:
                await self.chooser.press("escape")
        elif pane is self.plan:
            await self._click_plan(at)
        elif pane is self.frame:
            await self._click_frame(at - self.frame.region.offset)
        elif pane is self.timetable:
            if train := self.timetable.train_at(at.y - self.timetable.region.y):
                await self.route_train(train)
        elif pane is self.footer and (key := self.footer.key_at(at.x)):
            await self.take(key)

    async def _click_plan(self, at: Offset) -> None:
        self.say()
        entrances = self.station.routes_from if self.may("route") else {}
        worked = (id for handle in self.handles for id in handle.works)
        id = self.plan.nearest(self.plan.cell_at(*at), [*entrances, *worked])
        if id in entrances:
            await self.route_from(id)
        elif handle := self.handles.working(id):
            self.select(handle)

    async def _click_frame(self, at: Offset) -> None:
        """One click selects a lever, and only another on the same lever throws it."""
        self.say()
        handle = self.frame.handle_at(*at)
        if at.y == 0:
            await self.perform("fold")
        elif handle and handle is self.frame.selected and self.frame.in_hand:
            await self.perform("throw")
        elif handle:
            self.select(handle)

    async def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        await self.showing_errors(self.chooser.pick(event.option_index))

    def _wheel(self, event: events.MouseEvent, way: int, sideways: bool = False) -> None:
        pane = self._on(event.screen_offset)
        if pane is self.plan and (sideways or event.shift or not self.plan.pans_down):
            self.plan.pan(way * _WHEEL[0], 0)
        elif pane is self.plan:
            self.plan.pan(0, way * _WHEEL[1])
        elif pane is self.event_log:
            self.event_log.scroll_rows(way * _WHEEL[1])
        elif pane is self.frame:
            self.frame.scroll_levers(way)

    def on_mouse_scroll_up(self, event: events.MouseScrollUp) -> None:
        self._wheel(event, -1)

    def on_mouse_scroll_down(self, event: events.MouseScrollDown) -> None:
        self._wheel(event, 1)

    def on_mouse_scroll_left(self, event: events.MouseScrollLeft) -> None:
        self._wheel(event, -1, sideways=True)

    def on_mouse_scroll_right(self, event: events.MouseScrollRight) -> None:
        self._wheel(event, 1, sideways=True)
