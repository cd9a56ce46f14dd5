"""A model that a user adds or edits gives what it would in any dbt project, in a first build and after a correction."""

import shutil

import pytest

from dbt_build import build, copy_project, forget_parse, try_build, up_to
from project.two_months import column, write_days

pytestmark = pytest.mark.xdist_group("own models")

HOURS = "{{ ref('user_footprint_hourly') }}"
SAME_DAY = "{{ same_day(ref('user_footprint_hourly')) }}"
MONTHLY = "select date_trunc('month', hour) as hour, sum(it_kwh) as kwh from {} group by 1"
TRAILING = "select hour, sum(it_kwh) over (order by hour rows 1 preceding) as kwh from {}"
EACH = "select hour, it_kwh as kwh from {}"
BY_DAY = "materialized='by_day'"

# Config, SQL, its kWh once the days have 0.9, 0.3, 0.4 and 0.5 where the first had 0.2, and what the build says.
MODELS = {
    "no_config": ("", MONTHLY.format(HOURS), [1.2, 0.9], "OK"),
    "monthly_with_event_time": ("event_time='hour'", MONTHLY.format(HOURS), [1.2, 0.9], "OK"),
    "trailing_with_event_time": ("event_time='hour'", TRAILING.format(HOURS), [0.9, 1.2, 0.7, 0.9], "OK"),
    "on_a_source": (
        "event_time='hour'",
        "select sampled_at as hour, watts / 1000 as kwh from {{ source('wattshare', 'machine_power') }}",
        [0.9, 0.3, 0.4, 0.5],
        "OK",
    ),
    "stored_by_day": (BY_DAY, EACH.format(SAME_DAY), [0.9, 0.3, 0.4, 0.5], "1 of 4 days"),
    "stored_by_month": ("materialized='by_month'", MONTHLY.format(SAME_DAY), [1.2, 0.9], "1 of 2 months"),
    "also_reads_all_days": (
        BY_DAY,
        f"select hour, it_kwh + (select max(it_kwh) from {HOURS}) as kwh from {SAME_DAY}",
        [1.8, 1.2, 1.3, 1.4],
        "4 of 4 days",
    ),
    "unmarked_read": (BY_DAY, MONTHLY.format(HOURS), [1.2, 0.9], "whole: it reads nothing through same_day"),
    "window_across_days": (
        BY_DAY,
        TRAILING.format(SAME_DAY),
        [0.9, 1.2, 0.7, 0.9],
        "whole: a window function looks across days",
    ),
    "hooked": (
        BY_DAY + ", post_hook='update {{ this }} set kwh = 2 * kwh'",
        EACH.format(SAME_DAY),
        [1.8, 0.6, 0.8, 1],
        "whole: it has hooks",
    ),
}


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    project = copy_project(tmp_path_factory.mktemp("extended"))
    (project / "models/mine").mkdir()
    for name, (config, sql, *_) in MODELS.items():
        (project / f"models/mine/{name}.sql").write_text(
            f"{{{{ config({config}) }}}}\n{sql}" if config else sql
        )
    (project / "models/leaves_its_day.sql").write_text(
        f"{{{{ config({BY_DAY}) }}}}\n{MONTHLY.format(SAME_DAY)}"
    )
    edit(
        project / "models/staging/stg_machine_power.sql",
        "    watts,",
        "    watts * {{ var('scale', 1) }} as watts,",
    )
    return project


@pytest.fixture(scope="module")
def corrected(project):
    for first in (200, 900):
        built = build(
            write_days(project / "data", first, 300, 400, 500),
            project / "db.duckdb",
            args=up_to(*MODELS),
            project=project,
        )
    return built


@pytest.mark.parametrize("name", MODELS)
def test_after_a_correction(corrected, name):
    *_, kwh, said = MODELS[name]

    assert column(corrected, f"select kwh from main_wattshare_steps.{name} order by hour") == kwh
    assert corrected.messages[name].startswith(said)


def test_a_model_whose_rows_leave_their_day_is_refused(project, corrected):
    result = try_build(
        project / "data", corrected.db_path, args=["--select", "leaves_its_day"], project=project
    )

    assert not result.success
    assert "leaves_its_day gives rows outside the days that it reads. Make it a table." in result.console


@pytest.mark.slow
def test_a_var_upstream_and_an_edit_to_a_materialization_recompute_every_day(project, corrected, tmp_path):
    database = shutil.copy(corrected.db_path, tmp_path / "db.duckdb")

    def again():
        return build(project / "data", database, {"scale": 2}, up_to("stored_by_day"), project)

    assert column(again(), "select kwh from main_wattshare_steps.stored_by_day order by hour") == [
        1.8,
        0.6,
        0.8,
        1,
    ]

    edit(project / "macros/engine/tables.sql", "' where not ('", "' where  not ('")
    forget_parse(project)
    assert again().messages["stored_by_day"] == "4 of 4 days"


@pytest.mark.slow
def test_an_edit_to_sql_that_may_be_spared_recomputes_every_day(project, corrected, tmp_path):
    copy = copy_project(tmp_path / "project")
    arguments = project / "data", tmp_path / "db.duckdb", None, up_to("stg_machine_hours"), copy
    build(*arguments)

    edit(
        copy / "models/staging/stg_machine_usage.sql", "coalesce(given.workload_id, '')", "given.workload_id"
    )
    forget_parse(copy)

    assert build(*arguments).messages["stg_machine_hours"] == "4 of 4 days"
