-- The idle rule for workloads: each has its weighted reservation's share of the shared machines. `kept_share` is what is
-- left of a provider's reservation once its users hold theirs through it.
-- Grain: a run's first hour, cluster, user and workload may repeat, and their rows are to be added.
{{ config(materialized='ephemeral') }}

{% if has_workloads() %}
    with reservations as (select * from {{ same_day(ref('wattshare', 'workload_reservations')) }}),

    per_gcu as (select * from {{ same_day(ref('wattshare', 'reservation_rates')) }}),

    per_kwh as (select * from {{ same_day(ref('wattshare', 'energy_rates')) }}),

    hours as (
        select
            *,
            {{ time_series('first_hour', 'last_hour', 'hour') }} as hour
        from (select distinct cluster_id, first_hour, last_hour from reservations) as runs  -- noqa: LT09
    ),

    -- Many jobs have the same run of hours, so its rates are added up once.
    rates as (
        select
            hours.cluster_id,
            hours.first_hour,
            hours.last_hour,
            per_gcu.is_idle,
            count(*) as hour_count,
            {{ for_each(resources(), 'max(per_gcu.reserved_@) as reserved_@') }},
            {{ for_each(carried_measures(), 'sum(per_gcu.@) as @') }},
            {{ for_each(rated_measures(), 'sum(per_gcu.it_kwh * per_kwh.@) as @') }}
        from hours
        inner join per_gcu on hours.hour = per_gcu.hour and hours.cluster_id = per_gcu.cluster_id
        inner join per_kwh on hours.hour = per_kwh.hour and hours.cluster_id = per_kwh.cluster_id
        group by hours.cluster_id, hours.first_hour, hours.last_hour, per_gcu.is_idle
    ),

    handed_out as (
        select
            hour,
            cluster_id,
            provider_id,
            {{ for_each(resources(), 'sum(@) as @') }}
        from {{ same_day(ref('wattshare', 'effective_reservations')) }}
        where provider_id is not null
        group by hour, cluster_id, provider_id
    ),

    kept as (
        select
            own.hour,
            own.cluster_id,
            own.user_id,
            {{ for_each(resources(), remainder('own.@', 'handed_out.@') ~ ' / nullif(own.@, 0) as @') }}
        from {{ same_day(ref('wattshare', 'stg_reservations')) }} as own
        inner join handed_out
            on
                own.hour = handed_out.hour
                and own.cluster_id = handed_out.cluster_id
                and own.user_id = handed_out.provider_id
    ),

    weighted as (
        select
            rates.*,
            reservations.user_id,
            reservations.workload_id,
            reservations.gcu,
            {{ for_each(resources(), 'reservations.@ * rates.reserved_@', ' + ') }} as weighted_gcu,
            {{ for_each(resources(), 'reservations.@ * rates.reserved_@ * coalesce(kept.@, 1)', ' + ') }} as kept_gcu
        from reservations
        inner join rates
            on
                reservations.cluster_id = rates.cluster_id
                and reservations.first_hour = rates.first_hour
                and reservations.last_hour = rates.last_hour
        left join kept
            on
                reservations.first_hour = kept.hour
                and reservations.cluster_id = kept.cluster_id
                and reservations.user_id = kept.user_id
    )

    select
        first_hour as hour,
        cluster_id,
        user_id,
        workload_id,
        is_idle,
        case when is_idle then gcu * hour_count else 0 end as gcu_hours,
        case when weighted_gcu > 0 then kept_gcu / weighted_gcu else 1 end as kept_share,
        {{ for_each(all_measures(), 'weighted_gcu * @ as @') }}
    from weighted
{% endif %}
