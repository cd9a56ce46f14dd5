-- The dynamic energy of machines that nobody used, split as their idle energy is.
-- Grain: hour, cluster, user, whether the user owns the machines.
{{ config(event_time='hour') }}

with machine_pools as (select * from {{ ref('wattshare', 'machine_pools') }}),

pools as (
    select
        hour,
        cluster_id,
        owner_id,
        sum(dynamic_kwh) as it_kwh,
        sum(case when is_estimated then dynamic_kwh else 0 end) as estimated_it_kwh
    from machine_pools
    where not is_used and dynamic_kwh > 0
    group by hour, cluster_id, owner_id
)

{{ split_as_idle('pools', ref('wattshare', 'reservation_shares'), ['it_kwh', 'estimated_it_kwh']) }}
