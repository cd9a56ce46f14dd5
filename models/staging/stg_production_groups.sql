-- Grain: production group.
{{ config(materialized='whole') }}

{{ unique_input('production_groups') }}
