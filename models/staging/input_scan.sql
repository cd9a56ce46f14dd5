-- One pass over every input: it hashes the rows, and stops the build if one breaks a rule of sources.yml.
-- Grain: input, and the first and last day that its rows touch. An open interval has no last day.
{{ config(materialized='table', post_hook=after_commit('{{ wattshare.stop_on_faults() }}')) }}

with scanned as (
    {% for name in input_names() %}
        {% set contract = input_contract(name) %}
        {% set start_at = 'coalesce(hour, start_at)' if contract.intervals else contract.time or 'null' %}
        {% set end_at = "coalesce(hour + interval '1' hour, end_at)" %}
        {% set last_at = end_at ~ " - interval '0.000001' second" if contract.intervals else start_at %}
        select
            '{{ name }}' as input_name,
            cast({{ start_at }} as date) as first_day,
            cast({{ last_at }} as date) as last_day,
            count(*) as row_count,
            cast(max(coalesce({{ last_at }}, {{ start_at }})) as timestamp) as latest_at,
            sum({{ hash_of(contract.names) }}) as content,
            min({{ row_fault(contract) }}) as fault
        from ({{ input(name) }}) as input_rows
        group by all
        {% if not loop.last %}union all{% endif %}
    {% endfor %}
)

select
    input_name,
    first_day,
    last_day,
    row_count,
    latest_at,
    content,
    case
        when fault is not null then fault
        when year(first_day) not between 1970 and 2199
            then {{ message('a row is dated {first_day}, outside the years 1970 to 2199') }}
    end as fault
from scanned
