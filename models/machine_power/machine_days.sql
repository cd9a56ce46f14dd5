-- What fallbacks, power curves and checks need to know about a machine's day. A measured hour counts towards
-- a curve, in `n` and the sums of macros/curves.sql, if the machine drew any power.
-- Grain: day, machine, where telemetry shows it on.
{{ config(materialized='by_day', meta={'time': 'day', 'batch_rows': 5e7}) }}

with observed as (
    select * from {{ same_day(ref('wattshare', 'observed_machine_hours')) }}
    {{ side_by_side(['machine_id']) }}
),

machines as (select * from {{ same_day(ref('wattshare', 'stg_machine_periods'), 'first_hour', 'end_hour') }}),

hours as (
    select
        observed.*,
        machines.hardware_since,
        nullif(observed.measured_watts, 0) as y,
        case when observed.measured_watts > 0 then observed.usage_gcu end as x,
        case when observed.measured_watts > 0 then observed.usage_gpu end as g,
        observed.usage_gcu > 1.25 * machines.gcu_capacity as is_over_capacity
    from observed
    inner join machines on {{ is_valid_row('machines', 'observed') }}
),

raised as (
    select
        {% for _, power in curve_exponents() %}
            {{ power.replace('@', 'x') }} as z{{ loop.index }},
        {% endfor %}
        *
    from hours
)

select
    cast(hour as date) as day,
    machine_id,
    count(*) as hours_on,
    min(hour) as first_hour,
    max(hour) as last_hour,
    bit_or({{ single_bit('hour(hour)') }}) as hours_seen,
    count(measured_watts) as measured_hours,
    coalesce(sum(y), 0) / nullif(count(measured_watts), 0) as mean_watts,
    min(measured_watts) as lowest_watts,
    max(y) as highest_watts,
    max(usage_gcu) as peak_gcu,
    -- DuckDB adds `count_if` up in 128 bits, which is slower.
    count(nullif(is_over_capacity, false)) as hours_over_capacity,
    count(nullif(is_gpu_use_uneven, false)) as hours_of_uneven_gpu_use,
    case when min(hardware_since) = max(hardware_since) then min(hardware_since) end as hardware_since,
    {{ for_each(['x', 'g'], 'min(@) as min_@, max(@) as max_@') }},
    {% for name, term in curve_terms().items() %}
        sum({{ term }}) as {{ name }},
    {% endfor %}
    count(y) as n
from raised
group by all
