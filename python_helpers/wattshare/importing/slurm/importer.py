"""The steps of `wattshare import slurm`."""

import io
from collections.abc import Sequence
from pathlib import Path
from zoneinfo import ZoneInfo

from wattshare.errors import WattshareError
from wattshare.formatting import counted
from wattshare.importing.exports import open_utf8
from wattshare.importing.fleet import Fleet
from wattshare.importing.folder import Folder, slug
from wattshare.importing.progress import progress
from wattshare.importing.slurm.sacct import Job, Sacct
from wattshare.importing.summary import some
from wattshare.reading.sql import literal

_TYPES = (
    "text",
    "text",
    "text",
    "text",
    "bigint",
    "bigint",
    "text[]",
    "double",
    "double",
    "double",
    "double",
)
_COLUMNS = dict(zip(Job._fields, _TYPES, strict=True))
_INTERVAL = "to_timestamp(start_s) as start_at, to_timestamp(end_s) as end_at"
_MONTH = "strftime(to_timestamp(start_s), '%Y-%m')"


def import_slurm(folder: Folder, paths: Sequence[Path], fleet: Fleet, by: str | None) -> None:
    work, prefix = folder.work, f"slurm_{slug(fleet.cluster)}_"
    kept, memory = folder.parts(prefix), folder.memory(prefix)
    by = memory["by"] = by or (memory.get("by", "account") if kept else "account")
    work.load("jobs", {**_COLUMNS, "edition": "integer"}, [])
    clusters = set().union(*(_read(folder, path, by) for path in paths)) - {""}
    if len(clusters) > 1:
        raise WattshareError(
            f"The jobs are of several clusters ({some(clusters)}). Export each with `sacct -M NAME`."
        )
    work.run("create table kept as from jobs limit 0")
    work.append_parquet("kept", kept.values())
    _merge(folder)
    _create_runs(folder, "login" if by == "user" else "account")

    machine_ids = fleet.identify(work.column("select distinct unnest(nodes) from runs"), addresses={})
    work.load("node_names", {"node": "text", "machine_id": "text"}, machine_ids.items())
    for month in progress(
        sorted({*kept, *work.column(f"select distinct {_MONTH} from jobs")}), "Writing", "months"
    ):
        folder.keep(prefix + month, f"from jobs where {_MONTH} = '{month}'")
        # Twin jobs, as of an array, have one key. The build would count them once, so they are added here.
        folder.write(
            "reservations",
            prefix + month,
            f"""
            select {literal(fleet.cluster)} as cluster_id, {_INTERVAL}, user_id,
                {_sum("cpus")} as gcu, {_sum("ram_gib")} as ram_gib, {_sum("gpus")} as gpu
            from runs
            where {_MONTH} = '{month}'
            group by start_s, end_s, user_id
            """,
        )
        folder.write(
            "machine_usage",
            prefix + month,
            f"""
            select machine_id, {_INTERVAL}, user_id,
                {_sum("used_cpus / size")} as gcu, {_sum("gpus / size")} as gpu
            from (
                select * exclude (nodes), len(nodes) as size, unnest(nodes) as node
                from runs
                where {_MONTH} = '{month}'
            )
            inner join node_names using (node)
            group by machine_id, start_s, end_s, user_id
            """,
        )
    fleet.add_stubs(set(machine_ids.values()))
    folder.summary.notes.append(f"Each job's user is its {'User' if by == 'user' else 'Account'} (see --by).")


def _sum(amount: str) -> str:
    """Added as decimals, so that the order of rows cannot change the last digit and with it the file."""
    return f"sum(({amount})::decimal(38, 15))::double"


def _read(folder: Folder, path: Path, by: str) -> set[str]:
    """Adds the file's jobs to `jobs`, and returns the clusters that it names."""
    zone = folder.settings.timezone
    sacct = Sacct(str(path), ZoneInfo(zone), by.title(), folder.summary.skipped)
    with open_utf8(folder, path) as file:
        lines = progress(io.TextIOWrapper(file, encoding="utf-8"), f"Reading {path}", "lines")
        folder.work.load("export", _COLUMNS, sacct.jobs(lines))
    # With -X every TotalCPU is zero, which then means unknown.
    folder.work.run(f"""
        insert into jobs
        select * replace (if(max(cpu_seconds) over () > 0, cpu_seconds, null) as cpu_seconds),
            {folder.edition(path)}
        from export
    """)
    if not folder.work.value("select count(*) from export"):
        folder.summary.notes.append(f"{path} holds no job that ran. Check --allusers, -S and -E.")
    if sacct.has_local_times:
        folder.summary.notes.append(
            f"sacct's times have no offset, and were read as {zone} (see --timezone)."
        )
    return sacct.clusters


def _merge(folder: Folder) -> None:
    """Of several records of one run, the best informed counts, and then the newest."""
    folder.work.run("""
        create or replace table jobs as
        from (from jobs union all from kept where edition not in (select edition from jobs))
        qualify 1 = row_number() over (
            partition by job_id, started
            order by end_s is null, cpu_seconds is null, edition desc, end_s desc, cpu_seconds desc
        )
    """)


def _create_runs(folder: Folder, user_column: str) -> None:
    work, summary = folder.work, folder.summary
    work.run(f"""
        create table runs as
        select
            job_id,
            {user_column} as user_id,
            start_s,
            -- A job that was requeued has ended by the time that it starts again.
            least(end_s, lead(start_s)
                over (partition by job_id order by start_s, end_s is not null, edition)) as end_s,
            nodes, cpus, ram_gib, gpus,
            cpu_seconds is not null and end_s is not null as is_measured,
            if(is_measured, cpu_seconds / greatest(end_s - start_s, 1), cpus) as used_cpus
        from jobs
    """)
    summary.skipped["jobs that ran for less than a second"] += work.value(
        "delete from runs where end_s = start_s"
    )
    if nameless := work.column("select job_id from runs where user_id = ''"):
        raise WattshareError(
            f"Jobs that were imported earlier ({some(nameless)}) lack the field that --by names. "
            "Export them again with both Account and User."
        )
    if running := work.column("select job_id from runs where end_s is null"):
        summary.needs.append(
            f"A later export for {counted(len(running), 'running job')} ({some(running)}). "
            "Until then they count to the end of the data, using all the CPUs that they hold."
        )
    if unmeasured := work.value("select count(*) from runs where not is_measured and end_s is not null"):
        summary.needs.append(
            f"TotalCPU of {counted(unmeasured, 'job')}, which is zero or absent: export without -X. "
            "Until then they count as using all the CPUs that they hold."
        )
    if greedy := work.column("select job_id from runs where used_cpus > 2.5 * cpus and end_s - start_s > 60"):
        summary.notes.append(
            f"Jobs used far more CPU time than they held ({some(greedy)}). "
            "If the export was made with --truncate, which shortens jobs but not their TotalCPU, "
            "make it without."
        )
