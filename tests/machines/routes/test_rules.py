"""Every rule that a station file may state is obeyed."""

import pytest

from tests.support.plants import drawn, work

PLANT = r"""
drawing: |
               /-|-(II)-]
  e -W-A>-T--1+--|--==span==-S--|-(I)-]
working: {local-working: yes}
devices:
  span: {clutch: clutch}
  clutch: {kind: clutch, key: key}
  key: {kind: key}
"""


@pytest.mark.parametrize(
    ("before", "command"),
    [
        ("", "1 local"),
        ("1 local", "1 foot"),
        ("1 local", "1 central"),
        ("key out", "clutch engage"),
        ("key out; clutch engage", "clutch disengage"),
    ],
)
def test_a_rule_holds_back_its_action(before, command):
    station = drawn(PLANT + f"rules: {{{command}: W is clear}}")
    work(station, f"{before}; occupy W; refused {command}; vacate W; {command}")


def test_rules_that_spell_one_action_differently_both_hold():
    station = drawn(PLANT + "rules: {1 minus: W is clear, 1 reverse: I is clear}")
    for section in ("W", "I"):
        work(station, f"occupy {section}; refused 1 reverse; vacate {section}; 1 reverse")
