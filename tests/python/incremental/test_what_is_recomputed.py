"""Only the days that changed are recomputed, and a build that stopped anywhere is mended by the next."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from dbt_build import PROJECT, build, try_build, up_to
from fleets import write_inputs
from marts import all_marts, assert_same_marts

pytestmark = pytest.mark.xdist_group("recomputed")

DAYS = ["2024-05-30", "2024-05-31", "2024-06-01", "2024-06-02"]


def inputs(watts, machines="m,c,team,100,,"):
    return {
        "clusters": "cluster_id,region,country,default_pue\nc,r,XX,1.5",
        "machines": f"machine_id,cluster_id,owner_id,idle_watts,valid_from,valid_to\n{machines}",
        "machine_power": "machine_id,sampled_at,watts\n"
        + "\n".join(f"m,{day} 23:00,{value}" for day, value in zip(DAYS, watts, strict=False) if value),
        "annual_grid_intensity": "country,year,gco2e_per_kwh\nXX,2024,100",
    }


BEFORE = inputs([200, 300, 400])


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("original")
    return build(write_inputs(folder / "data", **BEFORE), folder / "db.duckdb")


@pytest.fixture
def db(original, tmp_path):
    return Path(shutil.copy(original.db_path, tmp_path / "db.duckdb"))


def daily_kwh(built):
    return {
        (str(day), user): round(kwh, 12)
        for day, user, kwh in built.query("select day, user_id, it_kwh from user_energy_stages")
    }


def test_a_new_day_and_a_move_on_it_leave_earlier_days_alone(db, tmp_path):
    moved = "m,c,team,100,,2024-06-02\nm,c,other,100,2024-06-02,"

    built = build(write_inputs(tmp_path / "data", **inputs([200, 300, 400, 500], moved)), db)

    assert {
        message for message in built.messages.values() if message and message.endswith(("days", "months"))
    } == {
        "1 of 4 days",
        "1 of 2 months",
        "0 of 0 days",  # The models of inputs that are absent.
        "0 of 0 months",
    }
    whole = {name for name, message in built.messages.items() if str(message).startswith("whole")}
    # Without their inputs these two read nothing.
    assert whole == {"workload_direct", "unit_footprint"}
    assert daily_kwh(built) == {
        (DAYS[0], "team"): 0.2,
        (DAYS[1], "team"): 0.3,
        (DAYS[2], "team"): 0.4,
        (DAYS[3], "other"): 0.5,
    }


@pytest.mark.slow
def test_swapped_values_and_a_removed_month_are_found(db, tmp_path):
    built = build(write_inputs(tmp_path / "data", **inputs([300, 200])), db)

    assert built.messages["stg_machine_hours"] == "2 of 2 days"
    assert built.messages["stg_reservations"] == "0 of 2 days"
    assert daily_kwh(built) == {(DAYS[0], "team"): 0.3, (DAYS[1], "team"): 0.2}
    assert built.query("select distinct month::text from reconciliation") == [("2024-05-01",)]


@pytest.mark.slow
def test_names_that_differ_only_in_every_eighth_byte_are_told_apart(db, tmp_path):
    """DuckDB's own hash gives these two the same value."""
    for name in ["cluster0-node-09", "cluster9-node-04"]:
        usage = f"machine_id,hour,user_id,gcu\nm,{DAYS[0]} 23:00,{name},1"
        data = write_inputs(tmp_path / "data", **inputs([200, 300], f"m,c,{name},100,,"), machine_usage=usage)
        built = build(data, db, args=up_to("user_energy_stages"))

    assert daily_kwh(built) == {(DAYS[0], name): 0.2, (DAYS[1], name): 0.3}


@pytest.mark.slow
def test_a_selection_that_does_not_scan_the_inputs_computes_whole_and_misleads_no_later_build(
    original, db, tmp_path
):
    data = write_inputs(tmp_path / "data", **inputs([900, 300, 400]))

    narrow = build(data, db, args=["--select", "stg_machine_hours+", "--exclude", "resource_type:test"])

    assert narrow.messages["stg_machine_hours"] == "whole: the inputs were not scanned in this run"
    assert daily_kwh(narrow) == {(DAYS[0], "team"): 0.9, (DAYS[1], "team"): 0.3, (DAYS[2], "team"): 0.4}
    assert_same_marts(all_marts(build(write_inputs(data, **BEFORE), db)), all_marts(original))


def test_a_selection_that_does_not_scan_the_inputs_still_refuses_a_bad_row(db, tmp_path):
    data = write_inputs(tmp_path / "data", **inputs([200], "m,c,team,-100,,"))

    result = try_build(data, db, args=["--select", "stg_machines"])

    assert not result.success
    assert "machines: idle_watts is negative: -100" in result.console


@pytest.mark.slow
@pytest.mark.parametrize("last_started", ["machine_pools", "user_footprint_monthly"])
def test_a_killed_build_is_mended_even_if_the_inputs_go_back(original, db, tmp_path, last_started):
    data = write_inputs(tmp_path / "data", **inputs([900, None, 400, 500]))
    places = {"DBT_TARGET_PATH": "target", "DBT_LOG_PATH": "logs", "WATTSHARE_DATA": data, "WATTSHARE_DB": db}
    environment = os.environ | {name: str(tmp_path / place) for name, place in places.items()}
    command = [Path(sys.executable).with_name("dbt"), "build", "--exclude-resource-type", "unit_test"]
    with subprocess.Popen(
        command, cwd=PROJECT, env=environment, stdout=subprocess.PIPE, text=True
    ) as process:
        assert any("START" in line and f".{last_started} " in line for line in process.stdout)
        process.kill()

    mended = build(write_inputs(data, **BEFORE), db)

    assert_same_marts(all_marts(mended), all_marts(original))


@pytest.mark.slow
def test_one_query_spans_days_without_data_but_none_that_is_kept(db, tmp_path):
    files = inputs([900, 300, 800])
    files["machine_power"] += "\nm,2024-06-05 23:00,500\nm,2024-08-01 23:00,600"

    built = build(write_inputs(tmp_path / "data", **files), db)

    assert built.messages["stg_machine_hours"] == "4 of 5 days"
    queries = Path(built.nodes["stg_machine_hours"].build_path).read_text().split(";\n\n")
    assert len(queries) == 2
    days = [*DAYS[:3], "2024-06-05", "2024-08-01"]
    assert built.query("select day::text, round(it_kwh, 12) from user_energy_stages order by day") == list(
        zip(days, [0.9, 0.3, 0.8, 0.5, 0.6], strict=True)
    )


@pytest.mark.slow
def test_the_first_gpus_count_and_leave_earlier_days_alone(db, tmp_path):
    usage = f"machine_id,hour,user_id,gcu,gpu\nm,{DAYS[3]} 23:00,a,9,0.5\nm,{DAYS[3]} 23:00,b,1,2"
    data = write_inputs(tmp_path / "data", **inputs([200, 300, 400, 500]), machine_usage=usage)

    built = build(data, db, args=up_to("stg_machine_hours"))

    assert built.messages["stg_machine_hours"] == "1 of 4 days"
    assert built.query(
        "select usage_gpu, is_gpu_use_uneven from main_wattshare_steps.stg_machine_hours order by hour"
    ) == [(None, False)] * 3 + [(2.5, True)]
