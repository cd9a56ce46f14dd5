"""The unit of the speed targets: python baseline.py FOLDER

Bare DuckDB doing only the two steps that every implementation must do on the large inputs: hourly
power per machine, and dynamic power split by usage. No checks, no other stage. Prints the IT kWh.
"""

import sys
import tempfile

import duckdb

folder = sys.argv[1]
with tempfile.TemporaryDirectory() as scratch, duckdb.connect(f"{scratch}/baseline.duckdb") as db:
    db.execute(f"""
        set enable_progress_bar = false;
        create view usage as from '{folder}/machine_usage/*.parquet';
        create table power as
            select machine_id, date_trunc('hour', sampled_at) as "hour", avg(watts) as watts
            from '{folder}/machine_power/*.parquet' group by all;
        create table totals as select machine_id, "hour", sum(gcu) as total_gcu from usage group by all;
        create table dynamic as
            select cluster_id, "hour", user_id, sum(greatest(watts - idle_watts, 0) * gcu / total_gcu) as watts
            from usage
            join power using (machine_id, "hour")
            join totals using (machine_id, "hour")
            join '{folder}/machines.parquet' using (machine_id)
            group by all;
    """)
    print(db.execute("select sum(watts) / 1000 from power").fetchall()[0][0])
