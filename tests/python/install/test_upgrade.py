"""A database that an earlier release built and closed works with the work tree."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from answers.running import Built
from archiving.fleet import SETTINGS, whole_fleet
from dbt_build import PROJECT, build, up_to
from marts import all_marts, assert_marts, assert_same_marts
from oracle import expected_marts, random_fleet, write_fleet

pytestmark = pytest.mark.install

RELEASES = [
    ("06f2ac2dc699a0be623e394202f2ac958bba5a19", "two_rounds"),
    ("29e71a2f315a3cbd9cdc28e00f94114486db48f5", "exact"),
    ("cb279151beede68db904fa698b98558f96a3dc18", "two_rounds"),
    ("cb279151beede68db904fa698b98558f96a3dc18", "exact"),
]
ARCHIVE_FORMATS = {
    1: "3dbd47169300758bf0e48baefca2ea83d647e6ce",
    2: "9fe2b3dacbe37004fed6d2a1e154d8aebc66ef7b",
}
CLOSED = [f"from wattshare_closed.{table} order by all" for table in ["editions", "figures"]]


def unpack(commit, folder):
    git = ["git", "-C", PROJECT, "-c", f"safe.directory={PROJECT}"]
    if subprocess.run([*git, "cat-file", "-e", commit], capture_output=True).returncode:
        pytest.skip(f"needs a clone whose history has {commit}")
    subprocess.run([*git, "archive", "--output", folder.with_suffix(".zip"), commit], check=True)
    shutil.unpack_archive(folder.with_suffix(".zip"), folder)
    return folder


def run_release(release, data, database, *arguments):
    """The release's own command line, plugin and models, on this environment's dependencies."""
    variables = {"PYTHONPATH": release / "python_helpers", "WATTSHARE_DATA": data, "WATTSHARE_DB": database}
    done = subprocess.run(
        [sys.executable, "-c", "from wattshare.cli import main; main()", *arguments],
        cwd=release,
        env=os.environ | variables,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize(("commit", "method"), RELEASES)
def test_a_released_database_keeps_its_editions_and_takes_new_data(commit, method, tmp_path):
    release = unpack(commit, tmp_path / "release")
    fleet, settings = random_fleet(0, machines=12, measures=True), {"net_cost_method": method}
    # With one sample an hour. Earlier releases took the plain mean of bunched samples, and of stray zeros.
    hourly = {(row["machine_id"], row["sampled_at"][:13]): row for row in fleet["machine_power"]}
    fleet["machine_power"] = list(hourly.values())
    data, stored = tmp_path / "data", Built(tmp_path / "db.duckdb")
    write_fleet(fleet, data)
    run_release(release, data, stored.path, "build", "--vars", json.dumps(settings))
    run_release(release, data, stored.path, "close", "2024-12")
    closed = [stored.sql(query) for query in CLOSED]
    assert all(closed)

    stored.run("report", "--output", tmp_path / "report.html")
    assert "Closed: edition 1" in (tmp_path / "report.html").read_text(encoding="utf-8")

    assert_marts(build(data, stored.path, settings), expected_marts(fleet, **settings))
    # Earlier releases let customers' facility and carbon-free energy cross their bounds.
    bounded = "mart = 'customer_footprint' and measure in ('facility_kwh', 'carbon_free_kwh')"
    assert stored.sql(f"from restatements where not ({bounded})") == []

    fleet["machine_usage"] = fleet["machine_usage"][::2]
    write_fleet(fleet, data)
    assert_marts(build(data, stored.path, settings), expected_marts(fleet, **settings))
    assert stored.sql("select distinct month::text from restatements") == [("2024-12-01",)]
    assert [stored.sql(query) for query in CLOSED] == closed

    # The earlier release's edition gets its copy, and so outlives the database.
    stored.run("close", "2024-12")
    stored.path.unlink()
    build(data, stored.path, settings, up_to("data_days"))
    assert [stored.sql(query.replace("order", "where edition = 1 order")) for query in CLOSED] == closed


@pytest.mark.parametrize("format", ARCHIVE_FORMATS)
def test_an_earlier_archive_is_read_beside_a_new_month(format, tmp_path):
    release = unpack(ARCHIVE_FORMATS[format], tmp_path / "release")
    data, stored = tmp_path / "data", Built(tmp_path / "db.duckdb")
    write_fleet(whole_fleet(), data)
    expected = all_marts(build(data, tmp_path / "unarchived.duckdb", SETTINGS))
    run_release(release, data, stored.path, "build", "--vars", json.dumps(SETTINGS))
    for command in ["close", "archive"]:
        run_release(release, data, stored.path, command, "2024-01")

    assert_same_marts(all_marts(build(data, stored.path, SETTINGS)), expected)
    for command in ["close", "archive"]:
        stored.run(command, "2024-02")
    manifests = sorted(tmp_path.glob("db.archive/months/*/manifest.json"))
    assert [json.loads(path.read_text())["format"] for path in manifests] == [format, 2]

    stored.path.unlink()
    assert_same_marts(all_marts(build(data, stored.path, SETTINGS)), expected)
