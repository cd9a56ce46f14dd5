-- GCUs that a user reserved itself and did not use in that cluster and hour, and the shared idle energy
-- that goes with that many reserved GCUs.
-- Grain: day, cluster, user.
{{ config(event_time='day') }}

with reservations as (select * from {{ ref('wattshare', 'stg_reservations') }}),

machine_usage as (select * from {{ ref('wattshare', 'dynamic_by_usage') }}),

weights as (select * from {{ ref('wattshare', 'daily_weights') }}),

rates as (select * from {{ ref('wattshare', 'location_rates') }}),

pools as (
    select
        hour,
        cluster_id,
        sum(case when owner_id is null then idle_kwh else 0 end) as shared_idle_kwh
    from {{ ref('wattshare', 'machine_pools') }}
    group by hour, cluster_id
),

totals as (
    select distinct
        hour,
        cluster_id,
        cluster_weighted_gcu
    from {{ ref('wattshare', 'reservation_shares') }}
),

per_gcu as (
    select
        pools.hour,
        pools.cluster_id,
        rates.location_kgco2e_rate,
        pools.shared_idle_kwh * weights.reserved_gcu / totals.cluster_weighted_gcu as idle_kwh
    from pools
    inner join totals on pools.hour = totals.hour and pools.cluster_id = totals.cluster_id
    inner join rates on pools.hour = rates.hour and pools.cluster_id = rates.cluster_id
    inner join weights on cast(pools.hour as date) = weights.day
),

unused as (
    select
        reservations.hour,
        reservations.cluster_id,
        reservations.user_id,
        reservations.gcu as reserved_gcu,
        greatest(0, reservations.gcu - coalesce(machine_usage.usage_gcu, 0)) as unused_gcu
    from reservations
    left join machine_usage
        on
            reservations.hour = machine_usage.hour
            and reservations.cluster_id = machine_usage.cluster_id
            and reservations.user_id = machine_usage.user_id
    where reservations.gcu > 0
)

select
    cast(unused.hour as date) as day,
    unused.cluster_id,
    unused.user_id,
    sum(unused.reserved_gcu) as reserved_gcu_hours,
    sum(unused.unused_gcu) as unused_gcu_hours,
    sum(unused.unused_gcu * per_gcu.idle_kwh) as unused_it_kwh,
    sum(unused.unused_gcu * per_gcu.idle_kwh * per_gcu.location_kgco2e_rate) as unused_location_kgco2e
from unused
inner join per_gcu on unused.hour = per_gcu.hour and unused.cluster_id = per_gcu.cluster_id
group by all
