-- Grain: month, SKU, region.
{{ config(materialized='by_month', event_time='month') }}

with billed_usage as (select * from {{ ref('wattshare', 'billed_usage') }}),

sku_rates as (select * from {{ ref('wattshare', 'sku_rates') }}),

available as (select * from {{ ref('wattshare', 'available_measures') }}),

rates as (
    select
        month,
        provider_id,
        region,
        {{ for_each(all_measures(), "max(amount_per_weight) filter (where measure = '@') as @") }}
    from sku_rates
    group by month, provider_id, region
),

skus as (
    select
        month,
        sku_id,
        region,
        product,
        provider_id,
        {{ cancelling_sum('quantity') }} as quantity,
        sum(weight) as weight
    from billed_usage
    group by month, sku_id, region, product, provider_id
)

select
    skus.month,
    skus.sku_id,
    skus.region,
    skus.product,
    skus.provider_id,
    skus.quantity,
    {{ reported_measures('skus.weight * rates.@') }},
    {{ for_each(
        ['it_kwh', 'location_kgco2e'],
        'case when skus.quantity > 0 then coalesce(skus.weight * rates.@, 0) / skus.quantity end as @_per_unit'
    ) }}
from skus
cross join available
left join rates on skus.month = rates.month and skus.provider_id = rates.provider_id and skus.region = rates.region
