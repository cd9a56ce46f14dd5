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

    -- Nobody reserves a dedicated machine, so its owner holds its idle energy without a workload.
    hourly as (
        select
            hour,
            cluster_id,
            user_id,
            workload_id,
            false as is_idle,
            gcu as gcu_hours,
            it_kwh,
            estimated_it_kwh,
            0e0 as embodied_kgco2e,
            it_kwh_margin
        from {{ same_day(ref('wattshare', 'usage_energy')) }}
        union all
        select
            hour,
            cluster_id,
            owner_id as user_id,
            null as workload_id,
            is_idle,
            0 as gcu_hours,
            {{ for_each(carried_measures(), '@') }}
        from {{ same_day(ref('wattshare', 'idle_rule_pools')) }}
        where owner_id is not null
    ),

    parts as (
        select
            {{ for_each(['hour', 'cluster_id', 'user_id', 'workload_id', 'is_idle', 'gcu_hours'], 'hourly.@') }},
            1e0 as kept_share,
            {{ for_each(carried_measures(), 'hourly.@') }},
            {{ for_each(rated_measures(), 'hourly.it_kwh * rates.@ as @') }}
        from hourly
        inner join rates on hourly.hour = rates.hour and hourly.cluster_id = rates.cluster_id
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
        cast(hour as date) as day,
        user_id,
        workload_id,
        is_idle,
        sum(gcu_hours) as gcu_hours,
        {{ measure_sums(unit_measures(), '@', absent, 'own_') }},
        {{ measure_sums(all_measures(), '@ * share', absent) }}
    from kept
    group by cast(hour as date), user_id, workload_id, is_idle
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
