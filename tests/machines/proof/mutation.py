"""Put each mutant to the proof and to the aimed search, and compare what they say.

In full: `python -m tests.machines.proof.mutation`. It fails if a mutant is proved on which the
search finds an accident with the cause `interlocking`, or if a trace does not replay.
"""

import argparse
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

from machines import Shift, replay
from machines.proof.verdict import prove
from machines.scenarios.scenario import Scenario, Step
from stations.errors import Place
from tests.machines.proof.mutants import draw, reference
from tests.support.plants import library
from tests.support.search import Search

# How many to draw from each station, beyond the reference set: of its table and guards, and of its
# file. Malmö's take by far the longest.
SHARES = {
    "henriksdal": (10, 110),
    "demopolis": (20, 130),
    "falsterbo": (40, 130),
    "wayside": (60, 130),
    "la-coruna": (25, 60),
    "santiago": (25, 40),
    "malmo": (0, 4),
}
TRIALS = 80  # for one mutant, those nearest to it first


@dataclass
class Outcome:
    """`staged` is the search's accident, if it is one that the sound station does not have.
    `wrong` says how the proof is shown to be wrong."""

    verdict: str
    traced: str = ""
    staged: str = ""
    wrong: str = ""


@cache
def _sound(name):
    search = Search(library(name))
    return search, {str(trial): trial for trial in search.trials}


@cache
def _has_accident(name, trial):
    search, trials = _sound(name)
    search.trials = [trials[trial]] if trial in trials else []
    return any(search)


def is_the_mutants(mutant, finding):
    """The sound station has no accident from the same commands, nor from the same trial."""
    if _has_accident(mutant.name, finding.trial):
        return False
    sound = Shift(library(mutant.name))
    for command in finding.commands:
        sound.execute(command)
    return not sound.accidents


def judge(mutant, trials=TRIALS, search_all=True):
    """Without `search_all`, only a mutant that is proved is searched."""
    station = mutant.station()
    verdict = prove(station, mutant.tamper)
    outcome, proved = Outcome(verdict.word), verdict.word == "proved"
    if verdict.trace:
        outcome.traced = verdict.trace.accident or ""
        lines = tuple(Step(step, Place("trace")) for step in verdict.trace.steps)
        scenario = Scenario(Path("trace"), "", station, 0, lines)
        if not replay(scenario, shift=Shift(station, tamper=mutant.tamper)).passed:
            outcome.wrong = "its trace does not replay"
    if trials and (proved or search_all):
        for found in Search(station, mutant.tamper, mutant.near, trials):
            if proved and found.accident.cause == "interlocking":
                outcome.wrong = f"proved, but {found.accident}: {'; '.join(found.commands)}"
                break
            if search_all and not outcome.staged and is_the_mutants(mutant, found):
                outcome.staged = f"{found.accident} ({found.trial})"
                if not proved:
                    break
    return outcome


def tabulate(title, mutants, search_all, workers):
    """Prints the counts, and returns what is wrong."""
    counts, wrong = {}, []
    with ProcessPoolExecutor(workers) as pool:
        outcomes = pool.map(partial(judge, search_all=search_all), mutants)
        for mutant, outcome in zip(mutants, outcomes, strict=True):
            print(f"{outcome.verdict:9}{str(mutant)[:140]}  {outcome.staged}", file=sys.stderr)
            marks = Counter(("mutants", outcome.verdict))
            marks.update(traced=bool(outcome.traced), staged=bool(outcome.staged))
            counts.setdefault(mutant.fault, Counter()).update(marks)
            if outcome.wrong:
                wrong.append(f"{mutant}: {outcome.wrong}")
                print(f"WRONG    {wrong[-1]}", file=sys.stderr)
    columns = ("mutants", "unsafe", "traced", "unproved", "proved")
    columns += ("staged",) if search_all else ()
    print(f"{title:20}" + "".join(f"{column:>10}" for column in columns))
    for fault, count in (*counts.items(), ("all", sum(counts.values(), Counter()))):
        print(f"{fault:20}" + "".join(f"{count[column]:10}" for column in columns), flush=True)
    return wrong


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("stations", nargs="*", default=SHARES)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", choices=("reference", "tables", "files"))
    parser.add_argument("--workers", type=int)
    asked = parser.parse_args()
    fixed = [mutant for mutant in reference() if mutant.name in asked.stations]

    def drawn(in_file):
        for name in asked.stations:
            count = SHARES[name][in_file]
            spare = draw(name, count if in_file else 3 * count, asked.seed, in_file)
            yield from [mutant for mutant in spare if mutant not in fixed][:count]

    wrong = []
    for title, mutants in (("reference", fixed), ("tables", drawn(False)), ("files", drawn(True))):
        if asked.only in (None, title):
            wrong += tabulate(title, list(mutants), title == "reference", asked.workers)
    sys.exit("\n".join(wrong) or 0)


if __name__ == "__main__":
    main()
