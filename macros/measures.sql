{# Measures that start at the machines and are handed from stage to stage. #}
{% macro carried_measures() %}
    {{ return(['it_kwh', 'estimated_it_kwh', 'embodied_kgco2e']) }}
{% endmacro %}


{# Measures that are a user's final IT energy times a rate of the cluster and hour. #}
{% macro rated_measures() %}
    {{ return([
        'facility_kwh', 'location_kgco2e', 'market_kgco2e', 'carbon_free_kwh',
        'scope1_kgco2e', 'other_scope3_kgco2e', 'water_litres',
    ]) }}
{% endmacro %}


{% macro all_measures() %}
    {{ return(wattshare.carried_measures() + wattshare.rated_measures()) }}
{% endmacro %}


{# The column of `alpha_factors` or `beta_factors` that belongs to each measure that has one. #}
{% macro factor_columns(factor) %}
    {% set columns = {'location_kgco2e': factor} %}
    {% if factor == 'beta' %}
        {% do columns.update({'it_kwh': 'energy_beta'}) %}
    {% endif %}
    {% for measure in wattshare.all_measures() if measure not in ['it_kwh', 'estimated_it_kwh', 'location_kgco2e'] %}
        {% do columns.update({measure: measure.rsplit('_', 1)[0] ~ '_' ~ factor}) %}
    {% endfor %}
    {{ return(columns) }}
{% endmacro %}


{# The alpha or beta of a row's measure, from a row of the factors' mart. #}
{% macro factor_of(measure, factor, factors) -%}
    case {{ measure }}
    {%- for name, column in wattshare.factor_columns(factor).items() %}
        when '{{ name }}' then {{ factors }}.{{ column }}
    {%- endfor %}
        else 1
    end
{%- endmacro %}


{# In a query grouped over rows of `measure` and `factor`: the columns of the factors' mart. #}
{% macro factors_as_columns(factor) -%}
    {%- for measure, column in wattshare.factor_columns(factor).items() %}
        max(factor) filter (where measure = '{{ measure }}') as {{ column }}{{ ',' if not loop.last }}
    {%- endfor %}
{%- endmacro %}


{# The template once for each name, with the name in place of `@`. #}
{% macro for_each(names, template, separator=', ') -%}
    {%- for name in names -%}
        {{ template.replace('@', name) }}{{ separator if not loop.last }}
    {%- endfor -%}
{%- endmacro %}


{# A mart's amounts: every measure, null where it has no input, and the totals over all scopes.
   The query must read `available_measures` as `available`. #}
{% macro reported_measures(template) -%}
    {%- set other_scopes = wattshare.for_each(
        ['scope1_kgco2e', 'embodied_kgco2e', 'other_scope3_kgco2e'], 'coalesce(' ~ template ~ ', 0)', ' + '
    ) -%}
    {{ wattshare.for_each(wattshare.all_measures(), 'case when available.@ then coalesce(' ~ template ~ ', 0) end as @') }},
    coalesce({{ template.replace('@', 'location_kgco2e') }}, 0) + {{ other_scopes }} as total_location_kgco2e,
    case when available.market_kgco2e then
        coalesce({{ template.replace('@', 'market_kgco2e') }}, 0) + {{ other_scopes }}
    end as total_market_kgco2e
{%- endmacro %}


{% macro available_measure_names() -%}
    {{ wattshare.for_each(
        wattshare.all_measures(),
        "select '@' as measure from " ~ ref('wattshare', 'available_measures') ~ ' where @',
        ' union all '
    ) }}
{%- endmacro %}


{# One row for each row of the relation and each measure that is not null in it. #}
{% macro by_measure(relation, keys, measures=none) -%}
    {%- for measure in measures or wattshare.all_measures() %}
        select {{ keys | join(', ') }}, '{{ measure }}' as measure, {{ measure }} as amount
        from {{ relation }}
        where {{ measure }} is not null
        {{ 'union all' if not loop.last }}
    {%- endfor %}
{%- endmacro %}


{# The paper's three measures, added up from an hourly IT energy. The query must read `location_rates` as `rates`. #}
{% macro location_sums(it_kwh) -%}
    sum({{ it_kwh }}) as it_kwh,
    sum({{ it_kwh }} * rates.facility_kwh_rate) as facility_kwh,
    sum({{ it_kwh }} * rates.location_kgco2e_rate) as location_kgco2e
{%- endmacro %}


{% macro location_measures() %}
    {{ return(['it_kwh', 'facility_kwh', 'location_kgco2e']) }}
{% endmacro %}
