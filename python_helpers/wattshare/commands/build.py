"""`wattshare build`"""

import os

import click

from wattshare.locations import database_path, project_dir


@click.command(context_settings={"ignore_unknown_options": True, "allow_interspersed_args": False})
@click.argument("dbt_flags", nargs=-1, type=click.UNPROCESSED)
def command(dbt_flags: tuple[str, ...]) -> None:
    """Run `dbt build` on the wattshare project, from any folder.

    It reads the folder WATTSHARE_DATA (default: the demo) and writes the DuckDB file WATTSHARE_DB
    (default: wattshare.duckdb), within the memory limit WATTSHARE_MEMORY. DBT_FLAGS, such as --vars or
    --full-refresh, go to dbt.
    """
    # Imported here so that `wattshare --help` does not wait for dbt.
    from dbt.cli.main import cli as dbt

    # dbt would keep its logs and compiled SQL in the project, which may lie in site-packages.
    work = f"{database_path().resolve()}.dbt"
    os.environ.setdefault("DBT_TARGET_PATH", f"{work}/target")
    os.environ.setdefault("DBT_LOG_PATH", f"{work}/logs")

    # Of a flag that is given twice, the last counts.
    project = str(project_dir())
    dbt.main(["build", "--project-dir", project, "--profiles-dir", project, *dbt_flags], prog_name="dbt")
