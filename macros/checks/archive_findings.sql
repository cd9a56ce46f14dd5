{# The body of the model `archive_findings`, for a build that has archived months. Those are DuckDB's alone. #}
{% macro archive_findings() %}
    -- Rows are known by `input_scan`'s sums for each file and day. Those that run on past their month are only counted, since
    -- a job that was still running gets its end later. So are rows that this release hashes in another way.
    with chunks as (
        select
            input_name, first_day, last_day, row_count, is_archived,
            last_day is null or last_day > last_day(first_day) as runs_on,
            case when hashed_alike is not null then cast(content as hugeint) else row_count end as content
        from (
            select input_name, first_day, last_day, row_count, content, true as is_archived from wattshare_archive.input_scan
            union all
            select input_name, first_day, last_day, row_count, cast(content as string), false from {{ ref('wattshare', 'input_scan') }}
            where not ({{ wattshare.is_live('first_day') }})
        )
        left join (select *, true as hashed_alike from wattshare_archive.hashed_alike) as alike
            on name = input_name and month = {{ wattshare.month_of('first_day') }}
    ),

    days as (
        select
            input_name,
            first_day as day,
            sum(case when is_archived then -row_count else row_count end) as more_rows,
            coalesce(sum(case when is_archived then -row_count else row_count end) filter (where runs_on), 0) as more_running_on,
            sum(case when is_archived then -content else content end) filter (where not runs_on) <> 0 as has_changed,
            sum(row_count) filter (where not is_archived and not is_known and not runs_on) as unknown_rows,
            max(coalesce(last_day, date '2299-01-01')) filter (where is_archived and runs_on) as runs_until
        from (
            -- A second copy of known rows is not known.
            select
                *,
                row_number() over (partition by input_name, first_day, content, is_archived)
                <= count_if(is_archived) over (partition by input_name, first_day, content) as is_known
            from chunks
        )
        group by input_name, first_day
    ),

    lacking as (
        select input_name, days.day as first_day, least(-more_running_on, -more_rows) as lost_rows, min(live.day) as day
        from days
        inner join {{ ref('wattshare', 'data_days') }} as live on live.day between days.day and days.runs_until
        where more_running_on < 0 and more_rows < 0
        group by all
    ),

    hours as (
        select hour, coalesce(sum(facility_kwh * upstream_gco2e_per_kwh / 1000), 0) as upstream_kgco2e
        from wattshare_archive.cluster_hours
        group by hour
    ),

    -- Inputs that span months, as they fall on the archived hours today, less what the archive has of them.
    moves as (
        select {{ wattshare.month_of('time') }} as month, input_name, unit, sum(amount) as change, sum(abs(amount)) as size
        from (
            select hour as time, 'energy_contracts' as input_name, 'market-based kg' as unit, market_kgco2e as amount
            from ({{ wattshare.archived_market_hours() }})
            union all
            select month, 'energy_contracts', 'market-based kg', -market_kgco2e from wattshare_archive.user_footprint_monthly
            union all
            select hour, 'meter_readings', 'metered kWh', kwh from {{ ref('wattshare', 'meter_hours') }}
            where not ({{ wattshare.is_live('hour') }})
            union all
            select month, 'meter_readings', 'metered kWh', -unnest([it_meter_kwh, facility_meter_kwh]) from wattshare_archive.energy_bridge
            union all
            select hour, 'other_emissions', 'kg', kgco2e * {{ wattshare.part_of_interval('hour', 'start_at', 'end_at') }}
            from {{ ref('wattshare', 'stg_other_emissions') }}
            inner join hours on {{ wattshare.touches_hour('hour', 'start_at', 'end_at') }}
            union all
            select hour, 'other_emissions', 'kg', upstream_kgco2e from hours
            union all
            select month, 'other_emissions', 'kg', -unnest([scope1_kgco2e, other_scope3_kgco2e]) from wattshare_archive.user_footprint_monthly
        )
        group by all
        having abs(change) > 1e-6 * size + 1e-6
    )

    select
        day, 'late_rows_in_archive' as check_name, input_name,
        cast(case when more_rows > 0 then more_rows else coalesce(unknown_rows, more_running_on) end as bigint) as row_count,
        concat('rows of ', input_name, ' on ', day) as example,
        cast(null as double) as affected_kwh, cast(null as double) as affected_kgco2e
    from days
    where more_running_on > 0 or (has_changed and unknown_rows > 0)
    union all
    select day, 'archived_rows_still_needed', input_name, cast(lost_rows as bigint), concat('rows of ', input_name, ' that start on ', first_day), null, null
    from lacking
    union all
    select
        month, 'archived_month_would_move', input_name, 1, printf('%s would change by %+.6g %s', strftime(month, '%Y-%m'), change, unit),
        null, case when unit like '%kg' then abs(change) end
    from moves
{% endmacro %}
