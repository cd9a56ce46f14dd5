"""The project as an analytics engineer meets it: the demo, its unit tests, analyses and docs."""

import json
import tomllib
from collections import defaultdict

import pytest
import yaml

from dbt_build import PROJECT, dbt
from marts import assert_marts
from oracle import expected_marts, read_fleet
from wattshare import contract

pytestmark = pytest.mark.xdist_group("demo")

DEMO = PROJECT / "seeds/demo"


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    result = dbt("build", "", tmp_path_factory.mktemp("demo") / "db.duckdb")
    assert result.success, result.console
    return result


@pytest.fixture(scope="module")
def expected():
    return expected_marts(read_fleet(DEMO))


@pytest.fixture(scope="module")
def manifest(tmp_path_factory):
    """From `dbt docs generate`, which must work before anything is built."""
    target = tmp_path_factory.mktemp("docs")
    result = dbt(
        "docs generate", "", target / "db.duckdb", args=["--target-path", str(target), "--write-json"]
    )
    assert result.success, result.console
    return json.loads((target / "manifest.json").read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def analysis(demo, manifest):
    return lambda name: demo.rows(f"({manifest['nodes'][f'analysis.wattshare.{name}']['compiled_code']})")


def marts_of(manifest):
    return [
        node
        for node in manifest["nodes"].values()
        if node["resource_type"] == "model" and "mart" in node["tags"]
    ]


def test_the_demo_follows_the_method(demo, expected):
    assert_marts(demo, expected)


def test_unit_tests_ran(demo, manifest):
    assert {demo.statuses[test["name"]] for test in manifest["unit_tests"].values()} == {"pass"}


def test_top_emitters(analysis, expected):
    totals = defaultdict(float)
    for (month, _, user), row in expected["user_footprint_monthly"].items():
        totals[month, user] += row["location_kgco2e"]
    month = max(totals)[0]
    ranking = sorted((user for when, user in totals if when == month), key=lambda user: -totals[month, user])

    assert [row["user_id"] for row in analysis("top_emitters") if row["month"] == month][:5] == ranking[:5]


def test_reserved_but_unused(analysis):
    rows = analysis("reserved_but_unused")

    assert max(rows, key=lambda row: row["unused_share"])["user_id"] == "risk-models"


def test_region_move_savings(analysis, expected):
    region_of = {row["cluster_id"]: row["region"] for row in read_fleet(DEMO)["clusters"]}
    best = analysis("region_move_savings")[0]
    there, mine = defaultdict(lambda: [0, 0]), []
    for (hour, cluster, user), row in expected["user_footprint_hourly"].items():
        if region_of[cluster] == best["to_region"]:
            there[hour][0] += row["location_kgco2e"]
            there[hour][1] += row["it_kwh"]
        if (hour.month, user, region_of[cluster]) == (
            best["month"].month,
            best["user_id"],
            best["from_region"],
        ):
            mine.append((hour, row))

    saved = sum(
        row["location_kgco2e"] - row["it_kwh"] * there[hour][0] / there[hour][1] for hour, row in mine
    )
    assert best["saved_kgco2e"] == pytest.approx(saved)
    assert saved > 0


def test_marts_have_contracts_and_described_columns(demo, manifest):
    marts = marts_of(manifest)
    built = demo.query("select table_name from information_schema.tables where table_schema = 'main'")

    assert {mart["name"] for mart in marts} == {name for (name,) in built}
    for mart in marts:
        assert mart["contract"]["enforced"] or "enforce_contract" in str(mart["config"]["post-hook"])
        assert all(column["description"] for column in mart["columns"].values())


def test_every_mart_waits_for_the_error_checks(manifest):
    after, waiting = set(), ["model.wattshare.fleet_errors"]
    while waiting:
        children = set(manifest["child_map"][waiting.pop()]) - after
        after |= children
        waiting += children

    assert {mart["unique_id"] for mart in marts_of(manifest)} <= after


def test_the_docs_have_an_overview_and_exposures(manifest):
    assert "reconciliation" in manifest["docs"]["doc.wattshare.__overview__"]["block_contents"]
    assert set(manifest["exposures"]) == {
        "exposure.wattshare.wattshare_report",
        "exposure.wattshare.wattshare_export",
    }


def test_every_input_is_scanned_for_faults(manifest):
    scanned = manifest["nodes"]["model.wattshare.input_scan"]["sources"]

    assert {name for _, name in scanned} == set(contract.inputs())


def test_old_data_is_stale(demo):
    statuses = dbt("source freshness", "", demo.db_path).statuses

    assert (statuses["machine_power"], statuses["billing_usage"]) == ("warn", "warn")


def test_versions_agree(demo):
    version = tomllib.loads((PROJECT / "pyproject.toml").read_text())["project"]["version"]

    assert yaml.safe_load((PROJECT / "dbt_project.yml").read_text())["version"] == version
    assert demo.query("select distinct version from build_info") == [(version,)]


def test_the_manual_lists_every_input_and_mart_column(manifest):
    inputs, marts = [
        (PROJECT / "docs" / page).read_text(encoding="utf-8") for page in ["inputs.md", "marts.md"]
    ]

    for name, spec in contract.inputs().items():
        assert all(f"`{word}" in inputs for word in [name, *(column.name for column in spec.columns)]), name
    for mart in marts_of(manifest):
        assert f"`{mart['name']}`" in marts
