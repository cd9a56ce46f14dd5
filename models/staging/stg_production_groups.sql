-- Grain: production group.
{{ config(materialized='table') }}

{{ unique_input('production_groups') }}
