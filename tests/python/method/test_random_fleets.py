"""Seeded properties, on generated fleets that cross a new year and meet every rule."""

import random

import pytest

from dbt_build import build
from marts import assert_marts
from oracle import GRAINS, expected_marts, random_fleet, write_fleet

PEOPLE = ["user_id", "owner_id", "provider_id", "production_group"]
WATTS = ["watts", "idle_watts", "busy_watts"]


def built_from(fleet, folder, settings):
    write_fleet(fleet, folder / "data")
    return build(folder / "data", folder / "db.duckdb", settings)


def edited(fleet, columns, edit):
    return {
        name: [
            {key: edit(text) if key in columns and text else text for key, text in row.items()}
            for row in rows
        ]
        for name, rows in fleet.items()
    }


@pytest.mark.parametrize(
    ("seed", "settings"),
    [
        (1, {}),
        (3, {"net_cost_basis": "net", "dynamic_driver": "weighted", "market_matching": "hour"}),
        pytest.param(
            4,
            {"net_cost_basis": "net", "net_cost_method": "exact", "market_matching": "year"},
            marks=pytest.mark.slow,
        ),
    ],
)
def test_marts_follow_the_method_and_conserve_energy(seed, settings, tmp_path):
    fleet = random_fleet(seed, measures=True, metered=True)
    built = built_from(fleet, tmp_path, settings)

    assert_marts(built, expected_marts(fleet, **settings))
    marts = ["cluster_energy_hourly", "user_footprint_hourly", "user_energy_stages", "user_footprint_monthly"]
    machines, *users = [built.query(f"select sum(it_kwh) from {mart}")[0][0] for mart in marts]
    assert machines > 100
    assert users == pytest.approx([machines] * 3, rel=1e-9)


@pytest.mark.slow
def test_row_order_and_names_do_not_matter_and_results_scale_with_the_watts(tmp_path):
    def renamed(name):
        """A prefix keeps the byte order, which settles ties between providers."""
        return name if name == "unallocated" else f"""'{{{{ x }}}}"; {name}"""

    def new_key(mart, key):
        parts = zip(GRAINS[mart], key, strict=True)
        return tuple(renamed(part) if column in PEOPLE else part for column, part in parts)

    def times_eight(column, value):
        return value * 8 if value is not None and ("kwh" in column or "kgco2e" in column) else value

    fleet, settings = random_fleet(2), {"net_cost_method": "exact"}
    disguised = edited(edited(fleet, PEOPLE, renamed), WATTS, lambda watts: repr(float(watts) * 8))
    for rows in disguised.values():
        random.Random(0).shuffle(rows)

    expected = {
        mart: {
            new_key(mart, key): {column: times_eight(column, value) for column, value in row.items()}
            for key, row in rows.items()
        }
        for mart, rows in expected_marts(fleet, **settings).items()
    }
    built = built_from(disguised, tmp_path, settings)
    assert_marts(built, expected)
    for mart in ["user_footprint_monthly", "sku_footprint", "customer_footprint"]:
        without_input = f"select distinct water_litres, market_kgco2e, total_market_kgco2e from {mart}"
        assert built.query(without_input) == [(None, None, None)]
