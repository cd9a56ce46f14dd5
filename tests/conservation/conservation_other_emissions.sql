-- Clusters receive each hour's scope 1 and other scope 3 emissions.
{% set given %}
    select hour, scope1_kgco2e, other_scope3_kgco2e from {{ ref('wattshare', 'hourly_other_emissions') }}
    union all
    select hour, 0, facility_kwh * upstream_gco2e_per_kwh / 1000 from {{ ref('wattshare', 'cluster_hours') }}
{% endset %}

{{ imbalances(
    given, 'select * from ' ~ ref('wattshare', 'cluster_footprint'), ['hour'], ['scope1_kgco2e', 'other_scope3_kgco2e']
) }}
