"""Start a shift, and give a link to it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from machines.scenarios.scenario import Step
from stations.errors import Place
from stations.model import Station
from tui.host.launch import create, start
from tui.host.shift_settings import ShiftSettings
from tui.host.wire import Address
from tui.link.remote import RemoteLink

# The simulation and replays are imported late, so that `operate` starts without them.
if TYPE_CHECKING:
    from machines.scenarios.timeline import Timeline
    from tui.link.local import UnrecordedLink


def new_link(
    station: Station,
    settings: ShiftSettings,
    name: str | None = None,
    seed: int = 0,
    traffic: bool = True,
    past: Timeline | None = None,
    fork: bool = False,
) -> RemoteLink | UnrecordedLink:
    """It returns at once, while the host is still starting. See `Launch` for when to `fork`.

    With a `past`, the shift carries on from the present moment of that replay.
    """
    try:
        folder = create(
            station, settings, name, seed, traffic, past.lines_so_far if past else tuple
        )
    except OSError as error:
        from machines import Shift
        from machines.scenarios.export import so_far
        from tui.host.pacer import Pacer
        from tui.link.local import UnrecordedLink

        steps = list(so_far(past).steps if past else ())
        if traffic:
            steps.append(Step("traffic on", Place("")))
        pacer = Pacer(Shift(station, seed), past=steps)
        pacer.set_pace(settings.paused, settings.speed)
        return UnrecordedLink(pacer, error)
    launch = start(folder, loaded=station if fork else None)
    return RemoteLink(station, Address.of(folder.name), launch=launch)
