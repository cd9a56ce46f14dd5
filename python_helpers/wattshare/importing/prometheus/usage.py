"""Hourly usage of each machine, and hourly reservations of the cluster."""

from wattshare.formatting import counted
from wattshare.importing.folder import Folder
from wattshare.importing.prometheus.metrics import HERTZ_PER_GCU
from wattshare.importing.prometheus.samples import DAY_MS, HOUR_MS
from wattshare.importing.prometheus.spans import EXACT
from wattshare.importing.summary import some

_MEANS = ", ".join(
    f"round(sum(amount::{EXACT}) filter (measure = '{measure}') / {HOUR_MS}, 12) as {measure}"
    for measure in ("gcu", "ram_gib", "gpu")
)


def create_usage(folder: Folder) -> None:
    """Makes `usage`, with `machine_id`, `hour_ms`, `user_id` and the three measures."""
    work = folder.work
    work.run(f"""
        create table amounts as
        with by_series as (
            select
                id,
                hour_ms,
                if(role = 'gpu', from_ms, null) as shared_at,
                sum((level * length_ms)::{EXACT})::double as amount
            from hourly_spans
            inner join series using (id)
            where role in ('gcu', 'ram_gib', 'gpu') and hour_ms // {DAY_MS} in (from days)
            group by all
        ),

        -- Kepler reports zero cycles where it has no hardware counters, as in a virtual machine.
        sources as (
            select *, (max(amount) over (partition by machine_id, hour_ms, role, rank) = 0, rank) as place
            from by_series
            inner join series using (id)
        ),

        best_source as (
            select machine_id, hour_ms, user_id, measure, metric, amount, part, shared_at
            from sources
            qualify place = min(place) over (partition by machine_id, hour_ms, role)
        )

        from best_source where measure != 'gpu'
        union all
        -- Each pod that shares a GPU is shown the utilisation of all of it.
        select * replace (amount / count(*) over (partition by machine_id, part, shared_at) as amount)
        from best_source
        where measure = 'gpu'
    """)
    work.run(f"create table usage as select machine_id, hour_ms, user_id, {_MEANS} from amounts group by all")
    for metric, machines in work.rows(
        "select metric, list(distinct machine_id) from amounts "
        "where measure = 'gcu' group by all order by all"
    ):
        scale = f", at {HERTZ_PER_GCU / 1e9:g} GHz to a GCU" if "cycles" in metric else ""
        folder.summary.notes.append(
            f"CPU usage on {counted(len(machines), 'machine')} is from {metric}{scale}."
        )
    if machines := work.column("select machine_id from usage group by all having count(gcu) = 0"):
        folder.summary.needs.append(
            f"CPU usage of {some(machines)}: import container_cpu_usage_seconds_total."
        )


def create_reservations(folder: Folder) -> None:
    """Makes `reserved`, with `hour_ms`, `user_id` and the three measures."""
    work = folder.work
    work.run(f"""
        create table requests as
        with phases as (
            select
                pod,
                at_ms,
                at_ms + max(step_ms) as until_ms,
                bool_or(value > 0 and measure in ('Running', 'Pending', 'Unknown')) as is_active,
                bool_or(value > 0 and measure in ('Succeeded', 'Failed')) as is_finished,
                bool_or(measure = 'Running') as tells_running
            from points
            inner join series using (id)
            where role = 'phase'
            group by pod, at_ms
        ),

        -- An export may hold only the running pods, or only the finished ones.
        exports as (
            select at_ms, max(until_ms) as until_ms, bool_or(tells_running) as tells_running
            from phases
            group by all
        ),

        spans as (
            select hour_ms, user_id, measure, pod, from_ms, level * length_ms as amount
            from hourly_spans
            inner join series using (id)
            where role = 'request' and hour_ms // {DAY_MS} in (from days)
        )

        select
            spans.*,
            coalesce(from_ms < exports.until_ms, false) as has_phases,
            case
                when from_ms < phases.until_ms and (is_active or is_finished) then is_active
                else not (has_phases and exports.tells_running)
            end as is_held
        from spans
        asof left join phases on spans.pod = phases.pod and spans.from_ms >= phases.at_ms
        asof left join exports on spans.from_ms >= exports.at_ms
    """)
    work.run(
        f"create table reserved as select hour_ms, user_id, {_MEANS} from requests where is_held group by all"
    )
    folder.summary.skipped["pods whose requests went on after they stopped running"] += work.value(
        "select count(distinct pod) from requests where not is_held"
    )
    if work.value(
        "select count(*) from (select hour_ms from requests group by all having not bool_or(has_phases))"
    ):
        folder.summary.needs.append(
            "kube_pod_status_phase for the same hours: "
            "without it, finished pods count as holding their requests."
        )
