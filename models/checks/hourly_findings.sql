-- Warnings about machines, usage and reservations.
-- Grain: day, check, input.
{{ config(event_time='day') }}

with machine_hours as (
    select * from {{ ref('wattshare', 'observed_machine_hours') }}
    where invalid_samples > 0 or cluster_id is null
),

pools as (select * from {{ ref('wattshare', 'machine_pools') }}),

clusters as (select * from {{ ref('wattshare', 'stg_clusters') }}),

unreserved as (
    select idle.* from {{ ref('wattshare', 'idle_allocation') }} as idle
    where
        idle.user_id = 'unallocated'
        and not idle.is_owned
        and idle.it_kwh + idle.embodied_kgco2e > 0
        and not exists (
            select 1 from {{ ref('wattshare', 'reservation_shares') }} as shares
            where shares.hour = idle.hour and shares.cluster_id = idle.cluster_id and shares.user_id = 'unallocated'
        )
)

{{ finding(
    'invalid_power_sample', 'machine_power', 'machine_hours where invalid_samples > 0',
    'machine {machine_id} at {hour}', rows='invalid_samples'
) }}
union all
{{ finding(
    'estimated_power', 'machine_power', 'pools where is_estimated',
    'machine {example_machine_id} at {hour}', kwh='it_kwh', rows='machine_count'
) }}
union all
{{ finding(
    'idle_watts_missing', 'machines', 'pools where is_idle_assumed',
    'machine {example_machine_id}', kwh='idle_kwh', rows='machine_count'
) }}
union all
{{ finding(
    'unknown_machine', 'machine_usage', 'machine_hours where cluster_id is null', 'machine {machine_id} at {hour}'
) }}
union all
{{ finding(
    'dynamic_without_usage', 'machine_usage', 'pools where not is_used and dynamic_kwh > 0',
    'machine {example_machine_id} at {hour}', kwh='dynamic_kwh', rows='dynamic_machine_count'
) }}
union all
{{ finding('idle_without_reservations', 'reservations', 'unreserved', 'cluster {cluster_id} at {hour}', kwh='it_kwh') }}
{% for name in ['reservations', 'service_usage', 'service_reservations', 'pue'] %}
    union all
    {{ finding(
        'unknown_cluster', name,
        ref('wattshare', 'stg_' ~ name) ~ ' where cluster_id not in (select cluster_id from clusters)',
        'cluster {cluster_id}'
    ) }}
{% endfor %}
