-- Each measure per unit of weight, after beta.
-- Grain: month, provider, region.
{{ config(materialized='ephemeral') }}

with sku_rates as (select * from {{ ref('wattshare', 'sku_rates') }}),

totals as (select * from {{ ref('wattshare', 'cloud_totals') }}),

betas as (select * from {{ python_model('beta_factors') }}),

scaled as (
    select
        sku_rates.month,
        sku_rates.provider_id,
        sku_rates.region,
        sku_rates.measure,
        sku_rates.amount_per_weight * {{ factor_of('sku_rates.measure', 'beta', 'betas') }} + case
            when totals.remainder_goes = 'by_energy'
                then
                    greatest(0, totals.cloud_amount - totals.billed_amount)
                    * sku_rates.it_kwh_per_weight / totals.billed_kwh
            else 0
        end as amount_per_weight
    from sku_rates
    inner join totals on sku_rates.month = totals.month and sku_rates.measure = totals.measure
    inner join betas on sku_rates.month = betas.month
)

select
    month,
    provider_id,
    region,
    {{ for_each(all_measures(), "max(amount_per_weight) filter (where measure = '@') as @") }}
from scaled
group by month, provider_id, region
