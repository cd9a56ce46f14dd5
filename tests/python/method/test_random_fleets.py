"""Seeded properties, on generated fleets that cross a new year and meet every rule."""

import random

import pytest

from dbt_build import build
from marts import assert_marts, keyed_marts
from oracle import GRAINS, expected_marts, random_fleet, write_fleet

PEOPLE = ["user_id", "owner_id", "provider_id", "production_group"]
WATTS = ["watts", "idle_watts", "busy_watts"]


def built_from(fleet, folder, settings=None):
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
        (2, {"net_cost_method": "exact"}),
        (3, {"net_cost_basis": "net", "dynamic_driver": "weighted", "market_matching": "hour"}),
        (4, {"net_cost_basis": "net", "net_cost_method": "exact", "market_matching": "year"}),
    ],
)
def test_marts_follow_the_method(seed, settings, tmp_path):
    fleet = random_fleet(seed, measures=True)

    assert_marts(built_from(fleet, tmp_path, settings), expected_marts(fleet, **settings))


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    fleet = random_fleet(5)
    return fleet, built_from(fleet, tmp_path_factory.mktemp("original"))


def amounts(marts):
    return {
        mart: {
            key: {k: v for k, v in row.items() if not isinstance(v, str) and k not in GRAINS[mart]}
            for key, row in rows.items()
        }
        for mart, rows in marts.items()
    }


def test_energy_is_conserved(original):
    _, built = original
    marts = ["cluster_energy_hourly", "user_footprint_hourly", "user_energy_stages", "user_footprint_monthly"]
    machines, *users = [built.query(f"select sum(it_kwh) from {mart}")[0][0] for mart in marts]

    assert machines > 100
    assert users == pytest.approx([machines] * 3, rel=1e-9)


def test_row_order_and_names_do_not_matter(original, tmp_path):
    fleet, built = original
    # A prefix keeps the byte order, which settles ties between providers.
    renamed = edited(
        fleet, PEOPLE, lambda name: name if name == "unallocated" else f"""'{{{{ x }}}}"; {name}"""
    )
    for rows in renamed.values():
        random.Random(0).shuffle(rows)

    def new_key(mart, key):
        return tuple(
            f"""'{{{{ x }}}}"; {part}""" if column in PEOPLE and part != "unallocated" else part
            for column, part in zip(GRAINS[mart], key, strict=True)
        )

    expected = {
        mart: {new_key(mart, key): row for key, row in rows.items()}
        for mart, rows in amounts(keyed_marts(built)).items()
    }
    assert_marts(built_from(renamed, tmp_path), expected)


def test_scaling_all_watts_scales_all_results(original, tmp_path):
    fleet, built = original
    scaled = edited(fleet, WATTS, lambda watts: repr(float(watts) * 8))

    def times_eight(column, value):
        return value * 8 if value is not None and ("kwh" in column or "kgco2e" in column) else value

    expected = {
        mart: {
            key: {column: times_eight(column, value) for column, value in row.items()}
            for key, row in rows.items()
        }
        for mart, rows in amounts(keyed_marts(built)).items()
    }
    assert_marts(built_from(scaled, tmp_path), expected)
