"""The macro and the plugin, within dbt."""

from datetime import datetime

from dbt_build import dbt
from reading.samples import FLEET, write, write_parquet

SETTINGS = {
    "timezone": "Asia/Tokyo",
    "date_order": "day_first",
    "decimal_mark": "comma",
    "encoding": "cp1251",
}


def test_settings_warnings_and_errors_pass_through_dbt_as_text(tmp_path):
    machines = "machine_id;cluster_id;valid_from;idle_watts\nЖ;c1;01/02/2024 09:00;1.200"
    folder = tmp_path / "l'été; {{ 1 / 0 }} -- [1]"
    write(folder, FLEET | {"machines.csv": machines.encode("cp1251"), "{% sku's %}.csv": ""})
    write_parquet(folder / "users.parquet", "select 'a' as user_id")

    def run():
        return dbt("run", folder, tmp_path / "db.duckdb", SETTINGS, ["--select", "input_scan"])

    result = run()
    assert result.success, result.console
    assert "{% sku's %}.csv: it matches no input" in result.console
    assert result.query("select user_id from wattshare_raw.users") == [("a",)]
    read = "select machine_id, valid_from, idle_watts from wattshare_raw.machines"
    assert result.query(read) == [("Ж", datetime(2024, 2, 1), 1200)]

    write(folder, {"machines.csv": "machine_id,cluster_id,idle_watts\nm,c1,{{ 2 + 2 }}"})
    result = run()
    assert not result.success
    assert "machines: machines.csv, row 2: idle_watts '{{ 2 + 2 }}' is not a number" in result.console
    assert result.query(read) == [("Ж", datetime(2024, 2, 1), 1200)]
