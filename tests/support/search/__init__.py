"""An aimed search for accidents. It knows the layout, and nothing of the proof or the guards.

It gives only commands that a user could give. Each trial aims at one kind of accident at one place,
and takes whatever the interlocking allows at the worst instant.
"""

from collections import defaultdict
from dataclasses import dataclass
from itertools import count
from random import Random

from machines import Shift
from tests.support.search import automatic, routes, waterways
from tests.support.search.layout import Layout
from tests.support.search.run import Ended, Run


@dataclass(frozen=True)
class Finding:
    trial: str
    commands: tuple[str, ...]
    accident: object


def trials(station):
    layout = Layout(station)
    return [*waterways.trials(layout), *automatic.trials(layout), *routes.trials(layout)]


class Search:
    """With `near`, only the trials that touch one of those ids are run, and with `most` only so
    many, chosen by the seed. So the search with neither finds all that any other does."""

    def __init__(self, station, tamper=None, near=(), most=None, seed=0):
        self.shift = Shift(station, tamper=tamper)
        self._start = self.shift.save()
        every, near = trials(station), set(near)
        Random(seed).shuffle(every)
        close = [trial for trial in every if trial.touches & near] or every
        # Those aimed at the place come first, and among them each kind of trial in turn.
        turns = defaultdict(count)
        ranks = ((not trial.aims_at & near, trial.kind) for trial in close)
        order = [(rank[0], next(turns[rank])) for rank in ranks]
        self.trials = [close[i] for i in sorted(range(len(close)), key=order.__getitem__)][:most]
        self.commands = 0

    def __iter__(self):
        """The first accident of each trial that has one."""
        for trial in self.trials:
            self.shift.load(self._start)
            run = Run(self.shift)
            try:
                trial.play(run)
            except Ended:
                pass
            except Exception as error:
                error.add_note(f"In the trial '{trial}', after: {'; '.join(run.history())}")
                raise
            self.commands += run.tried
            if self.shift.accidents:
                yield Finding(str(trial), tuple(run.history()), self.shift.accidents[0])
