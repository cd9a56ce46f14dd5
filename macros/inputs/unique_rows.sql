{# The rows of a keyed input, each once, with `fault` where a key has two different values. #}
{% macro unique_input(name) %}
    {% set contract = wattshare.input_contract(name) %}
    {% set rows = wattshare.dated_input(name) if name in ['pue', 'grid_intensity'] else wattshare.input(name) %}
    {{ wattshare.unique_rows('(' ~ rows ~ ') as keyed_rows', contract.key, contract.names | reject('in', contract.key) | list) }}
{% endmacro %}


{% macro unique_rows(rows, keys, values) %}
    select
        {{ keys | join(', ') }},
        {{ wattshare.for_each(values, 'max(@) as @') }},
        count(*) as copies,
        {{ wattshare.conflict(keys, values) }} as fault
    from {{ rows }}
    group by {{ keys | join(', ') }}
{% endmacro %}


{# In a query grouped by the keys: how the rows of one key differ, in words, or null. #}
{% macro conflict(keys, values) -%}
    {%- set row = 'conflicting rows for ' ~ wattshare.for_each(keys, '@ {@}') -%}
    case
        when count(*) = 1 then null
    {%- for value in values %}
        {%- set words = row ~ ': ' ~ value ~ ' is both {min(' ~ value ~ ')} and ' %}
        when min({{ value }}) <> max({{ value }}) then {{ wattshare.message(words ~ '{max(' ~ value ~ ')}') }}
        when count({{ value }}) not in (0, count(*)) then {{ wattshare.message(words ~ 'empty') }}
    {%- endfor %}
    end
{%- endmacro %}
