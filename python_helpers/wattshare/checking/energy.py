"""The rules that depend on which machines are known, and draw power, in each hour.

No energy is computed here, only whether there is any: that is what makes a missing PUE or intensity an error.
"""

from collections.abc import Iterator

from wattshare.checking.rows import FIRST_YEAR, LAST_YEAR, LONGEST_INTERVAL_DAYS
from wattshare.checking.rule import PLACE, Rule
from wattshare.reading.sql import Connection, has_rows

_IN_RANGE = f"between timestamp '{FIRST_YEAR}-01-01' and timestamp '{LAST_YEAR}-12-31 23:59:59.999999'"
_IN_PERIOD = "hours.machine_id = periods.machine_id and hours.hour >= first_hour and hours.hour < end_hour"

_VIEWS = f"""
create macro hour_of(moment) as date_trunc('hour', moment);
create macro hour_after(moment) as hour_of(moment - to_microseconds(1)) + to_hours(1);

-- A row applies in the hours at whose start it is valid, and in the hour of its start if that is free.
create view periods as
select machine_id, cluster_id, idle_watts, always_on,
    nullif(busy_watts, 0) as busy_watts, nullif(gcu_capacity, 0) as gcu_capacity,
    greatest(hour_of(since), lag(hour_after(until)) over (partition by machine_id order by since, until))
        as first_hour,
    hour_after(until) as end_hour
from (
    select distinct * exclude (_file, _row, _problems),
        greatest(valid_from, timestamp '1900-01-01') as since,
        least(valid_to, timestamp '2300-01-01') as until
    from machines
)
where since < until;

create view samples as
select *, hour_of(sampled_at) as hour from machine_power where sampled_at {_IN_RANGE};

create view whole_hours as
select * from machine_usage where hour = hour_of(hour) and hour {_IN_RANGE} and _problems is null;

create view intervals as
select *, coalesce(hour, start_at) as since, coalesce(hour + to_hours(1), end_at) as until
from machine_usage
where (hour is null or hour <> hour_of(hour)) and since {_IN_RANGE} and _problems is null
    and (until is null or until between since and since + to_days({LONGEST_INTERVAL_DAYS}));

-- An interval stops with the data.
create view usage_hours as
with data_end as (
    select hour_of(greatest(
        (select max(sampled_at) from samples),
        (select max(hour) from whole_hours),
        (select max(coalesce(until - to_microseconds(1), since)) from intervals)
    )) + to_hours(1) as end_at
)
select _file, _row, machine_id, gcu, hour from whole_hours
union all
select _file, _row, machine_id, gcu,
    unnest(range(hour_of(since), coalesce(until, (select end_at from data_end)), to_hours(1)))
from intervals
where until is null or until > since;

-- The hours in which a machine can be on.
create table fleet_hours as
with observed as (select hour from samples union select hour from usage_hours)
select hour from (
    select unnest(range(day, day + to_days(1), to_hours(1))) as hour
    from (select distinct date_trunc('day', hour) as day from observed)
)
where hour between (select min(hour) from observed) and (select max(hour) from observed);

-- Whether the measured power, or else the first estimate that applies, is above zero.
create view energy_hours as
with observed as (
    select machine_id, hour, max(watts) as watts, max(gcu) as gcu from (
        select hours.machine_id, hour, watts, null as gcu from samples as hours join periods on {_IN_PERIOD}
        where watts between 0 and coalesce(3 * busy_watts * (1 + 1e-12), 1e308)
        union all
        select hours.machine_id, hour, null, gcu from usage_hours as hours join periods on {_IN_PERIOD}
    ) group by all
),
fleet as (select distinct hour from observed),
silent as (
    select machine_id, hour
    from (select unnest(range(day, day + to_days(1), to_hours(1))) as hour
        from (select distinct date_trunc('day', hour) as day from fleet))
    join periods on always_on and hour >= first_hour and hour < end_hour
    anti join observed using (machine_id, hour)
    where hour between (select min(hour) from fleet) and (select max(hour) from fleet)
),
hours as (
    select *, case when watts > 0 or coalesce(gcu, 0) = 0 then watts end as measured,
        max(measured) over (partition by machine_id, hour::date) as highest
    from (from observed union all by name from silent)
)
select distinct cluster_id, hour from hours join periods on {_IN_PERIOD}
where case
    when measured is not null then measured > 0
    when busy_watts * gcu_capacity > 0
        then gcu > 0 or coalesce(idle_watts, busy_watts) > 0
    else coalesce(highest, idle_watts, busy_watts) > 0 end;
"""


