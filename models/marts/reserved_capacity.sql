-- GCUs of shared machines that a user held, itself or through a service, and did not use in that cluster
-- and hour, with the idle energy that it was charged for them.
-- Grain: day, cluster, user.
{{ config(event_time='day') }}

with reservations as (select * from {{ ref('wattshare', 'reservation_shares') }}),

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

-- Only a service that has units can be reserved through.
service_usage as (
    select
        hour,
        cluster_id,
        user_id,
        sum(gcu) as gcu
    from {{ ref('wattshare', 'stg_service_usage') }}
    where
        user_id <> provider_id
        and provider_id in (select units.provider_id from {{ ref('wattshare', 'stg_service_units') }} as units)
    group by hour, cluster_id, user_id
),

unused as (
    select
        reservations.*,
        {{ remainder(
            'reservations.reserved_gcu', 'coalesce(machine_usage.shared_usage_gcu, 0) + coalesce(service_usage.gcu, 0)'
        ) }} as unused_gcu
    from reservations
    {% for used in ['machine_usage', 'service_usage'] %}
        left join {{ used }}
            on {{ for_each(['hour', 'cluster_id', 'user_id'], 'reservations.@ = ' ~ used ~ '.@', ' and ') }}
    {% endfor %}
    where reservations.reserved_gcu > 0
),

charged as (
    select
        unused.*,
        weights.day,
        rates.location_kgco2e_rate,
        pools.shared_idle_kwh * unused.unused_gcu * weights.reserved_gcu / unused.cluster_weighted_gcu as unused_kwh
    from unused
    inner join pools on unused.hour = pools.hour and unused.cluster_id = pools.cluster_id
    inner join rates on unused.hour = rates.hour and unused.cluster_id = rates.cluster_id
    inner join weights on cast(unused.hour as date) = weights.day
)

select
    day,
    cluster_id,
    user_id,
    sum(reserved_gcu) as reserved_gcu_hours,
    sum(unused_gcu) as unused_gcu_hours,
    sum(unused_kwh) as unused_it_kwh,
    sum(unused_kwh * location_kgco2e_rate) as unused_location_kgco2e
from charged
group by day, cluster_id, user_id
