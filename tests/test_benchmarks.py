"""Every target of `make bench` that does not depend on a clock."""

import pytest
from benchmarks import (
    accuracy,
    angles,
    continuation,
    everyday,
    jumps,
    measured,
    sampled,
    undeclared,
)

SECTIONS = [
    *everyday.CHECKED,
    *continuation.SECTIONS,
    *undeclared.SECTIONS,
    jumps.rows,
    jumps.many,
    *angles.CHECKED,
    *sampled.CHECKED,
    *accuracy.SECTIONS,
]


@pytest.mark.extended
@pytest.mark.slow
@pytest.mark.parametrize("section", SECTIONS, ids=range(len(SECTIONS)))
def test_the_targets_are_met(section):
    rows = measured(section)
    assert any(row.target != "–" for row in rows)
    assert [row for row in rows if not row.met] == []
