{# A batch is a run of neighbouring periods that one query computes. Compiled SQL holds these two bounds,
   which take in all the data until `set_batch` replaces them. #}

{% macro batch_start() -%}
    timestamp '1901-01-01 00:00:00'
{%- endmacro %}


{% macro batch_end() -%}
    timestamp '2299-01-01 00:00:00'
{%- endmacro %}


{% macro in_batch(time) -%}
    {{ time }} >= {{ wattshare.batch_start() }} and {{ time }} < {{ wattshare.batch_end() }}
{%- endmacro %}


{% macro set_batch(sql, start, end) %}
    {{ return(
        sql.replace(wattshare.batch_start(), "timestamp '" ~ start ~ " 00:00:00'")
           .replace(wattshare.batch_end(), "timestamp '" ~ end ~ " 00:00:00'")
    ) }}
{% endmacro %}


{# The model's SQL, with its result and each dated table that it reads cut down to the batch. #}
{% macro narrow_to_batch(sql, upstream) %}
    {% set text = namespace(sql=sql) %}
    {% for node in upstream if node.config.get('event_time') %}
        {% set subquery = '(select * from ' ~ node.relation_name ~ ' where ' ~ wattshare.in_batch(node.config.event_time) ~ ')' %}
        {% set pieces = modules.re.split('(?<![\\w.])' ~ modules.re.escape(node.relation_name) ~ '(?!\\w)', text.sql) %}
        {% set text.sql = pieces | join(subquery) %}
    {% endfor %}
    {{ return('select * from (\n' ~ text.sql ~ '\n) as computed where ' ~ wattshare.in_batch(config.get('event_time'))) }}
{% endmacro %}


{# Groups the periods to compute. A large model says in `batch_rows` how many rows of input
   the days of one batch may have. #}
{% macro batches(periods) %}
    {% set limit = model.config.meta.get('batch_rows') if wattshare.limits_batches() else none %}
    {% set found = [] %}
    {% for period in periods %}
        {% if period.status == 'changed' %}
            {% set rows = period.input_rows | int %}
            {% set last = found[-1] if not loop.first and loop.previtem.status == 'changed' else none %}
            {% if last and (limit is none or last.rows + rows <= limit) %}
                {% do last.update({'end': period.period_end, 'rows': last.rows + rows}) %}
            {% else %}
                {% do found.append({'start': period.period_start, 'end': period.period_end, 'rows': rows}) %}
            {% endif %}
        {% endif %}
    {% endfor %}
    {{ return(found) }}
{% endmacro %}


{# A condition that holds in these periods, with neighbours merged into one range. #}
{% macro is_in_periods(time, periods) %}
    {% set ranges = [] %}
    {% for period in periods %}
        {% if ranges and ranges[-1].end == period.period_start %}
            {% do ranges[-1].update({'end': period.period_end}) %}
        {% else %}
            {% do ranges.append({'start': period.period_start, 'end': period.period_end}) %}
        {% endif %}
    {% endfor %}
    {% set conditions = [] %}
    {% for range in ranges %}
        {% do conditions.append('(' ~ wattshare.set_batch(wattshare.in_batch(time), range.start, range.end) ~ ')') %}
    {% endfor %}
    {{ return(conditions | join(' or ')) }}
{% endmacro %}
