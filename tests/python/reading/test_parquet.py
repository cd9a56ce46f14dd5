import re
from datetime import date, datetime

import pytest

from reading.samples import FLEET, open_folder, read, refusal, write, write_parquet


@pytest.mark.parametrize(
    "kind", ["timestamp", "timestamp_ns", "timestamp_ms", "timestamptz", "timestamptz_ns"]
)
def test_typed_files_are_read_in_place_and_a_time_filter_skips_row_groups(tmp_path, kind):
    folder = write(tmp_path / "in", FLEET)
    moment = "timestamptz '2024-01-01 00:00:00Z'" if "tz" in kind else "timestamp '2024-01-01'"
    query = f"""select 'm' || i % 7 as "Machine ID", ({moment} + to_seconds(i))::{kind} as sampled_at,
        1.5::float as watts from range(20480) t(i)"""
    write_parquet(folder / "machine_power/a.parquet", query, ", row_group_size 2048")
    db = open_folder(folder, tmp_path / "db")
    db.execute("set TimeZone = 'Asia/Tokyo'")
    early = """select sum(watts), min(machine_id) from wattshare_raw.machine_power
        where sampled_at < '2024-01-01 00:01:00'"""
    assert db.sql(early).fetchall() == [(90, "m0")]
    plan = db.execute(f"explain analyze {early}").fetchall()[0][1]
    assert re.search(r"Row Groups Scanned: 1 / 10\b", plan)
    assert len(list((tmp_path / "db.inputs").glob("*.parquet"))) == len(FLEET)


def test_other_types_give_the_contracts(tmp_path):
    write_parquet(
        tmp_path / "machines/typed.parquet",
        """select 7 as machine_id, 'c' as cluster_id, null as owner_id, 0.1::float as idle_watts,
        2.50::decimal(9, 2) as busy_watts, date '2024-06-01' as valid_from,
        {a: [1]} as more, true as always_on""",
    )
    write_parquet(
        tmp_path / "machines/untyped.parquet",
        """select 8.0::double as machine_id, 'c'::blob as cluster_id, 'nan'::double as owner_id,
        '0.1' as idle_watts, 3 as busy_watts, 1717200000000 as valid_from, 0 as always_on""",
    )
    columns = "machine_id, cluster_id, owner_id, idle_watts, busy_watts, valid_from, always_on"
    assert sorted(read(tmp_path, "machines", columns)) == [
        ("7", "c", None, 0.1, 2.5, datetime(2024, 6, 1), True),
        ("8", "c", None, 0.1, 3, datetime(2024, 6, 1), False),
    ]


@pytest.mark.parametrize(
    ("written", "meant"),
    [("m ", "m"), (" m", "m"), ("", None), ("\t", None), ("\u00a0", None), ("e\u0301", "é")],
)
def test_text_is_cleaned_as_in_other_formats(tmp_path, written, meant):
    write_parquet(tmp_path / "users.parquet", f"select unnest(['a', '{written}']) as user_id")
    assert read(tmp_path, "users", "user_id") == [("a",), (meant,)]


@pytest.mark.parametrize(
    ("name", "column", "spellings"),
    [
        ("machine_power", "machine_id", {"m1": "m1", "m1 ": "m1", "m1\t": "m1", "me\u0301": "mé"}),
        ("machine_usage", "machine_id", {"m1 ": "m1"}),
        (
            "machine_usage",
            "workload_id",
            {"job": "job", "job ": "job", "": None, "n/a": None, "null": None, "je\u0301": "jé"},
        ),
        (
            "machine_usage",
            "workload_id",
            {
                "(NULL)": None,
                " long name": "long name",
                "long name\t": "long name",
                "long\u00a0name": "long name",
            },
        ),
    ],
)
def test_names_in_telemetry_are_cleaned_though_the_footer_shows_no_need(tmp_path, name, column, spellings):
    folder = write(tmp_path / "in", FLEET)
    others = {
        "machine_power": "timestamp '2024-01-01' as sampled_at, 1 as watts",
        "machine_usage": "timestamp '2024-01-01' as hour, 'u' as user_id, 1 as gcu, 'j' as workload_id",
    }
    row = f"select 'm' as machine_id, {others[name]}"
    (folder / f"{name}.csv").unlink(missing_ok=True)
    for written, meant in spellings.items():
        query = f"select * exclude ({column}), unnest(['a', '{written}', 'z']) as {column} from ({row})"
        write_parquet(folder / f"{name}.parquet", query)
        found = open_folder(folder, tmp_path / "db").sql(f"select {column} from wattshare_raw.{name}")
        assert found.fetchall() == [("a",), (meant,), ("z",)]


def test_only_times_without_a_zone_follow_the_setting(tmp_path):
    query = """select 'm' as machine_id, 'c' as cluster_id, timestamp '{}' as valid_from,
        timestamptz '2024-10-27 02:30:00Z' as valid_to"""
    write_parquet(tmp_path / "machines.parquet", query.format("2024-06-01 12:00:00"))
    assert read(tmp_path, "machines", "valid_from, valid_to", timezone="Europe/Paris") == [
        (datetime(2024, 6, 1, 10), datetime(2024, 10, 27, 2, 30))
    ]
    write_parquet(tmp_path / "machines.parquet", query.format("2024-10-27 02:30:00"))
    assert "row 1: valid_from '2024-10-27 02:30:00' is ambiguous" in refusal(
        tmp_path, "machines", timezone="CET"
    )


def test_folders_supply_the_columns_that_files_lack_and_no_others(tmp_path):
    folder = tmp_path / "cost=9"
    write_parquet(folder / "base_costs/day=2024-06-01/user_id=a%2Fb/0.parquet", "select 1.5 as cost")
    write_parquet(
        folder / "base_costs/day=2024-06-02/user_id=x/0.parquet",
        "select date '2024-06-03' as day, '007' as user_id, 2 as cost",
    )
    assert sorted(read(folder, "base_costs")) == [
        (date(2024, 6, 1), "a/b", 1.5),
        (date(2024, 6, 3), "007", 2),
    ]


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("select 'm' as machine_id", "the required column cluster_id is missing"),
        ("select ['m'] as machine_id, 'c' as cluster_id", "column machine_id holds lists or records"),
        ("select 1e17 as machine_id, 'c' as cluster_id", "an identifier that was rounded"),
        ("select 'm' as machine_id, 'c' as cluster_id, 2 as always_on", "row 1: always_on '2' is neither"),
        (None, "it cannot be read"),
    ],
)
def test_the_bad_file_of_a_folder_is_named(tmp_path, query, cause):
    write_parquet(tmp_path / "machines/good.parquet", "select 'm' as machine_id, 'c' as cluster_id")
    write(tmp_path, {"machines/bad.parquet": "PAR1 cut short"})
    if query:
        write_parquet(tmp_path / "machines/bad.parquet", query)
    (message,) = refusal(tmp_path, "machines").splitlines()
    assert message.startswith("machines: machines/bad.parquet")
    assert cause in message
