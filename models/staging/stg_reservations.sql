-- A user's workloads are added up, first where they have the same run of hours.
-- Grain: hour, cluster, user.
{{ config(materialized='by_day') }}

{% set keys = ['cluster_id', 'user_id'] %}
{% if has_workloads(['reservations']) %}
    with by_workload as (
        {{ hourly_input('reservations', keys + ['workload_id'], resources(), as_runs=true) }}
    ),

    by_user as (
        select
            first_hour,
            last_hour,
            cluster_id,
            user_id,
            {{ for_each(resources(), 'sum(@) as @') }},
            {{ first_place() }} as place,
            min(fault) as fault
        from by_workload
        group by first_hour, last_hour, cluster_id, user_id
        {{ side_by_side(['cast(first_hour as date)'] + keys) }}
    )

    {{ added_by_hour('by_user', keys, resources()) }}
{% else %}
    {{ hourly_input('reservations', keys, resources()) }}
{% endif %}
