"""The replays that a trainee is shown: the model solution, and their own work."""

from __future__ import annotations

from textual.screen import Screen

from machines.scenarios.recording_reader import Recording
from machines.scenarios.scenario import Scenario
from machines.training.demonstration import Demonstration
from machines.training.scoring import Deduction
from tui.console.settings import Settings
from tui.review.commentary import GuidedReplay
from tui.review.loading import watch_screen
from tui.training.results import StoredResult

# These have a mark of their own, or no moment that is worth a visit.
_UNMARKED = ("refusal", "accident", "unfinished")


def solution_screen(settings: Settings, model: Demonstration, stage: int = 0) -> Screen[None]:
    """From the start of a task. The caption says which task it is, and the last move."""
    captions, moved = [], {each.time for each in model.given}
    for number, start in enumerate(model.starts):
        heading = f"Solution of task {number + 1} of {len(model.lesson.tasks)}"
        own = [each for each in model.given if each.stage == number]
        # Otherwise it would hide the move that ended the task before.
        if start not in moved:
            captions.append((start, f"{heading}{'' if own else ': only watch'}."))
        for count, each in enumerate(own, 1):
            which = f", move {count} of {len(own)}" if len(own) > 1 else ""
            captions.append((each.time, f"{heading}{which}: {each.command}."))
    at = model.starts[min(stage, len(model.starts) - 1)]
    return watch_screen(settings, model.recording(), at, guided=GuidedReplay("solution", captions))


def own_work_screen(
    settings: Settings, result: StoredResult, source: Scenario | Recording, chosen: Deduction | None
) -> Screen[None]:
    """Paused at a deduction, or else playing from where the trainee came in."""
    deductions = (Deduction(*each) for each in result.deductions)
    marks = [(each.time, _caption(each)) for each in deductions if each.rule not in _UNMARKED]
    caption = _caption(chosen) if chosen else f"The {result.kind}, as {result.trainee} worked it."
    at, text = (chosen.time, chosen.text) if chosen else (result.began, "")
    showing = GuidedReplay("replay", [(0, caption)], marks, text)
    return watch_screen(settings, source, at, chosen is not None, showing)


def _caption(deduction: Deduction) -> str:
    return f"{-deduction.points} {deduction.text}."
