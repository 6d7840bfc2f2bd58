"""Each case reached an accident on a station that version 0.1 called proved.

Its first line gives the right result: it has no accident now, or the station is not proved, or the
accident follows the breach of an assumption that the verdict lists.
"""

from functools import cache
from pathlib import Path

import pytest

from machines import replay
from machines.proof.verdict import prove
from stations.reading.station import parse_station

ACCIDENTS = Path(__file__).parents[2] / "fixtures" / "accidents"
CASES = sorted(path for path in ACCIDENTS.glob("*.yaml") if ".station" not in path.name)
# An author's mistake must be shown, and not merely doubted.
MISTAKES = {
    "barrier-warning-too-short": "needs 10 s",
    "beam-set-too-high": "must be at most",
    "canal-release-too-short": "held up for 5 s",
    "driver-light-colours-swapped": "T tells drivers",
    "time-release-too-short": "is 5 s, and it needs",
    "yellow-under-a-falling-span": "lets ships by",
}


@cache
def verdict_on(source):
    return prove(parse_station(source))


@pytest.mark.parametrize("case", CASES, ids=lambda path: path.stem)
def test_no_proved_station_has_an_accident_that_is_not_assumed_away(case):
    shift = replay(case).shift
    causes = {accident.cause for accident in shift.accidents}
    if case.stem in MISTAKES:
        verdict = verdict_on(shift.station.source)
        assert causes and verdict.word != "proved"
        assert any(MISTAKES[case.stem] in doubt.text for doubt in verdict.doubts)
    elif "assumption" in case.read_text("utf-8").partition("\n")[0]:
        assert causes <= set(verdict_on(shift.station.source).assumptions)
    else:
        assert not causes
