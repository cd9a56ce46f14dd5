-- Each cluster's IT energy, PUE and grid, in every hour that has fleet data. Intensity is the zone's for
-- the hour, else the country's for that year or the latest earlier one.
-- Grain: hour, cluster.
{{ config(materialized='whole', event_time='hour') }}

with pools as (
    select
        hour,
        cluster_id,
        {{ steady_sum('it_kwh') }} as it_kwh
    from {{ ref('wattshare', 'machine_pools') }}
    group by hour, cluster_id
),

clusters as (select * from {{ ref('wattshare', 'stg_clusters') }}),

hourly_pue as (select * from {{ ref('wattshare', 'stg_pue') }}),

hourly_grid as (select * from {{ ref('wattshare', 'stg_grid_intensity') }}),

annual_grid as (select * from {{ ref('wattshare', 'stg_annual_grid_intensity') }}),

fleet_hours as (select distinct hour from pools),

fleet_years as (select distinct year(hour) as fleet_year from fleet_hours),

latest_annual as (
    select
        fleet_years.fleet_year,
        annual_grid.country,
        max_by(annual_grid.gco2e_per_kwh, annual_grid.year) as gco2e_per_kwh,
        max_by(annual_grid.upstream_gco2e_per_kwh, annual_grid.year)
        filter (where annual_grid.upstream_gco2e_per_kwh is not null) as upstream_gco2e_per_kwh
    from fleet_years
    inner join annual_grid on fleet_years.fleet_year >= annual_grid.year
    group by all
)

select
    fleet_hours.hour,
    clusters.cluster_id,
    clusters.region,
    clusters.market,
    clusters.litres_per_kwh,
    hourly_grid.carbon_free_share,
    latest_annual.upstream_gco2e_per_kwh,
    pools.it_kwh is not null as has_data,
    coalesce(pools.it_kwh, 0) as it_kwh,
    coalesce(hourly_pue.pue, clusters.default_pue) as pue,
    coalesce(pools.it_kwh * coalesce(hourly_pue.pue, clusters.default_pue), 0) as facility_kwh,
    coalesce(hourly_grid.gco2e_per_kwh, latest_annual.gco2e_per_kwh) as gco2e_per_kwh,
    hourly_grid.gco2e_per_kwh is null as is_annual_intensity
from fleet_hours
cross join clusters
left join pools on fleet_hours.hour = pools.hour and clusters.cluster_id = pools.cluster_id
left join hourly_pue on fleet_hours.hour = hourly_pue.hour and clusters.cluster_id = hourly_pue.cluster_id
left join hourly_grid on fleet_hours.hour = hourly_grid.hour and clusters.grid_zone = hourly_grid.grid_zone
left join latest_annual on year(fleet_hours.hour) = latest_annual.fleet_year and clusters.country = latest_annual.country
