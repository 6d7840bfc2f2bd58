from pathlib import Path

import pytest

from tests.support.plants import work
from tui.console.glossary import TERMS
from tui.console.plain_words import event_in_words, step_in_words


def test_the_log_speaks_plainly():
    shift = work("malmo", "route arlov III; wait 13m59.967s")
    said = [event_in_words(event) for event in shift.log]
    assert {"A clear, two greens", "route A-III being set"} <= set(said)
    assert not any("clear-two" in line or ".967" in line for line in said)


@pytest.mark.parametrize(
    ("step", "words"),
    [
        ("wait 13m59.967s", "Time passes: 14 minutes."),
        ("wait 1h0.4s", "Time passes: 1 hour."),
        ("wait until A is clear-two within 2m", "Waiting until A is clear, two greens."),
        ("wait until A-E is overlap", "Waiting until A-E is holding only its overlap."),
        ("expect 1 is undetected", "Checking that 1 is not detected."),
        ("route D1 M1 shunt", "A shunting route is set from D1 to M1."),
        ("refused 1 reverse", "The interlocking refuses '1 reverse'."),
        ("span raise", "The signaller gives the command 'span raise'."),
    ],
)
def test_so_does_a_replay(step, words):
    assert step_in_words(step) == words


def test_the_manual_has_the_same_glossary():
    page = (Path(__file__).parents[3] / "docs" / "glossary.md").read_text(encoding="utf-8")
    assert [line for line in page.split("\n") if line.startswith("| ")][1:] == [
        f"| {term} | {meaning} |" for term, meaning in TERMS.items()
    ]
