"""A signaller's work, by keys alone."""

import re

from tests.support.console import console, in_loop

BRIDGE_OPEN = "barrier-a down; barrier-b down; wait 30s; lock unlock; wait 6s; span raise; wait 61s"


@in_loop
async def test_a_newcomer_passes_a_train_and_a_ship_by_doing_what_the_hint_says():
    async with console("falsterbo", "traffic on") as desk:
        pressed, train_passed = [], None
        for _ in range(80):
            state = desk.shift.state()
            if state.get("Ship-1") == "gone" and state["road"] == "open":
                break
            if train_passed is None and state.get("F-1") == "gone":
                train_passed = desk.shift.now
            if advice := re.search(r"press (.*)\.", desk.text(desk.screen.notice)):
                pressed.append(advice[1])
                await desk.press(*advice[1].lower().split())
            else:
                assert "n skips ahead" in desk.text(desk.screen.notice)
                await desk.press("n")
                await desk.wait(15)
        assert pressed[0] == "r Enter Enter" and {"7", "8", "9"} <= set(pressed)
        assert train_passed < 180_000
        assert [desk.state(id) for id in ("F-1", "Ship-1", "road")] == ["gone", "gone", "open"]
        assert not desk.shift.accidents
        assert not [event for event in desk.shift.log if event.kind == "refusal"]


@in_loop
async def test_one_key_works_one_lever_and_a_locked_one_says_why():
    async with console("falsterbo") as desk:
        await desk.press("5")
        assert desk.state("A") == "stop"
        assert "barrier-a is up" in desk.text(desk.screen.notice)
        await desk.press("1", "2", "3", "4")
        await desk.wait(30)
        assert "locked" in desk.text(desk.screen.frame)
        await desk.press("5")
        assert desk.state("A") == "clear"
        await desk.press("h", "left", "w")
        assert "Lever 3 cannot go to up: route" in desk.text(desk.screen.notice)


@in_loop
async def test_arrows_move_a_lever_of_many_positions():
    async with console("falsterbo", BRIDGE_OPEN) as desk:
        await desk.press(*"l" * 8, "down")
        assert desk.state("S1") == "free"
        await desk.press("j")
        assert desk.state("S1") == "tie-up"
        await desk.press("p", *"free-f", "enter")
        assert desk.state("S1") == "free-flashing"
        await desk.press("enter", "k")
        assert desk.state("S1") == "stop"
        assert "goes no further up" in desk.text()


@in_loop
async def test_a_collar_holds_a_lever():
    async with console("falsterbo") as desk:
        await desk.press("C", "1")
        assert desk.state("1") == "normal"
        assert "COLLAR" in desk.text(desk.screen.frame)
        await desk.press("C", "1")
        assert desk.state("1") == "moving"


@in_loop
async def test_a_large_frame_scrolls_to_a_typed_number():
    async with console("malmo") as desk:
        frame = desk.screen.frame
        assert "21a 21b" not in desk.text(frame)
        assert "HJKL pan" in desk.text(desk.screen.footer)
        assert " III " in desk.text(desk.screen.plan), "it opens at lever 1's platform"
        await desk.press("2", "1")
        assert "21a 21b" in desk.text(frame) and desk.state("21a") == "normal"
        await desk.press("enter")
        assert desk.state("21a") == "moving"
        await desk.press("9", "9")
        assert frame.selected.number == 9
        await desk.press("end")
        assert frame.selected.number == 74
        await desk.press("/", *"14", "enter")
        assert frame.selected.works == ("14",)


@in_loop
async def test_a_route_is_picked_among_reachable_exits_previewed_set_and_cancelled(monkeypatch):
    async with console("wayside") as desk:
        previews = []
        monkeypatch.setattr(desk.screen.plan, "preview", lambda ids: previews.append(list(ids)))
        await desk.press("r", "a", "enter")
        offered = [choice.name for choice in desk.screen.chooser.question.offered]
        assert {"I", "II", "east"} <= set(offered) and "west" not in offered
        await desk.press(*"ii")
        assert not desk.link.view["routes"]
        shown = previews[-1]
        await desk.press("enter")
        assert list(desk.link.view["routes"]) == shown and previews[-1] == []
        assert desk.shift.station.routes[shown[0]].destination == "II"
        await desk.press("c", "enter")
        assert not desk.link.view["routes"]


@in_loop
async def test_an_automatic_plant_has_keys_for_its_buttons_and_for_traffic(monkeypatch):
    async with console("demopolis", bell=True) as desk:
        rings = []
        monkeypatch.setattr(desk.app, "bell", lambda: rings.append(1))
        keys = {handle.label: handle.key for handle in desk.screen.handles}
        await desk.press(keys["Train from north"], keys["Vessel from upstream"])
        await desk.wait(30)
        assert desk.state("siren") == "on" and rings == [1]
        await desk.press("t")
        assert "Extra-1" in desk.text(desk.screen.chooser)
        assert "Boat-1" in desk.text(desk.screen.chooser)
        await desk.press("escape", desk.screen.handles.working("mw-lower").key)
        assert desk.state("span") == "lowering"


@in_loop
async def test_pause_speed_and_skip():
    async with console("falsterbo") as desk:
        await desk.press("+", "+")
        await desk.wait(2)
        assert "08:00:10 ×5" in desk.text(desk.screen.status)
        await desk.press(" ", "-", "3")
        await desk.wait(100)
        assert "08:00:10 ×2  PAUSED" in desk.text(desk.screen.status)
        await desk.press("n")
        assert (desk.shift.now, desk.state("barrier-a")) == (22_000, "lowering")


@in_loop
async def test_an_alarm_stands_in_the_status_line_until_it_is_over():
    async with console("falsterbo") as desk:
        await desk.command("fail 1")
        assert "ALARM: point 1 is not detected" in desk.text(desk.screen.status)
        await desk.press("a")
        assert "alarm: point 1" in desk.text(desk.screen.status)
        await desk.command("repair 1")
        assert "no alarms" in desk.text(desk.screen.status)


@in_loop
async def test_a_key_switches_automatic_route_setting():
    async with console("wayside") as desk:
        await desk.press("A")
        assert "auto" in desk.text(desk.screen.status)
        await desk.press("s", "enter")
        await desk.wait(600)
        assert desk.state("Extra-1") == "gone"
        await desk.press("A")
        assert "auto" not in desk.text(desk.screen.status)
