-- A month's billing rows, added up. A negative weight then counts as zero.
-- Grain: month, account, project, SKU, region.
{{ config(event_time='month') }}

with priced_usage as (select * from {{ ref('wattshare', 'priced_usage') }})

select
    {{ month_of('day') }} as month,
    billing_account_id,
    project_id,
    sku_id,
    region,
    product,
    provider_id,
    is_weighted,
    {{ cancelling_sum('quantity') }} as quantity,
    cast(greatest(sum(weight), 0) as double) as weight,
    sum(weight) < 0 as is_negative
from priced_usage
where provider_id is not null
group by all
