"""The oracle gives the figures of the worked cases, and its comparison can fail."""

from pathlib import Path

import pytest

from oracle import differences, expected_marts, read_fleet, read_marts

CASES = Path(__file__).parents[1] / "cases"
SETTINGS = {
    "expected": {},
    "expected_net": {"net_cost_basis": "net"},
    "expected_exact": {"net_cost_method": "exact"},
}


@pytest.mark.parametrize(
    "folder", sorted(CASES.glob("*/expected*")), ids=lambda folder: f"{folder.parent.name}-{folder.name}"
)
def test_case(folder):
    expected = read_marts(folder)
    assert expected["user_footprint_hourly"]
    assert differences(expected_marts(read_fleet(folder.parent), **SETTINGS[folder.name]), expected) == []


@pytest.mark.parametrize(
    ("actual", "expected", "count"),
    [
        ({"a": 1 + 1e-10}, {"a": 1}, 0),
        ({"a": 0, "b": None}, {"c": 0}, 0),
        ({"a": 1 + 1e-8}, {"a": 1}, 1),
        ({"a": float("nan")}, {"a": 1}, 1),
        ({"a": 0}, {"a": None}, 1),
        ({"a": 1}, {"b": 1}, 2),
        ({"a": 1}, {}, 1),
    ],
)
def test_differences(actual, expected, count):
    def marts(values):
        return {"mart": {(key,): {"kwh": value} for key, value in values.items()}}

    assert len(differences(marts(actual), marts(expected))) == count
