-- Each user's footprint before services pass anything on, by where it comes from.
-- Grain: day, cluster, user, origin.
{{ config(event_time='day') }}

with idle_allocation as (select * from {{ ref('wattshare', 'idle_allocation') }}),

dynamic_allocation as (select * from {{ ref('wattshare', 'dynamic_allocation') }}),

rates as (select * from {{ ref('wattshare', 'location_rates') }}),

parts as (
    select
        hour,
        cluster_id,
        user_id,
        it_kwh,
        case when is_owned then 'owned_idle' else 'reserved_idle' end as origin
    from idle_allocation
    union all
    select
        hour,
        cluster_id,
        user_id,
        it_kwh,
        'dynamic' as origin
    from dynamic_allocation
)

select
    cast(parts.hour as date) as day,
    parts.cluster_id,
    rates.region,
    parts.user_id,
    parts.origin,
    {{ location_sums('parts.it_kwh') }}
from parts
inner join rates on parts.hour = rates.hour and parts.cluster_id = rates.cluster_id
group by all
