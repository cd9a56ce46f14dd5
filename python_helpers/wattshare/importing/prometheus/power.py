"""The power of each machine, from the best source that it has on each day."""

from wattshare.formatting import counted
from wattshare.importing.folder import Folder
from wattshare.importing.prometheus.metrics import GPUS, PROCESSOR, WHOLE
from wattshare.importing.prometheus.options import Options
from wattshare.importing.prometheus.samples import DAY_MS, HOUR_MS
from wattshare.importing.prometheus.spans import EXACT
from wattshare.importing.summary import some
from wattshare.importing.workspace import Workspace


def create_power(folder: Folder, options: Options) -> None:
    """Makes `power`, with `machine_id`, `at_ms` and `watts`."""
    work = folder.work
    _create_candidates(work)
    work.run(
        f"""
        create table power as
        with sources as (
            select machine_id, at_ms // {DAY_MS} as day, source, covers, rank, max(watts) as peak
            from candidates
            where is_complete
            group by all
        ),

        best as (
            select * from sources
            qualify 1 = row_number() over (partition by machine_id, day order by peak = 0, source != ?, rank)
        ),

        gpus as (
            select machine_id, at_ms // {HOUR_MS} as hour, avg(watts::{EXACT}) as gpu_watts
            from candidates
            where covers = '{GPUS}' and is_complete
            group by all
        )

        select
            candidates.machine_id,
            at_ms,
            best.source,
            best.covers,
            if(best.covers = '{PROCESSOR}', gpu_watts, null) as gpu_watts,
            round(watts + if(? and best.covers = '{PROCESSOR}', coalesce(gpu_watts, 0), 0), 6) as watts
        from candidates
        inner join best
            on candidates.machine_id = best.machine_id and at_ms // {DAY_MS} = day
                and candidates.source = best.source
        left join gpus on candidates.machine_id = gpus.machine_id and at_ms // {HOUR_MS} = gpus.hour
        where is_complete and day in (from days)
        """,
        options.power_source,
        options.add_gpu_power,
    )
    _report(folder, options)


def _create_candidates(work: Workspace) -> None:
    work.run(f"""
        create table candidates as
        with readings as (
            select machine_id, source, covers, rank, part, at_ms, avg((value * scale)::{EXACT}) as watts,
                min(value) < max(value) and source != 'dcgm' as replicas_differ
            from points
            inner join series using (id)
            where role = 'power' and not is_counter and not (source = 'idrac' and value = 0)
            group by machine_id, source, covers, rank, part, reading, at_ms

            union all

            -- A counter gives one sample an hour: its energy over the time that it covers.
            select machine_id, source, covers, rank, part, hour_ms,
                sum((level * length_ms)::{EXACT}) / sum(length_ms), false
            from hourly_spans
            inner join series using (id)
            where role = 'power'
            group by machine_id, source, covers, rank, part, hour_ms
        ),

        parts as (
            select machine_id, source, covers, rank, part, at_ms, max(watts) as watts,
                bool_or(replicas_differ) as replicas_differ
            from readings
            group by all
        ),

        expected as (
            select machine_id, source, at_ms // {HOUR_MS} as hour, count(distinct part) as parts_in_hour
            from parts
            group by all
        )

        -- A sum that lacks a supply, a socket or a GPU would be too low.
        select machine_id, source, covers, rank, at_ms, sum(watts::{EXACT})::double as watts,
            count(*) = any_value(parts_in_hour) as is_complete, bool_or(replicas_differ) as replicas_differ
        from (select *, at_ms // {HOUR_MS} as hour from parts)
        inner join expected using (machine_id, source, hour)
        group by machine_id, source, covers, rank, at_ms
    """)


def _report(folder: Folder, options: Options) -> None:
    work, summary = folder.work, folder.summary
    for source, covers, machines in work.rows(
        "select source, covers, list(distinct machine_id) from power group by all order by all"
    ):
        metrics = work.column(
            "select distinct metric from series where role = 'power' and source = ?", source
        )
        summary.notes.append(
            f"Power of {counted(len(machines), 'machine')} ({some(machines)}) is from {source}: "
            f"{some(metrics)}, {covers}." + ("" if covers == WHOLE else " The machine draws more than that.")
        )
    if machines := work.column("select distinct machine_id from power where gpu_watts > 0"):
        verb = "is added to it" if options.add_gpu_power else "is left out; --add-gpu-power adds it"
        summary.notes.append(
            f"{some(machines)}: the source is processor only, and the power of the GPUs {verb}."
        )
    if machines := work.column("""
        select distinct machine_id from candidates semi join power using (machine_id, source)
        where replicas_differ
    """):
        summary.notes.append(
            f"{some(machines)}: series with differing values were averaged as replicas. "
            "If they are different machines, name the label that tells them apart with --machine-label."
        )
    summary.skipped["power samples that lack one of their parts"] += work.value(
        f"select count(*) from candidates where not is_complete and at_ms // {DAY_MS} in (from days)"
    )
    summary.skipped["iDRAC readings of 0, which can mean no sensor"] += work.value(
        "select count(*) from points inner join series using (id) where source = 'idrac' and value = 0"
    )
    falls, steps = work.rows("""
        select count(*) filter (fell), count(fell)
        from (
            select value < lag(value) over (partition by id order by at_ms) as fell
            from points
            semi join (from series semi join power using (machine_id, source)
            where is_counter and role = 'power')
                using (id)
        )
    """)[0]
    summary.skipped["steps in which an energy counter reset or wrapped"] += falls
    if falls > steps / 4:
        summary.needs.append(
            "An export with a shorter step: energy counters wrap so often that some wraps are missed."
        )
