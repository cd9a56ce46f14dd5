-- Grain: month, account, project, product, region.
{{ config(materialized='by_month', event_time='month') }}

with billed_rows as (select * from {{ ref('wattshare', 'customer_sku_footprint') }})

select
    month,
    billing_account_id,
    project_id,
    product,
    region,
    {{ for_each(all_measures() + ['total_location_kgco2e', 'total_market_kgco2e'], 'sum(@) as @') }}
from billed_rows
group by month, billing_account_id, project_id, product, region
