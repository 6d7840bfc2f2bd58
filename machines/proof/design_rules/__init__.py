"""Design rules: the times and distances that a station gives, against those that it needs.

The logical proof knows no time and no distance. These rules supply that half, from the speeds,
braking and lengths in the station's file and from how the field's drivers and masters behave.
"""

from __future__ import annotations

from machines.proof.design_rules.check import DesignCheck
from machines.proof.design_rules.roads import road_checks
from machines.proof.design_rules.signals import circuit_checks, signal_checks
from machines.proof.design_rules.single_faults import single_fault_checks
from machines.proof.design_rules.waterways import waterway_checks
from stations.errors import Problem
from stations.model import Station
from stations.warnings import find_warnings

__all__ = ["DesignCheck", "all_warnings", "design_checks", "design_warnings"]


def design_checks(station: Station) -> list[DesignCheck]:
    """Every comparison that applies to a station, met or not."""
    rules = (signal_checks, circuit_checks, road_checks, single_fault_checks, waterway_checks)
    return [check for rule in rules for check in rule(station)]


def design_warnings(station: Station) -> list[Problem]:
    """One for each value in the file that falls short, with the greatest need that it must meet.

    A rule of good practice never hides a safety rule, although it may ask for more."""
    worst: dict[object, DesignCheck] = {}
    for check in (check for check in design_checks(station) if not check.met):
        key = check.rule, check.place, check.fix, check.safety
        if key not in worst or check.shortfall > worst[key].shortfall:
            worst[key] = check
    return sorted(Problem(check.place, check.text, check.fix) for check in worst.values())


def all_warnings(station: Station) -> list[Problem]:
    """What `check` and `preview` tell an author: of the drawing, and of the design rules."""
    return sorted([*find_warnings(station), *design_warnings(station)])
