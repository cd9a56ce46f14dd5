-- Grain: ledger row.
{{ config(materialized='ephemeral') }}

with ledger as (
    {{ dated_input('billing_usage') }}
)

select
    day,
    billing_account_id,
    project_id,
    sku_id,
    quantity,
    list_cost,
    coalesce(region, 'global') as region
from ledger
