-- The seed's weights and the user's own, which come first where both have a row.
-- Grain: resource, first day, origin.
{{ config(materialized='table') }}

with given as ({{ input('resource_weights') }}),

defaults as (select * from {{ ref('wattshare', 'default_resource_weights') }}),

weights as (
    select
        replace(lower(resource), ' ', '_') as resource,
        valid_from,
        true as is_own,
        reservation_gcu / nullif(units, 0) as reservation_weight,
        usage_gcu / nullif(units, 0) as usage_weight
    from given
    union all
    select
        resource,
        valid_from,
        false as is_own,
        reservation_gcu / nullif(units, 0) as reservation_weight,
        usage_gcu / nullif(units, 0) as usage_weight
    from defaults
)

{{ unique_rows('weights', ['resource', 'valid_from', 'is_own'], ['reservation_weight', 'usage_weight']) }}
