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


{# An input as `made_hourly` gives it. Grouping every row would be slow, so a key whose rows are all
   whole hours, and no two the same hour, is taken as it comes. #}
{% macro hourly_input(name, keys, amounts, is_added=true, together=none) %}
    {% set mapped = wattshare.mapped_keys('given', keys) %}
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
        {{ wattshare.made_hourly('keyed where key_hash in (select key_hash from irregular)', keys, amounts, is_added, together) }}
    ) as regrouped
    union all
    select start_at, {{ wattshare.for_each(keys, 'mapped_@') }}, {{ wattshare.for_each(amounts, 'coalesce(@, 0)') }}, place, null
    from keyed
    where not exists (select 1 from irregular where irregular.key_hash = keyed.key_hash)
{% endmacro %}


{# One row per hour and key: repeats count once, an interval gives each hour its amount times the part
   of the hour that it covers, and rows that then coincide, or do once groups are mapped, are added.
   A caller that adds them up itself saves that step with `is_added=false`. If it adds by fewer keys, it names
   them as `together`: their rows then come in a run, which keeps DuckDB's groups in the processor's cache. #}
{% macro made_hourly(rows, keys, amounts, is_added=true, together=none) %}
    {% set mapped = wattshare.mapped_keys('hours', keys) %}
    with intervals as ({{ wattshare.unique_rows(rows, keys + ['start_at', 'end_at'], amounts) }}),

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
        inner join {{ wattshare.same_day(ref('wattshare', 'data_days'), 'day') }} as days
            on marked.start_at < days.day_end and coalesce(marked.end_at, {{ wattshare.latest_time() }}) > days.day_start
        where not marked.is_whole_hour and (marked.end_at is null or marked.end_at > marked.start_at)
        {{ 'order by days.day_start, ' ~ together | join(', ') if together and target.type == 'duckdb' }}
    ),

    hours_covered as (
        select
            *,
            stop_at - interval '1' hour as last_whole_hour,
            {{ wattshare.time_series('first_hour', "stop_at - interval '0.000001' second", 'hour') }} as hour
        from days_covered
    ),

    hours as (
        select start_at as hour, {{ (keys + amounts) | join(', ') }}, place, fault, 1e0 as part
        from marked
        where is_whole_hour
        union all
        select
            hour, {{ (keys + amounts) | join(', ') }}, place, fault,
            case when hour between start_at and last_whole_hour then 1 else {{ wattshare.part_of_hour('hour', 'start_at', 'stop_at') }} end
        from hours_covered
    )

    select
        hours.hour,
        {% for key in keys %}{{ mapped.columns[key] }} as {{ key }}, {% endfor %}
        {% if is_added %}
        {{ wattshare.for_each(amounts, 'sum(coalesce(hours.@, 0) * hours.part) as @') }},
        {{ wattshare.first_place('hours.place') }} as place,
        min(hours.fault) as fault
        {% else %}
        {{ wattshare.for_each(amounts, 'coalesce(hours.@, 0) * hours.part as @') }}, hours.place, hours.fault
        {% endif %}
    from hours
    {{ mapped.joins }}
    {{ 'group by all' if is_added }}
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
