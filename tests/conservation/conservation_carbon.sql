-- Users' hourly figures add up to the machines' energy times PUE times intensity, in each cluster and hour.
{% set clusters %}
    select hour, cluster_id, it_kwh, it_kwh * pue as facility_kwh, it_kwh * pue * gco2e_per_kwh / 1000 as location_kgco2e
    from {{ ref('wattshare', 'cluster_hours') }}
{% endset %}

{{ imbalances(
    clusters, 'select * from ' ~ ref('wattshare', 'user_footprint_hourly'), ['hour', 'cluster_id'], location_measures()
) }}
