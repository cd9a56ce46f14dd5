-- Grain: market, year.
{{ config(materialized='table') }}

{{ unique_input('residual_mix') }}
