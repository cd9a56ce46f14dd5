{# Usage and reservations come by `hour`, or by `start_at` and `end_at`. These macros make them hourly. #}

{% macro is_whole_hour() -%}
    (end_at is not null and start_at = {{ wattshare.hour_of('start_at') }} and end_at = start_at + interval '1' hour)
{%- endmacro %}


{# The rows that touch the days being computed, all as intervals. `is_whole_hour` marks the usual kind. #}
{% macro interval_rows(name, keys, amounts) %}
    select
        {{ (keys + amounts) | join(', ') }},
        hour as start_at,
        hour + interval '1' hour as end_at,
        {#- With `=`, DuckDB would repeat every filter on the hour for the right-hand side. #}
        hour <= {{ wattshare.hour_of('hour') }} as is_whole_hour
    from (
        {{ wattshare.dated_input(
            name, 'hour > ' ~ wattshare.batch_start() ~ " - interval '1' hour and hour < " ~ wattshare.batch_end()
        ) }}
    ) as by_hour
    union all
    select
        {{ (keys + amounts) | join(', ') }},
        start_at,
        end_at,
        {{ wattshare.is_whole_hour() }} as is_whole_hour
    from (
        {{ wattshare.dated_input(
            name, 'start_at < ' ~ wattshare.batch_end() ~ ' and (end_at is null or end_at > ' ~ wattshare.batch_start() ~ ')'
        ) }}
    ) as by_interval
{% endmacro %}


{# One row per hour and key: repeats count once, an interval gives each hour its amount times the part
   of the hour that it covers, and rows that then coincide, or do once groups are mapped, are added. #}
{% macro hourly_input(name, keys, amounts, condition='true') %}
    {% set people = keys | select('in', ['provider_id', 'user_id']) | list %}
    with intervals as (
        {{ wattshare.unique_rows(
            '(' ~ wattshare.interval_rows(name, keys, amounts) ~ ') as given where ' ~ condition,
            keys + ['start_at', 'end_at'],
            amounts
        ) }}
    ),

    marked as (
        select *, {{ wattshare.is_whole_hour() }} as is_whole_hour from intervals
    ),

    -- An interval is cut to the days of the data, but keeps its first hour, so that a conflict there is still seen.
    days_covered as (
        select
            marked.*,
            greatest({{ wattshare.hour_of('marked.start_at') }}, days.day_start) as first_hour,
            least(
                marked.end_at,
                greatest(days.data_until, {{ wattshare.hour_of('marked.start_at') }} + interval '1' hour)
            ) as stop_at,
            days.day_start
        from marked
        inner join {{ ref('wattshare', 'data_days') }} as days
            on marked.start_at < days.day_end and coalesce(marked.end_at, {{ wattshare.latest_time() }}) > days.day_start
        where not marked.is_whole_hour and (marked.end_at is null or marked.end_at > marked.start_at)
    ),

    hours_covered as (
        select
            *,
            {{ wattshare.time_series('first_hour', "stop_at - interval '0.000001' second", 'hour') }} as hour
        from days_covered
    ),

    hours as (
        select start_at as hour, {{ (keys + amounts) | join(', ') }}, fault, 1e0 as part
        from marked
        where is_whole_hour
        union all
        select hour, {{ (keys + amounts) | join(', ') }}, fault, {{ wattshare.part_of_hour('hour', 'start_at', 'stop_at') }}
        from hours_covered
    )

    select
        hours.hour,
        {{ wattshare.for_each(keys | reject('in', people) | list, 'hours.@') }},
        {{ wattshare.for_each(people, 'coalesce(@_groups.user_id, hours.@) as @') }},
        {{ wattshare.for_each(amounts, 'sum(coalesce(hours.@, 0) * hours.part) as @') }},
        min(hours.fault) as fault
    from hours
    {%- for person in people %}
    left join {{ ref('wattshare', 'stg_production_groups') }} as {{ person }}_groups
        on hours.{{ person }} = {{ person }}_groups.production_group
    {%- endfor %}
    group by all
{% endmacro %}
