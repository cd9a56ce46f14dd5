-- Grain: market, year.
{{ config(materialized='whole') }}

{{ unique_input('residual_mix') }}
