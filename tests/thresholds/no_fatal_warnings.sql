-- The warnings chosen in the var `fail_on_warnings`.
{{ config(enabled=fatal_warnings() | length > 0) }}

select
    check_name,
    example
from {{ ref('wattshare', 'data_quality') }}
where severity = 'error'
