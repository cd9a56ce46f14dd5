{# One branch of a model of warnings: the rows that `offenders` (the text after FROM) gives, by day.
   The check must be listed in the seed `data_quality_checks`. #}
{% macro finding(check_name, input_name, offenders, example, time='hour', kwh='null', rows='1') %}
    select
        cast({{ time }} as date) as day,
        '{{ check_name }}' as check_name,
        '{{ input_name }}' as input_name,
        cast(sum({{ rows }}) as bigint) as row_count,
        min({{ wattshare.message(example) }}) as example,
        sum(cast({{ kwh }} as double)) as affected_kwh
    from {{ offenders }}
    group by all
{% endmacro %}


{# A post-hook of `data_quality`, so that nobody has to query it to learn that it has rows. #}
{% macro show_warnings() %}
    {% if execute and flags.WHICH not in ['compile', 'generate'] %}
        {% set checks = run_query('select distinct check_name from ' ~ this ~ ' order by check_name') %}
        {% if checks | length > 0 %}
            {% do log('Warnings in data_quality: ' ~ checks.columns[0].values() | join(', '), info=true) %}
        {% endif %}
    {% endif %}
{% endmacro %}
