-- Grain: month, check, input.
{{ config(materialized='table', post_hook='{{ wattshare.show_warnings() }}') }}

{% set fatal = fatal_warnings() | join("', '") %}

with checks as (select * from {{ ref('wattshare', 'data_quality_checks') }}),

findings as (
    {% for subject in ['hourly', 'off_hour', 'net_cost', 'carbon', 'billing'] %}
        select
            day,
            check_name,
            input_name,
            row_count,
            example,
            affected_kwh
        from {{ ref('wattshare', subject ~ '_findings') }}
        {% if not loop.last %}union all{% endif %}
    {% endfor %}
    {% if reads_files() %}
        union all
        select
            null as day,
            check_name,
            input_name,
            row_count,
            example,
            null as affected_kwh
        from {{ source('wattshare_files', 'file_warnings') }}
    {% endif %}
)

select
    {{ month_of('findings.day') }} as month,
    findings.check_name,
    case when findings.check_name in ('{{ fatal }}') then 'error' else 'warning' end as severity,
    findings.input_name,
    cast(sum(findings.row_count) as bigint) as row_count,
    min(findings.example) as example,
    sum(findings.affected_kwh) as affected_kwh,
    checks.meaning,
    checks.remedy
from findings
left join checks on findings.check_name = checks.check_name
group by all
