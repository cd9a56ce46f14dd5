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

    cut as (
        select
            runs.*,
            providers.provider_id,
            {{ time_series(
                'runs.first_hour', 'case when providers.provider_id is null then runs.first_hour else runs.last_hour end', 'hour'
            ) }} as hour
        from runs
        left join providers on runs.user_id = providers.provider_id
    )

    select
        hour as first_hour,
        case when provider_id is null then last_hour else hour end as last_hour,
        {{ for_each(keys + resources(), '@') }}
    from cut
{% endif %}
