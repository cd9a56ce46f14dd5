-- Billing rows with the weight by which they share their provider's footprint: quantity times the SKU's
-- energy weight, else the list cost. Commitments are left out; an unknown SKU has no provider.
-- Grain: ledger row.
{{ config(materialized='by_day', event_time='day') }}

with billing as (select * from {{ ref('wattshare', 'stg_billing_usage') }}),

skus as (select * from {{ ref('wattshare', 'stg_skus') }}),

priced as (
    select
        billing.day,
        billing.billing_account_id,
        billing.project_id,
        billing.sku_id,
        billing.region,
        billing.quantity,
        skus.product,
        skus.provider_id,
        skus.energy_weight is not null as is_weighted,
        coalesce(billing.quantity * skus.energy_weight, billing.list_cost, billing.quantity * skus.list_price) as amount
    from billing
    left join skus on billing.sku_id = skus.sku_id
    where not coalesce(skus.is_commitment, false)
)

select
    day,
    billing_account_id,
    project_id,
    sku_id,
    region,
    quantity,
    product,
    provider_id,
    is_weighted,
    {{ money('case when abs(amount) < 1e15 then amount end') }} as weight,
    case
        when provider_id is null then null
        when amount is null then {{ message('SKU {sku_id} on {day} has neither a list cost nor a list price') }}
        when abs(amount) >= 1e15
            then {{ message('SKU {sku_id} on {day} costs or weighs too much: {amount}; use a larger unit') }}
    end as fault
from priced
