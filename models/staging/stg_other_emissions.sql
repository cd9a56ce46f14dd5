-- Grain: ledger row.
{{ config(materialized='whole') }}

with emissions as ({{ input('other_emissions') }})

select
    category,
    cluster_id,
    start_at,
    end_at,
    kgco2e,
    case when scope like '%1' then 1 else 3 end as scope
from emissions
