-- Each column of `user_energy_stages` adds up to the machines' energy, in each cluster and day.
{% set machines %}
    select
        cast(hour as date) as day, cluster_id, idle_kwh, dynamic_kwh,
        it_kwh as after_major_kwh, it_kwh as after_round_1_kwh, it_kwh
    from {{ ref('wattshare', 'machine_pools') }}
{% endset %}

{{ imbalances(
    machines,
    'select * from ' ~ ref('wattshare', 'user_energy_stages'),
    ['day', 'cluster_id'],
    ['idle_kwh', 'dynamic_kwh', 'after_major_kwh', 'after_round_1_kwh', 'it_kwh']
) }}
