"""The dbt tests can fail: in a copy of the project, break a stage and see its test go red."""

import pytest

from dbt_build import PROJECT, copy_project, dbt, try_build
from oracle import random_fleet, write_fleet

pytestmark = pytest.mark.xdist_group("broken")

# Test: model, and the columns to spoil in its result. A factor of 1 + 1e-7 is a hundred times the tolerance.
BREAKS = {
    "conservation_samples": ("observed_machine_hours", "sample_rows * 2 as sample_rows"),
    "conservation_measured_power": ("machine_energy", "it_kwh * 1.0000001 as it_kwh"),
    "conservation_machine_power": ("machine_pools", "idle_kwh * 0.99 as idle_kwh"),
    "conservation_idle_allocation": ("idle_allocation", "embodied_kgco2e * 1.0000001 as embodied_kgco2e"),
    "conservation_dynamic_allocation": ("dynamic_by_usage", "estimated_it_kwh * 0.5 as estimated_it_kwh"),
    # The next two keep the total, and only put it in the wrong place.
    "conservation_major_reallocation": (
        "major_reallocation",
        "if(cluster_id = 'a', 'b', cluster_id) as cluster_id",
    ),
    "conservation_net_cost_round_1": (
        "net_cost_round_1",
        "date_trunc('day', hour) + interval 23 hour as hour",
    ),
    "conservation_net_cost_final": ("net_cost_round_2", "it_kwh * 1.0000001 as it_kwh"),
    "conservation_carbon": ("location_rates", "location_kgco2e_rate * 1000 as location_kgco2e_rate"),
    "conservation_markets": ("cluster_footprint", "market_kgco2e * 0.9 as market_kgco2e"),
    "conservation_other_emissions": ("cluster_footprint", "scope1_kgco2e * 0.9 as scope1_kgco2e"),
    "conservation_user_months": ("user_footprint_daily", "water_litres * 0.9 as water_litres"),
    "conservation_energy_stages": ("user_energy_stages", "after_major_kwh * 2 as after_major_kwh"),
    "conservation_sku_allocation": ("sku_rates", "amount_per_weight * 0.9 as amount_per_weight"),
    "conservation_customer_footprint": ("customer_rates", "carbon_free_kwh * 0.9 as carbon_free_kwh"),
    "conservation_energy_flows": ("service_flows", "it_kwh * 0.9 as it_kwh"),
    "python_factors_equal_sql": ("beta_factors_sql", "beta * 1.0000001 as beta"),
}
BAD_AMOUNTS = {
    "reserved_capacity": "-unused_it_kwh as unused_it_kwh",
    "cluster_energy_hourly": "'nan'::double as idle_kwh",
    "energy_flows": "'inf'::double as facility_kwh",
    "user_footprint_monthly": "null::double as direct_it_kwh",
}


def broken_project(folder, breaks):
    copy_project(folder)
    for model, columns in breaks:
        (path,) = folder.glob(f"models/**/{model}.sql")
        path.write_text(f"select * replace ({columns}) from (\n{path.read_text()}\n)")
    write_fleet(random_fleet(1, machines=12, hours=30, measures=True), folder / "data")
    return folder


@pytest.fixture(scope="module")
def tested(tmp_path_factory):
    project = broken_project(tmp_path_factory.mktemp("broken"), [*BREAKS.values(), *BAD_AMOUNTS.items()])
    for command in ["seed", "run"]:
        result = dbt(command, project / "data", project / "db.duckdb", project=project)
        assert result.success, result.console
    args = ["--selector", "data_quality", "--store-failures"]
    return dbt("test", "", project / "db.duckdb", args=args, project=project)


@pytest.mark.parametrize("test", [*BREAKS, "reconciliation_is_balanced", "amounts_are_valid"])
def test_goes_red(tested, test):
    assert tested.statuses[test] == "fail"


def test_each_kind_of_bad_amount_is_found(tested):
    assert {row["mart"] for row in tested.rows("main_dbt_test__audit.amounts_are_valid")} >= set(BAD_AMOUNTS)


def test_every_conservation_test_is_broken_here():
    assert {path.stem for path in PROJECT.glob("tests/conservation/conservation_*.sql")} <= set(BREAKS)


def test_a_broken_stage_keeps_its_figures_out_of_the_marts(tmp_path):
    project = broken_project(tmp_path, [BREAKS["conservation_net_cost_final"]])

    statuses = try_build(project / "data", project / "db.duckdb", project=project).statuses

    assert [name for name, status in statuses.items() if status == "fail"] == ["conservation_net_cost_final"]
    assert statuses["user_footprint_monthly"] == statuses["customer_footprint"] == "skipped"
