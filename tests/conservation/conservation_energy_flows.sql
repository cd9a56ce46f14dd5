-- What flows to a user is what it passes to other users plus its footprint, and what flows to a product is
-- its customers' footprint, in each month.
{% set flows = ref('wattshare', 'energy_flows') %}
{% set amounts = for_each(location_measures(), '@') %}
{% set arriving %}
    select month, stage in ('product', 'cloud_overhead') as is_product, to_id as node, {{ amounts }} from {{ flows }}
{% endset %}
{% set leaving %}
    select month, false as is_product, from_id as node, {{ amounts }} from {{ flows }}
    where stage in ('major_service', 'minor_service')
    union all
    select month, false, user_id, {{ amounts }} from {{ ref('wattshare', 'user_footprint_monthly') }}
    union all
    select month, true, product, {{ amounts }} from {{ ref('wattshare', 'customer_footprint') }}
{% endset %}

{{ imbalances(arriving, leaving, ['month', 'is_product', 'node'], location_measures(), rounding_slack()) }}
