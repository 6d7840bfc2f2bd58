"""A measured figure, and the table that they make."""

import statistics
from dataclasses import dataclass

HEADINGS = ("Work", "Measured", "Baseline", "Target", "Result")


class Skipped(Exception):
    """Says why a benchmark cannot be run here."""


@dataclass(frozen=True)
class Figure:
    """Its target is at most `limit`, in its own unit, or at most `times` its baseline."""

    work: str
    value: float
    unit: str
    baseline: float
    baseline_is: str
    limit: float | None = None
    times: float | None = None

    @property
    def met(self):
        return self.value <= (self.limit if self.times is None else self.times * self.baseline)

    def cells(self):
        measured, target = show(self.value, self.unit), show(self.limit or 0, self.unit)
        if self.times is not None:
            measured += f" ({self.value / self.baseline:.2f}×)"
            target = f"{self.times:g}×"
        baseline = f"{show(self.baseline, self.unit)}, {self.baseline_is}"
        return self.work, measured, baseline, target, "met" if self.met else "**missed**"


def show(value, unit):
    """To three figures."""
    return f"{float(f'{value:.3g}'):,g} {unit}".replace(" %", "%")


def percentile(values, part):
    return statistics.quantiles(values, n=100, method="inclusive")[part - 1]


def medians(rounds, *measures):
    """The measures take turns, so that a change in the machine's load falls on all alike."""
    found = [[measure() for measure in measures] for _ in range(rounds)]
    return [statistics.median(each) for each in zip(*found, strict=True)]


def table(rows):
    """Markdown, lined up so that it also reads in a terminal."""
    widths = [max(map(len, column)) for column in zip(HEADINGS, *rows, strict=True)]
    lines = (HEADINGS, ["-" * width for width in widths], *rows)
    return "\n".join(f"| {' | '.join(map(str.ljust, line, widths))} |" for line in lines)