def rules(db: Connection) -> Iterator[Rule]:
    db.execute(_VIEWS)
    yield Rule(
        "machine_power",
        _unknown_machines(db, "samples"),
        "power for machine {machine_id}, which is unknown at {hour} (hours: {hour_count})",
        "Add it to machines, or widen its validity there.",
        ["machines"],
    )
    yield Rule(
        "machine_usage",
        _unknown_machines(db, "usage_hours"),
        "usage on machine {machine_id}, which is unknown at {hour} (hours: {hour_count})",
        "Add it to machines, or widen its validity there. Until then this usage is left out.",
        ["machines"],
        "unknown_machine",
    )
    yield Rule(
        "clusters",
        _uncovered(
            db,
            "default_pue is null",
            """exists (from pue
                where pue.cluster_id = hours.cluster_id and hour_of(pue.hour) = hours.hour
                    and (pue.pue is not null or pue._problems is not null))""",
        ),
        "cluster {cluster_id} has energy but no PUE, first at {hour} (hours: {hour_count})",
        "Give it a default_pue, or add those hours to pue.",
        ["machines", "pue"],
    )
    yield Rule(
        "clusters",
        _uncovered(
            db,
            "true",
            """exists (from grid_intensity as grid
                where grid.grid_zone = hours.grid_zone and hour_of(grid.hour) = hours.hour
                    and (gco2e_per_kwh is not null or grid._problems is not null))
            or exists (from annual_grid_intensity as annual
                where annual.country = hours.country and coalesce(annual.year, 0) <= year(hours.hour))""",
        ),
        "cluster {cluster_id} has energy but no intensity, first at {hour} (hours: {hour_count})",
        "Give it a grid_zone that is in grid_intensity, or a country that is in annual_grid_intensity.",
        ["machines", "grid_intensity", "annual_grid_intensity"],
    )


def _unknown_machines(db: Connection, rows: str) -> str:
    # Most machines have one row that is valid throughout, and need no look at each hour.
    db.execute(f"""
        create table doubtful_in_{rows} as
        select machine_id
        from (select machine_id, min(hour) as first, max(hour) as last from {rows} group by all) as seen
        anti join periods on seen.machine_id = periods.machine_id and first >= first_hour and last < end_hour
    """)
    return f"""
        select min({PLACE}) as place, machine_id, arg_min(hour, {PLACE}) as hour,
            count(distinct hour) as hour_count
        from (
            from {rows}
            where {has_rows(db, f"from doubtful_in_{rows}")} and machine_id in (from doubtful_in_{rows})
        ) as hours
        anti join periods on {_IN_PERIOD}
        group by machine_id"""


def _uncovered(db: Connection, lacks_default: str, is_covered: str) -> str:
    gaps = f"""
        from (
            select {PLACE} as place, cluster_id, grid_zone, country, hour from clusters, fleet_hours
            where _problems is null and {lacks_default}
        ) as hours
        where not ({is_covered})"""
    # Working out which hours have energy is the dearest step of all, and only a gap calls for it.
    any_gap = has_rows(db, gaps)
    return f"""
        select min(place) as place, cluster_id, min(hour) as hour, count(distinct hour) as hour_count
        from ({gaps}) semi join energy_hours using (cluster_id, hour)
        where {any_gap} group by cluster_id"""
