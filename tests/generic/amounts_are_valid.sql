{# No `double` column of the mart is NaN or infinite, negative unless it is `signed`, or null unless it is
   `nullable` or a measure that may lack input. #}
{% test amounts_are_valid(model, signed=[], nullable=[]) %}
    {% set may_lack_input = wattshare.all_measures() | reject('in', wattshare.location_measures() + ['estimated_it_kwh']) %}
    {% set nullable = nullable + may_lack_input | list + ['total_market_kgco2e'] %}
    {% set nodes = graph.nodes.values() | selectattr('relation_name', 'eq', model | string) | list if execute else [] %}
    select *
    from {{ model }}
    where
        false
        {%- for name, column in (nodes[0].columns if execute else {}).items() if column.data_type == 'double' %}
        or not {{ wattshare.is_finite(name) }}
        {{ 'or ' ~ name ~ ' < 0' if name not in signed }}
        {{ 'or ' ~ name ~ ' is null' if name not in nullable }}
        {%- endfor %}
{% endtest %}
