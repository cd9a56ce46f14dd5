-- Grain: country, year.
{{ config(materialized='table') }}

{{ unique_input('annual_grid_intensity') }}
