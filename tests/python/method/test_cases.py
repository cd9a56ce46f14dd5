"""Every worked case, under each setting that it has figures for."""

import pytest

from dbt_build import build
from fleets import CASES
from marts import assert_marts
from oracle import read_marts

SETTINGS = {
    "expected": {},
    "expected_net": {"net_cost_basis": "net"},
    "expected_exact": {"net_cost_method": "exact"},
}


@pytest.mark.parametrize(
    "expected", sorted(CASES.glob("*/expected*")), ids=lambda path: f"{path.parent.name}-{path.name}"
)
def test_case(expected, tmp_path):
    built = build(expected.parent, tmp_path / "db.duckdb", SETTINGS[expected.name])

    assert_marts(built, read_marts(expected))
