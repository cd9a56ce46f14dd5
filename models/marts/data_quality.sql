-- Grain: month, check, input.
{{ config(materialized='table', post_hook='{{ wattshare.show_warnings() }}') }}

with checks as (select * from {{ ref('wattshare', 'data_quality_checks') }}),

findings as (
    {{ for_each(
        [
            ref('wattshare', 'hourly_findings'), ref('wattshare', 'off_hour_findings'),
            ref('wattshare', 'net_cost_findings'), ref('wattshare', 'carbon_findings'),
            ref('wattshare', 'billing_findings'),
        ] | map('string') | list,
        'select * from @',
        ' union all '
    ) }}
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
    case
        when findings.check_name in ('{{ fatal_warnings() | join("', '") }}') then 'error' else 'warning'
    end as severity,
    findings.input_name,
    cast(sum(findings.row_count) as bigint) as row_count,
    min(findings.example) as example,
    sum(findings.affected_kwh) as affected_kwh,
    checks.meaning,
    checks.remedy
from findings
left join checks on findings.check_name = checks.check_name
group by all
