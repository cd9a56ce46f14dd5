-- The paper's CF = P x PUE x intensity, for one IT kWh. An hour without energy needs neither factor.
-- Grain: hour, cluster.
-- depends_on: {{ ref('wattshare', 'fleet_errors') }}
{{ config(materialized='whole', event_time='hour') }}

with cluster_hours as (select * from {{ ref('wattshare', 'cluster_hours') }})

select
    hour,
    cluster_id,
    region,
    coalesce(pue, 0) as facility_kwh_rate,
    coalesce(pue * gco2e_per_kwh / 1000, 0) as location_kgco2e_rate
from cluster_hours
