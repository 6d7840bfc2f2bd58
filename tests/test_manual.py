"""Every relative link and anchor in the manual leads somewhere."""

import re
from collections import Counter
from pathlib import Path

import pytest

from stations.catalogue import library_paths
from tests.support.plants import work

ROOT = Path(__file__).parents[1]
FENCED = re.compile(r"^ *```.*?^ *```", re.MULTILINE | re.DOTALL)


def prose(page):
    return FENCED.sub("", page.read_text("utf-8"))


def anchors(page):
    """As GitHub makes them from headings. One that repeats gets a number."""
    headings = re.findall(r"^#+ +(.*)", prose(page), re.MULTILINE)
    slugs = Counter(re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings)
    return {f"{slug}-{n}" if n else slug for slug, count in slugs.items() for n in range(count)}


def leads_somewhere(page, link):
    name, _, anchor = link.partition("#")
    target = page.parent / name if name else page
    return target.exists() and (not anchor or anchor in anchors(target))


def test_every_relative_link_and_anchor_resolves():
    links = [
        (page, link)
        for page in (ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md")))
        for link in re.findall(r"\]\(([^)\s]+)", re.sub(r"`[^`\n]*`", "", prose(page)))
        if not re.match(r"\w+:", link)
    ]
    assert any("#" in link for _, link in links)
    assert [f"{page}: {link}" for page, link in links if not leads_somewhere(page, link)] == []


@pytest.mark.parametrize("name", library_paths())
def test_a_stations_page_lists_its_scenarios_and_its_examples_run(name):
    page = (Path(__file__).parents[1] / "docs" / "stations" / f"{name}.md").read_text("utf-8")
    scenarios = {path.stem for path in library_paths()[name].parent.glob("scenarios/*.yaml")}
    listed = re.findall(r"(?m)^\| `([\w-]+)` \|", page.partition("## Scenarios")[2])
    assert set(listed) == scenarios
    shift = work(name, "")
    for example in re.findall(r"(?s)```\n(.*?)```", page):
        if not example.startswith("leverframe"):
            # One that does not begin by sending a train or pulling a lever goes on from the last.
            afresh = re.match(r"train \S+ from|lever", example)
            shift = work(name if afresh else shift, example)
