"""Every worked case, under each setting that it has figures for."""

from pathlib import Path

import pytest

from dbt_build import build
from marts import assert_marts
from oracle import read_marts

CASES = Path(__file__).parents[1] / "cases"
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
