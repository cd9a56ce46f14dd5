-- What each workload reserves in every hour from `first_hour` to `last_hour`, which lie in one day. What a provider keeps
-- of its energy changes by the hour, so its runs are single hours.
-- Grain: first hour, last hour, cluster, user and workload may repeat, and their rows are to be added.
{{ config(materialized='ephemeral') }}

{% if has_workloads() %}
    {% set keys = ['cluster_id', 'user_id', 'workload_id'] %}
    with runs as (
        {{ hourly_input('reservations', keys, resources(), as_runs=true) }}
    ),

    providers as (
        select provider_id from {{ same_day(ref('wattshare', 'major_service_shares')) }}
        union
        select provider_id from {{ same_day(ref('wattshare', 'stg_service_reservations')) }}
    ),

    hours as (
        select
            runs.*,
            {{ time_series('runs.first_hour', 'runs.last_hour', 'hour') }} as hour
        from runs
        inner join providers on runs.user_id = providers.provider_id
    )

    select
        first_hour,
        last_hour,
        {{ for_each(keys + resources(), '@') }}
    from runs
    where user_id not in (select providers.provider_id from providers)
    union all
    select
        hour as first_hour,
        hour as last_hour,
        {{ for_each(keys + resources(), '@') }}
    from hours
{% endif %}
