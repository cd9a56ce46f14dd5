"""The same models on Spark in local mode. `make test-spark` runs this; each build takes minutes."""

import json
import os
import subprocess
import sys
from pathlib import Path

import duckdb
import pytest

from dbt_build import PROJECT, Build
from fleets import CASES
from marts import assert_marts
from oracle import GRAINS, expected_marts, random_fleet, read_marts, write_fleet

pytestmark = pytest.mark.spark


def build_on_spark(data, folder, **settings):
    """Builds from Parquet copies of the inputs, all text, and hands back the marts in a DuckDB file."""
    for path in data.glob("*.csv"):
        parquet = folder / f"{path.stem}.parquet"
        duckdb.read_csv(str(path), all_varchar=True).write_parquet(str(parquet))
        settings[f"wattshare_{path.stem}"] = f"parquet.`{parquet}`"

    command = [
        Path(sys.executable).with_name("dbt"),
        "build",
        "--target",
        "spark_local",
        "--vars",
        json.dumps(settings),
    ]
    command += ["--project-dir", PROJECT, "--profiles-dir", PROJECT]
    command += ["--target-path", folder / "target", "--log-path", folder / "logs"]
    environment = os.environ | {"SPARK_LOCAL_IP": "127.0.0.1", "PYSPARK_PYTHON": sys.executable}
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout

    with duckdb.connect(str(folder / "marts.duckdb")) as db:
        for mart in GRAINS:
            files = str(folder / "spark-warehouse/wattshare.db" / mart / "*.parquet")
            db.execute(f"create or replace table {mart} as from read_parquet(?)", [files])
    results = {
        result["unique_id"].split(".")[2]: result
        for result in json.loads((folder / "target/run_results.json").read_text())["results"]
    }
    statuses, messages = [
        {name: result[part] for name, result in results.items()} for part in ["status", "message"]
    ]
    return Build(folder / "marts.duckdb", True, done.stdout, statuses, messages)


def test_every_rule(tmp_path):
    built = build_on_spark(CASES / "every_rule", tmp_path)

    assert_marts(built, read_marts(CASES / "every_rule/expected"))
    for test in PROJECT.glob("tests/conservation/conservation_*.sql"):
        assert built.statuses[test.stem] == "pass"


def test_exact_with_every_measure_and_then_a_corrected_day(tmp_path):
    settings = {"net_cost_method": "exact", "dynamic_driver": "weighted"}
    fleet = random_fleet(2, measures=True)
    write_fleet(fleet, tmp_path / "data")
    assert_marts(build_on_spark(tmp_path / "data", tmp_path, **settings), expected_marts(fleet, **settings))

    samples = fleet["machine_power"]
    fleet["machine_power"] = [row for row in samples if not row["sampled_at"].startswith("2024-12-31 22")]
    assert len(fleet["machine_power"]) < len(samples)
    write_fleet(fleet, tmp_path / "data")
    built = build_on_spark(tmp_path / "data", tmp_path, **settings)

    assert_marts(built, expected_marts(fleet, **settings))
    assert built.messages["observed_machine_hours"].startswith("1 of ")
