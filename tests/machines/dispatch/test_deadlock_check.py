"""The check for deadlock on plans that are too long for every hop to be tried."""

from stations.units import MINUTE
from tests.machines.dispatch.yards import assert_all_done, journeys, running
from tests.support.plants import work

PLATFORMS, BLOCKS = 12, 5
# The line to Q parts from that to P a signal before the platforms.
EARLY_CHOICE = r"""
drawing: |2
                   /-|-T3-C>-(Q)-F>-\
  west -AT-A>-T1-1+--|-T2-B>-(P)-E>--+2-T4--> east
lengths: {AT: 800m, T1: 100m, T2: 300m, T3: 300m, T4: 100m, P: 200m, Q: 200m}
"""


def ring(trains):
    """Each train starts in a platform, and calls at the next eleven."""
    posts = (
        f"-(P{n})-S{n}>-" + "".join(f"-T{n}x{k}-S{n}x{k}>-" for k in range(BLOCKS))
        for n in range(PLATFORMS)
    )
    track = f"drawing: |2\n  @o -{''.join(posts)}- @o\ntrack: {{circuits: all}}\n"
    services = []
    for n in range(trains):
        moves = [f"to: P{(n + k) % PLATFORMS}" for k in range(1, PLATFORMS)]
        start = f"at: 07:59, train: X{n}, length: 20m, from: P{n}, facing: S{n}, depart: 08:10"
        services.append(f"{start}, moves: [{{{'}, {'.join(moves)}, then: stable}}]")
    return work(running(track, *services), "wait 1s")


def test_an_order_is_found_for_many_trains_that_follow_one_another():
    check = ring(PLATFORMS - 1).dispatcher.deadlock_check()
    assert (len(check.claims), check.stranded_now) == (PLATFORMS - 1, 0)


def test_a_train_is_not_sent_toward_a_full_platform_while_another_is_free():
    shift = running(
        EARLY_CHOICE,
        "at: 08:00, train: X, from: west, call: P, depart: 08:40, to: east",
        "at: 08:05, train: Y, from: west, call: [P, Q], arrive: 08:09, depart: 08:12, to: east",
    )
    assert_all_done(work(shift, "wait 1h"), 2)
    assert journeys(shift)["Y"].delay < MINUTE
