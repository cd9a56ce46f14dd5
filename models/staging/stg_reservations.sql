-- A user's workloads are added up.
-- Grain: hour, cluster, user.
{{ config(materialized='by_day') }}

{% if has_workloads(['reservations']) %}
    with by_workload as (
        {% set keys = ['cluster_id', 'user_id'] %}
        {{ hourly_input('reservations', keys + ['workload_id'], resources(), is_added=false, together=keys) }}
    )

    select
        hour,
        cluster_id,
        user_id,
        {{ for_each(resources(), 'sum(@) as @') }},
        {{ first_place() }} as place,
        min(fault) as fault
    from by_workload
    group by hour, cluster_id, user_id
{% else %}
    {{ hourly_input('reservations', ['cluster_id', 'user_id'], resources()) }}
{% endif %}
