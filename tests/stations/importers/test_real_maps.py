"""RailOS's own maps, if a copy of them lies beside the project. They are not ours to ship."""

from functools import cache
from itertools import pairwise

import pytest

from tests.benchmarks.railos import DATA, day, imported, missing_hops

pytestmark = pytest.mark.skipif(not DATA.is_dir(), reason="RailOS's maps are not installed")
real = cache(imported)


@pytest.mark.parametrize("name", ["bognor", "alton", "llandudno", "shrewsbury", "waterloo"])
def test_every_hop_lies_along_a_route_and_every_call_is_kept(name):
    assert missing_hops(name, real(name).station) == []
    assert [note for note in real(name).notes if "to which no route leads" in note] == []


@pytest.mark.parametrize("name", ["bognor", "shrewsbury"])
def test_every_train_finishes_with_its_splits_and_joins(name):
    report = day(real(name).station)
    assert (report["finished"], report["accidents"]) == (report["due"], 0)


def test_no_platform_of_a_terminus_lies_far_from_the_next():
    sheet = real("waterloo").station.drawing.sheet
    rows = sorted(label.cell[1] for label in sheet.berths if label.text.startswith("LOW"))
    assert len(rows) == 24
    assert max(lower - upper for upper, lower in pairwise(rows)) <= 4
