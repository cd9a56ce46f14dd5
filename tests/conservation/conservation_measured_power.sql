-- Gap filling neither drops nor changes a measured hour.
{% set measured %}
    select hour, cluster_id, measured_watts / 1000 as it_kwh from {{ ref('wattshare', 'observed_machine_hours') }}
    where is_on
{% endset %}
{% set pooled %}
    select hour, cluster_id, it_kwh from {{ ref('wattshare', 'machine_pools') }} where not is_estimated
{% endset %}

{{ imbalances(measured, pooled, ['hour', 'cluster_id'], ['it_kwh']) }}
