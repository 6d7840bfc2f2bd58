"""A signaller's work, by keys alone."""

import re

from tests.support.console import console, in_loop

BRIDGE_OPEN = "barrier-a down; barrier-b down; wait 30s; lock unlock; wait 6s; span raise; wait 61s"


@in_loop
async def test_a_newcomer_passes_a_train_and_a_ship_by_doing_what_the_hint_says():
    async with console("falsterbo", "traffic on") as user:
        pressed, train_passed = [], None
        for _ in range(80):
            state = user.shift.state()
            if state.get("Ship-1") == "gone" and state["road"] == "open":
                break
            if train_passed is None and state.get("F-1") == "gone":
                train_passed = user.shift.now
            if advice := re.search(r"press (.*)\.", user.text(user.screen.notice)):
                pressed.append(advice[1])
                await user.press(*advice[1].lower().split())
            else:
                assert "n skips ahead" in user.text(user.screen.notice)
                await user.press("n")
                await user.wait(15)
        assert pressed[0] == "r Enter Enter" and {"7", "8", "9"} <= set(pressed)
        assert train_passed < 180_000
        assert [user.state(id) for id in ("F-1", "Ship-1", "road")] == ["gone", "gone", "open"]
        assert not user.shift.accidents
        assert not [event for event in user.shift.log if event.kind == "refusal"]


@in_loop
async def test_one_key_works_one_lever_and_a_locked_one_says_why():
    async with console("falsterbo") as user:
        await user.press("5")
        assert user.state("A") == "stop"
        assert "barrier-a is up" in user.text(user.screen.notice)
        await user.press("1", "2", "3", "4")
        await user.wait(30)
        assert "locked" in user.text(user.screen.frame)
        await user.press("5")
        assert user.state("A") == "clear"
        await user.press("h", "left", "w")
        assert "Lever 3 cannot go to up: route" in user.text(user.screen.notice)


@in_loop
async def test_arrows_move_a_lever_of_many_positions():
    async with console("falsterbo", BRIDGE_OPEN) as user:
        await user.press(*"l" * 8, "down")
        assert user.state("S1") == "free"
        await user.press("j")
        assert user.state("S1") == "tie-up"
        await user.press("p", *"free-f", "enter")
        assert user.state("S1") == "free-flashing"
        await user.press("l", "h", "enter", "k")
        assert user.state("S1") == "stop"
        assert "goes no further up" in user.text()


@in_loop
async def test_a_collar_holds_a_lever():
    async with console("falsterbo") as user:
        await user.press("C", "1")
        assert user.state("1") == "normal"
        assert "COLLAR" in user.text(user.screen.frame)
        await user.press("C", "1")
        assert user.state("1") == "moving"


@in_loop
async def test_a_large_frame_scrolls_to_a_typed_number():
    async with console("malmo") as user:
        frame = user.screen.frame
        assert "21a, 21b" not in user.text(frame)
        assert "HJKL pan" in user.text(user.screen.footer)
        assert " III " in user.text(user.screen.plan), "it opens at lever 1's platform"
        await user.press("2", "1")
        assert "21a, 21b" in user.text(frame) and user.state("21a") == "normal"
        await user.press("enter")
        assert user.state("21a") == "moving"
        await user.press("9", "9")
        assert frame.selected.number == 9
        await user.press("end")
        assert frame.selected.number == 74
        await user.press("/", *"14", "enter")
        assert frame.selected.works == ("14",)


@in_loop
async def test_a_route_is_picked_among_reachable_exits_previewed_set_and_cancelled(monkeypatch):
    async with console("wayside") as user:
        previews = []
        monkeypatch.setattr(user.screen.plan, "preview", lambda ids: previews.append(list(ids)))
        await user.press("r", "a", "enter")
        offered = [choice.name for choice in user.screen.chooser.question.offered]
        assert {"I", "II", "east"} <= set(offered) and "west" not in offered
        await user.press(*"ii")
        assert not user.link.view["routes"]
        shown = previews[-1]
        await user.press("enter")
        assert list(user.link.view["routes"]) == shown and previews[-1] == []
        assert user.shift.station.routes[shown[0]].destination == "II"
        await user.press("c", "enter")
        assert not user.link.view["routes"]


@in_loop
async def test_an_automatic_plant_has_keys_for_its_buttons_and_for_traffic(monkeypatch):
    async with console("demopolis", bell=True) as user:
        rings = []
        monkeypatch.setattr(user.app, "bell", lambda: rings.append(1))
        keys = {handle.label: handle.key for handle in user.screen.handles}
        await user.press(keys["Train from north"], keys["Vessel from upstream"])
        await user.wait(30)
        assert user.state("siren") == "on" and rings == [1]
        await user.press("t")
        assert "Extra-1" in user.text(user.screen.chooser)
        assert "Boat-1" in user.text(user.screen.chooser)
        await user.press("escape", user.screen.handles.working("mw-lower").key)
        assert user.state("span") == "lowering"


@in_loop
async def test_pause_speed_and_skip():
    async with console("falsterbo") as user:
        await user.press("+", "+")
        await user.wait(2)
        assert "08:00:10 ×5" in user.text(user.screen.status)
        await user.press(" ", "-", "3")
        await user.wait(100)
        assert "08:00:10 ×2  PAUSED" in user.text(user.screen.status)
        await user.press("n")
        assert user.shift.now == 10_000
        assert "something to do now" in user.text(user.screen.notice)
        await user.press("n")
        assert user.shift.now > 10_000


@in_loop
async def test_an_alarm_stands_in_the_status_line_until_it_is_over():
    async with console("falsterbo") as user:
        await user.command("fail 1")
        assert "ALARM: point 1 is not detected" in user.text(user.screen.status)
        await user.press("a")
        assert "alarm: point 1" in user.text(user.screen.status)
        await user.command("repair 1")
        assert "no alarms" in user.text(user.screen.status)


@in_loop
async def test_a_key_switches_automatic_route_setting():
    async with console("wayside") as user:
        await user.press("A")
        assert "auto" in user.text(user.screen.status)
        await user.press("s", "enter")
        await user.wait(600)
        assert user.state("Extra-1") == "gone"
        await user.press("A")
        assert "auto" not in user.text(user.screen.status)
