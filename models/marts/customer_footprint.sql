-- Grain: month, account, project, product, region.
with billed_rows as (select * from {{ ref('wattshare', 'customer_sku_footprint') }})

select
    month,
    billing_account_id,
    project_id,
    product,
    region,
    {{ for_each(all_measures() | reject('eq', 'it_kwh_margin') | list, 'sum(@) as @') }},
    {{ for_each(['total_location_kgco2e', 'total_market_kgco2e', 'it_kwh_margin'], 'sum(@) as @') }}
from billed_rows
where {{ is_live('month', 'customer_footprint') }}
group by month, billing_account_id, project_id, product, region
