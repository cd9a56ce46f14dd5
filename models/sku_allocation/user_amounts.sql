-- The monthly footprints with one row per measure, so that one set of equations serves them all.
-- Grain: month, region, user, measure.
{{ config(event_time='month') }}

with footprints as (
    select
        *,
        it_kwh as region_kwh
    from {{ ref('wattshare', 'user_footprint_monthly') }}
)

{{ by_measure('footprints', ['month', 'region', 'user_id', 'region_kwh']) }}
