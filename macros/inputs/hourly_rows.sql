{# Usage and reservations come by `hour`, or by `start_at` and `end_at`. These macros make them hourly. #}

{% macro is_whole_hour() -%}
    (end_at is not null and {{ wattshare.is_on_the_hour('start_at') }} and end_at = start_at + interval '1' hour)
{%- endmacro %}


{# The rows that touch the days being computed, all as intervals. `is_whole_hour` marks the usual kind. #}
{% macro interval_rows(name, keys, amounts) %}
    select
        {{ (keys + amounts) | join(', ') }},
        place,
        hour as start_at,
        hour + interval '1' hour as end_at,
        {{ wattshare.is_on_the_hour('hour') }} as is_whole_hour
    from (
        {{ wattshare.dated_input(
            name, 'hour > ' ~ wattshare.batch_start() ~ " - interval '1' hour and hour < " ~ wattshare.batch_end()
        ) }}
    ) as by_hour
    union all
    select
        {{ (keys + amounts) | join(', ') }},
        place,
        start_at,
        end_at,
        {{ wattshare.is_whole_hour() }} as is_whole_hour
    from (
        {{ wattshare.dated_input(
            name, 'start_at < ' ~ wattshare.batch_end() ~ ' and (end_at is null or end_at > ' ~ wattshare.batch_start() ~ ')'
        ) }}
    ) as by_interval
{% endmacro %}


{# In a query that is grouped by day: whether two rows start in the same hour. #}
{% macro repeats_an_hour() -%}
    count(*) > bit_count(bit_or({{ wattshare.single_bit('hour(start_at)') }}))
{%- endmacro %}


{# An input as `made_hourly` gives it, or with `as_runs` as `made_runs` does. Grouping every row would be slow, so a key
   whose rows are all whole hours, and no two the same hour, is taken as it comes. #}
{% macro hourly_input(name, keys, amounts, as_runs=false) %}
    {% set mapped = wattshare.mapped_keys('given', keys) %}
    {% set irregular_rows = 'keyed where key_hash in (select key_hash from irregular)' %}
    with keyed as (
        select
            given.*,
            {% for key in keys %}{{ mapped.columns[key] }} as mapped_{{ key }}, {% endfor %}
            {{ wattshare.quick_hash(mapped.columns.values() | list) }} as key_hash
        from ({{ wattshare.interval_rows(name, keys, amounts) }}) as given
        {{ mapped.joins }}
    ),

    irregular as (
        select key_hash
        from keyed
        group by key_hash, cast(start_at as date)
        having not bool_and(is_whole_hour) or {{ wattshare.repeats_an_hour() }}
    )

    select * from (
        {{ wattshare.made_runs(irregular_rows, keys, amounts) if as_runs else wattshare.made_hourly(irregular_rows, keys, amounts) }}
    ) as regrouped
    union all
    select
        start_at, {{ 'start_at,' if as_runs }}
        {{ wattshare.for_each(keys, 'mapped_@') }}, {{ wattshare.for_each(amounts, 'coalesce(@, 0)') }}, place, null
    from keyed
    where not exists (select 1 from irregular where irregular.key_hash = keyed.key_hash)
{% endmacro %}


{# One row per hour and key. Rows that coincide in an hour, or do once groups are mapped, are added. #}
{% macro made_hourly(rows, keys, amounts) %}
    {{ wattshare.added_by_hour('(' ~ wattshare.made_runs(rows, keys, amounts) ~ ') as runs', keys, amounts) }}
{% endmacro %}


{% macro added_by_hour(runs, keys, amounts) %}
    select
        hour,
        {{ keys | join(', ') }},
        {{ wattshare.for_each(amounts, 'sum(@) as @') }},
        {{ wattshare.first_place() }} as place,
        min(fault) as fault
    from (select *, {{ wattshare.time_series('first_hour', 'last_hour', 'hour') }} as hour from {{ runs }}) as hours
    group by hour, {{ keys | join(', ') }}
{% endmacro %}


{# A run is some hours of one day, from `first_hour` to `last_hour`, each of which has the row's amounts. Repeats count
   once. An hour that an interval covers in part is a run of its own, with that part of the amounts. #}
{% macro made_runs(rows, keys, amounts) %}
    {% set mapped = wattshare.mapped_keys('runs', keys) %}
    {% set columns = (keys + amounts + ['place', 'fault']) | join(', ') %}
    with intervals as ({{ wattshare.unique_rows(rows, keys + ['start_at', 'end_at'], amounts) }}),

    marked as (
        select *, {{ wattshare.is_whole_hour() }} as is_whole_hour from intervals
    ),

    -- An interval is cut to the days of the data, but keeps its first hour, so that a conflict there is still seen.
    days_covered as (
        select
            {{ columns }},
            greatest(marked.start_at, days.day_start) as from_at,
            least(
                marked.end_at,
                greatest(days.data_until, {{ wattshare.hour_of('marked.start_at') }} + interval '1' hour)
            ) as stop_at
        from marked
        inner join {{ wattshare.same_day(ref('wattshare', 'data_days'), 'day') }} as days
            on marked.start_at < days.day_end and coalesce(marked.end_at, {{ wattshare.latest_time() }}) > days.day_start
        where not marked.is_whole_hour
    ),

    -- Piece 1 comes before the whole hours, 2 is those, and 3 comes after them.
    cut as (
        select
            *,
            least({{ wattshare.hour_ceiling('from_at') }}, stop_at) as whole_from,
            {{ wattshare.hour_of('stop_at') }} as whole_until,
            {{ wattshare.number_series(
                'case when ' ~ wattshare.is_on_the_hour('from_at') ~ ' then 2 else 1 end',
                'case when ' ~ wattshare.is_on_the_hour('stop_at') ~ ' then 2 else 3 end'
            ) }} as piece
        from days_covered
        where stop_at > from_at
    ),

    pieces as (
        select
            {{ columns }},
            case piece when 1 then from_at when 2 then whole_from else greatest(whole_from, whole_until) end as piece_from,
            case piece when 1 then whole_from when 2 then whole_until else stop_at end as piece_until
        from cut
    ),

    runs as (
        select start_at as first_hour, start_at as last_hour, {{ columns }}, 1e0 as part
        from marked
        where is_whole_hour
        union all
        select
            {{ wattshare.hour_of('piece_from') }},
            {{ wattshare.hour_of("piece_until - interval '0.000001' second") }},
            {{ columns }},
            least(1, {{ wattshare.hours_between('piece_from', 'piece_until') }})
        from pieces
        where piece_from < piece_until
    )

    select
        runs.first_hour,
        runs.last_hour,
        {% for key in keys %}{{ mapped.columns[key] }} as {{ key }}, {% endfor %}
        {{ wattshare.for_each(amounts, 'coalesce(runs.@, 0) * runs.part as @') }},
        runs.place,
        runs.fault
    from runs
    {{ mapped.joins }}
{% endmacro %}


{# The joins that put a production group's user in its place, and the SQL for each key after them. #}
{% macro mapped_keys(rows, keys) %}
    {% set people = keys | select('in', ['provider_id', 'user_id']) | list %}
    {% set columns = {} %}
    {% for key in keys %}
        {% set given = rows ~ '.' ~ key %}
        {% do columns.update({key: 'coalesce(' ~ key ~ '_groups.user_id, ' ~ given ~ ')' if key in people else given}) %}
    {% endfor %}
    {% set joins %}
        {%- for person in people %}
        left join {{ ref('wattshare', 'stg_production_groups') }} as {{ person }}_groups
            on {{ rows }}.{{ person }} = {{ person }}_groups.production_group
        {%- endfor %}
    {% endset %}
    {{ return({'columns': columns, 'joins': joins}) }}
{% endmacro %}
