"""The scoring rules: what is deducted from a score of 100."""

from __future__ import annotations

from collections.abc import Iterable
from math import ceil
from typing import NamedTuple

from stations.units import MINUTE, SECOND

FULL_MARKS = 100
# How long each may wait before it costs anything.
TRAIN_GRACE, SHIP_GRACE = 2 * MINUTE, 5 * MINUTE
ROAD_GRACE, BRIDGE_ROAD_GRACE = 4 * MINUTE, 10 * MINUTE
ALARM_GRACE, ALARM_STEP, MOST_FOR_AN_ALARM = 30 * SECOND, 15 * SECOND, 5


class ScoreRule(NamedTuple):
    """It takes `points` each time, and no more than `most` in all."""

    points: int
    most: int
    text: str


RULES = {
    "train-delay": ScoreRule(2, 60, "each minute that a train is late, after the first 2"),
    "ship-delay": ScoreRule(1, 20, "each minute that a ship waits, after the first 5"),
    "road-delay": ScoreRule(1, 15, "each minute that a road queue waits, after 4 (10 at a bridge)"),
    "astray": ScoreRule(5, 20, "a train sent out by the wrong line, or cancelled"),
    "refusal": ScoreRule(2, 20, "a move that the interlocking refuses"),
    "put-back": ScoreRule(10, 30, "a signal put back in the face of a running train"),
    "release": ScoreRule(10, 30, "an emergency release"),
    "authority": ScoreRule(10, 30, "an authority to pass a signal at stop when nothing has failed"),
    "alarm": ScoreRule(
        1, 15, "each 15 s that an alarm goes unanswered, after 30 s; 5 an alarm at most"
    ),
    "hint": ScoreRule(2, 20, "a hint"),
    "solution": ScoreRule(5, 20, "watching the solution of a task"),
    "retry": ScoreRule(3, 15, "going back to the start of a task"),
    "unfinished": ScoreRule(
        100, 100, "a lesson or a drill that is cut short, in proportion to the rest"
    ),
    "accident": ScoreRule(100, 100, "an accident"),
    "wrong-track": ScoreRule(
        5, 20, "a train put into another platform than those it is booked for"
    ),
}
# What a task may call for, and so not charge.
EXCUSABLE = ("refusal", "put-back", "release", "authority")


class Deduction(NamedTuple):
    """`time` is the moment worth looking at again."""

    time: int
    rule: str
    points: int
    text: str


def capped(deductions: Iterable[Deduction], hours: int = 1) -> list[Deduction]:
    """In order of time. Those past their rule's limit are kept, and cost nothing."""
    left = {name: rule.most * hours for name, rule in RULES.items()}
    found = []
    for each in sorted(deductions, key=lambda each: each.time):
        points = min(each.points, left[each.rule])
        left[each.rule] -= points
        found.append(each._replace(points=points))
    return found


def score(deductions: Iterable[Deduction], hours: int = 1) -> int:
    """A long drill is charged by the hour, but what concerns the whole is never averaged away."""
    whole = ("accident", "unfinished")
    lost = sum(each.points * (hours if each.rule in whole else 1) for each in deductions)
    return max(FULL_MARKS - ceil(lost / hours), 0)
