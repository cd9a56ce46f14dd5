{# Models render next to no SQL for what no input has. Only a build that scans the inputs can know that,
   so in any other run these say yes. A model that asks must be downstream of `input_scan`. #}

{% macro has_workloads(names=['machine_usage', 'reservations']) %}
    {{ return(wattshare.may_have_rows(names, 'workload_rows')) }}
{% endmacro %}


{% macro may_have_rows(names, counted='row_count') %}
    {% if not wattshare.is_building() or not wattshare.is_scanned() %}
        {{ return(true) }}
    {% endif %}
    {{ return(run_query(
        'select count(*) from ' ~ graph.nodes['model.wattshare.input_scan'].relation_name
        ~ " where input_name in ('" ~ names | join("', '") ~ "') and " ~ counted ~ ' > 0'
    )[0][0] > 0) }}
{% endmacro %}


{# The measures that have no input, and so are null in every mart. #}
{% macro absent_measures() %}
    {# dbt must see this dependency while it parses. #}
    {% do ref('wattshare', 'available_measures') %}
    {% if not wattshare.is_building() or flags.EMPTY %}
        {{ return([]) }}
    {% endif %}
    {% set present = run_query(wattshare.available_measure_names()).columns[0].values() %}
    {{ return(wattshare.all_measures() | reject('in', present) | list) }}
{% endmacro %}


{# In a grouped query: the template's sum for each measure, or zero for one that is absent. #}
{% macro measure_sums(measures, template, absent, prefix='') -%}
    {%- for name in measures -%}
        {{ '0e0' if name in absent else 'sum(' ~ template.replace('@', name) ~ ')' }} as {{ prefix ~ name }}{{ ', ' if not loop.last }}
    {%- endfor -%}
{%- endmacro %}
