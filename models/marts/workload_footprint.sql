-- Grain: month, user, workload (null: the rest).
-- depends_on: {{ ref('wattshare', 'user_footprint_daily') }}
{{ config(materialized='by_month', meta={'time': 'month'}) }}

{% set origins = ['dynamic_it_kwh', 'idle_it_kwh', 'received_it_kwh'] %}

with days as (
    {% if has_workloads() %}
        select * from {{ same_day(ref('wattshare', 'workload_days')) }}
    {% else %}
        select
            *,
            cast(null as string) as workload_id,
            {{ for_each(origins, '0e0 as @') }}
        from {{ same_day(ref('wattshare', 'user_footprint_daily'), 'day') }}
    {% endif %}
),

available as (select * from {{ ref('wattshare', 'available_measures') }}),

monthly as (
    select
        {{ month_of('day') }} as month,
        user_id,
        workload_id,
        {{ measure_sums(all_measures() + origins, '@', absent_measures() if has_workloads() else []) }}
    from days
    group by {{ month_of('day') }}, user_id, workload_id
)

select
    monthly.month,
    monthly.user_id,
    monthly.workload_id,
    {{ reported_measures('monthly.@') }},
    monthly.it_kwh_margin,
    {{ for_each(origins, 'case when monthly.workload_id is not null then monthly.@ end as @') }}
from monthly
cross join available
where {{ for_each(all_measures(), 'monthly.@ <> 0', ' or ') }}
