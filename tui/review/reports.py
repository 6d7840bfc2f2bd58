"""The outcomes of a run, for people, for scripts and for a CI server."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from machines.logic.journal import Event
from stations.errors import printable
from stations.units import SECOND, show_duration
from tui.review.runner import FAILED, INVALID, PASSED, Outcome

_VERDICTS = {PASSED: "pass", FAILED: "FAIL", INVALID: "BAD "}


def log_line(event: Event) -> str:
    return printable(f"{event.time / SECOND:10.3f}  {event.text}")


def verdict(outcome: Outcome) -> str:
    lasted = "" if outcome.error else f" ({show_duration(outcome.time)})"
    station = f"{outcome.station}: " if outcome.station else ""
    return printable(f"{_VERDICTS[outcome.status]}  {station}{outcome.title}{lasted}")


def trouble(outcome: Outcome) -> str:
    return str(outcome.error) if outcome.error else printable(str(outcome.failure or ""))


def summary(outcomes: Sequence[Outcome]) -> Iterator[str]:
    """In a long run, what went wrong has scrolled away, so its places are given again."""
    counts = _counts(outcomes)
    if len(outcomes) > 1:
        yield ""
        for each in outcomes:
            if place := each.error.problems[0].place if each.error else _place(each):
                yield printable(f"{_VERDICTS[each.status]}  {place}")
    others = ((FAILED, "failed"), (INVALID, "could not be run"))
    rest = "".join(f", {counts[status]} {words}" for status, words in others if counts[status])
    yield f"{counts[PASSED]} of {len(outcomes)} passed{rest}"


def _place(outcome: Outcome) -> str:
    return f"{outcome.file}:{outcome.failure.place.line}" if outcome.failure else ""


def _counts(outcomes: Sequence[Outcome]) -> dict[str, int]:
    return {status: sum(each.status == status for each in outcomes) for status in _VERDICTS}


def as_json(outcomes: Sequence[Outcome], log: bool) -> dict[str, Any]:
    counts = _counts(outcomes)
    scenarios = [_scenario_json(each, log) for each in outcomes]
    return {"ok": counts[PASSED] == len(outcomes), **counts, "scenarios": scenarios}


def _scenario_json(outcome: Outcome, log: bool) -> dict[str, Any]:
    found: dict[str, Any] = {
        "file": outcome.file,
        "title": outcome.title,
        "station": outcome.station,
        "status": outcome.status,
        "time": outcome.time / SECOND,
    }
    if failure := outcome.failure:
        found["failure"] = {
            "file": failure.place.file,
            "line": failure.place.line,
            "time": failure.time / SECOND,
            "step": failure.step,
            "expected": failure.expected,
            "found": failure.found,
        }
    if outcome.notices:
        found["notices"] = list(outcome.notices)
    if outcome.error:
        found["problems"] = [
            {**vars(problem.place), "cause": problem.cause, "fix": problem.fix}
            for problem in outcome.error.problems
        ]
    if log:
        found["log"] = [
            {"time": e.time / SECOND, "kind": e.kind, "id": e.id, "text": e.text}
            | ({"from": e.old, "to": e.new} if e.new else {})
            for e in outcome.log
        ]
    return found


def as_junit(outcomes: Sequence[Outcome]) -> str:
    """A suite for each station. XML cannot hold every character, but it can all that print."""
    from xml.etree.ElementTree import Element, SubElement, indent, tostring

    root = Element("testsuites", _totals("leverframe", outcomes))
    for station in dict.fromkeys(each.station for each in outcomes):
        own = [each for each in outcomes if each.station == station]
        name = printable(station or "unread")
        suite = SubElement(root, "testsuite", _totals(name, own))
        for each in own:
            facts = {"classname": name, "name": printable(each.title), "file": printable(each.file)}
            case = SubElement(suite, "testcase", facts, time=f"{each.seconds:.3f}")
            if text := trouble(each):
                tag = "error" if each.error else "failure"
                SubElement(case, tag, message=text.partition("\n")[0], type=each.status).text = text
            if each.failure:
                case.set("line", str(each.failure.place.line))
            if each.log:
                SubElement(case, "system-out").text = "\n".join(map(log_line, each.log))
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'


def _totals(name: str, outcomes: Sequence[Outcome]) -> dict[str, str]:
    counts = _counts(outcomes)
    return {
        "name": name,
        "tests": str(len(outcomes)),
        "failures": str(counts[FAILED]),
        "errors": str(counts[INVALID]),
        "time": f"{sum(each.seconds for each in outcomes):.3f}",
    }
