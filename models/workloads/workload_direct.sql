-- What each workload has from machines: as `own_*`, all of it, and under each measure's name, what is left of it after
-- major services. It is empty if no input names a workload.
-- Grain: day, user, workload (null: the rest), whether idle.
{{ config(materialized='by_day', meta={'time': 'day', 'batch_rows': 2.5e7}) }}

{% if has_workloads() %}
    {% set absent = absent_measures() %}
    with rates as (select * from {{ same_day(ref('wattshare', 'energy_rates')) }}),

    providers as (
        select
            hour,
            cluster_id,
            provider_id,
            sum(case when user_id = provider_id then share else 0 end) as kept_share
        from {{ same_day(ref('wattshare', 'major_service_shares')) }}
        group by hour, cluster_id, provider_id
    ),

    parts as (
        select * from {{ same_day(ref('wattshare', 'workload_dynamic')) }}
        union all
        select * from {{ same_day(ref('wattshare', 'workload_idle')) }}
    ),

    -- A major service passes on its dynamic energy alone.
    kept as (
        select
            parts.*,
            parts.kept_share * case when parts.is_idle then 1 else coalesce(providers.kept_share, 1) end as share
        from parts
        left join providers
            on
                parts.hour = providers.hour
                and parts.cluster_id = providers.cluster_id
                and parts.user_id = providers.provider_id
    )

    select
        cast(kept.hour as date) as day,
        kept.user_id,
        kept.workload_id,
        kept.is_idle,
        sum(kept.gcu) as gcu_hours,
        {{ measure_sums(['it_kwh', 'embodied_kgco2e'], 'kept.@', absent, 'own_') }},
        {{ measure_sums(['facility_kwh', 'location_kgco2e'], 'kept.it_kwh * rates.@', absent, 'own_') }},
        {{ measure_sums(carried_measures(), 'kept.@ * kept.share', absent) }},
        {{ measure_sums(rated_measures(), 'kept.it_kwh * kept.share * rates.@', absent) }}
    from kept
    inner join rates on kept.hour = rates.hour and kept.cluster_id = rates.cluster_id
    group by cast(kept.hour as date), kept.user_id, kept.workload_id, kept.is_idle
{% else %}
    select
        cast(null as date) as day,
        cast(null as string) as user_id,
        cast(null as string) as workload_id,
        false as is_idle,
        0e0 as gcu_hours,
        {{ for_each(unit_measures(), '0e0 as own_@') }},
        {{ for_each(all_measures(), '0e0 as @') }}
    where false
{% endif %}
