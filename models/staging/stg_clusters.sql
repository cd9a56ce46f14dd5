-- Grain: cluster.
{{ config(materialized='whole') }}

with clusters as ({{ unique_input('clusters') }})

select
    cluster_id,
    region,
    grid_zone,
    country,
    default_pue,
    litres_per_kwh,
    fault,
    -- A cluster with neither is a market of its own, which no contract reaches.
    coalesce(market, country, concat('(cluster ', cluster_id, ')')) as market
from clusters
