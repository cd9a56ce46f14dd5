-- Grain: country, year.
{{ config(materialized='whole') }}

{{ unique_input('annual_grid_intensity') }}
