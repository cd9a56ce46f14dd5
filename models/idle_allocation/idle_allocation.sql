-- Idle energy and embodied emissions: to the owner of a dedicated machine, else by reservation (the paper's I).
-- Grain: hour, cluster, user, whether the user owns the machines.
{{ config(event_time='hour') }}

with machine_pools as (select * from {{ ref('wattshare', 'machine_pools') }}),

embodied_pools as (select * from {{ ref('wattshare', 'embodied_pools') }}),

parts as (
    select
        hour,
        cluster_id,
        owner_id,
        idle_kwh as it_kwh,
        case when is_estimated then idle_kwh else 0 end as estimated_it_kwh,
        0 as embodied_kgco2e
    from machine_pools
    union all
    select
        hour,
        cluster_id,
        owner_id,
        0 as it_kwh,
        0 as estimated_it_kwh,
        embodied_kgco2e
    from embodied_pools
),

pools as (
    select
        hour,
        cluster_id,
        owner_id,
        {{ for_each(carried_measures(), 'sum(@) as @') }}
    from parts
    group by hour, cluster_id, owner_id
)

{{ split_as_idle('pools', ref('wattshare', 'reservation_shares'), carried_measures()) }}
