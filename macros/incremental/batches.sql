{# A batch is a run of days that one query computes. Compiled SQL holds its two bounds, which take
   in all the data, or the whole days of `--sample`, until `set_batch` replaces them. #}

{% macro batch_start() -%}
    {%- set sample = invocation_args_dict.get('sample') -%}
    /* from */ timestamp '{{ (sample.start | string)[:10] if sample else '1901-01-01' }}'
{%- endmacro %}


{% macro batch_end() -%}
    {%- set sample = invocation_args_dict.get('sample') -%}
    {%- set end = modules.datetime.datetime.fromisoformat(sample.end | string) + modules.datetime.timedelta(1, 0, -1) if sample -%}
    /* until */ timestamp '{{ end.date() if sample else '2299-01-01' }}'
{%- endmacro %}


{% macro is_between_bounds(time) -%}
    {{ time }} >= {{ wattshare.batch_start() }} and {{ time }} < {{ wattshare.batch_end() }}
{%- endmacro %}


{# No batch has the days of an archived month. #}
{% macro in_batch(time) -%}
    {{ wattshare.is_between_bounds(time) }} {{- ' and ' ~ wattshare.is_live(time) if time }}
{%- endmacro %}


{% macro set_batch(sql, start, end) %}
    {{ return(
        sql.replace(wattshare.batch_start(), "timestamp '" ~ start ~ "'").replace(wattshare.batch_end(), "timestamp '" ~ end ~ "'")
    ) }}
{% endmacro %}


{# The rows of a relation that belong to the days being computed: by their `time`, or, with `until`, those that
   are valid in between. A model that reads a table through this promises that a day's result needs no other
   day's rows of it. fingerprints.sql looks for the comments. #}
{% macro same_day(relation, time='hour', until=none) -%}
    {%- if not execute or relation is string -%}
        {{ relation }}
    {%- elif relation.is_cte -%}
        {{ relation }} /* same day */
    {%- else -%}
        /* same day: {{ relation.render() }} by {{ time }}{{ ' ' ~ until if until }} */ (select * from {{ relation }}
        {{- ' where ' ~ time }} < {{ wattshare.batch_end() }}
        {{- ' and ' ~ (until ~ ' >' if until else time ~ ' >=') }} {{ wattshare.batch_start() }}) /* end */
    {%- endif -%}
{%- endmacro %}


{# Neighbouring periods as ranges. One with a `limit` has at most so many rows of input, or is one period. #}
{% macro ranges_of(periods, limit=none) %}
    {% set ranges = [] %}
    {% for period in periods %}
        {% set last = ranges[-1] if ranges and ranges[-1].end == period.period_start %}
        {% if last and (not limit or last.rows + period.input_rows <= limit) %}
            {% do last.update(end=period.period_end, rows=last.rows + period.input_rows) %}
        {% else %}
            {% do ranges.append({'start': period.period_start, 'end': period.period_end, 'rows': period.input_rows}) %}
        {% endif %}
    {% endfor %}
    {{ return(ranges) }}
{% endmacro %}


{# The ranges that each query computes. A query spans days that have no data, but none that is kept or archived.
   With nothing to compute there is still one, which gives the table its columns. #}
{% macro batches_of(changed, unchanged, limit) %}
    {% set stops = unchanged | map(attribute='period_start') | list + wattshare.archived_months() %}
    {% set batches = [] %}
    {% for range in wattshare.ranges_of(changed, limit) %}
        {% if
            batches
            and (not limit or (batches[-1] + [range]) | sum(attribute='rows') <= limit)
            and not stops | select('ge', batches[-1][-1].end) | select('lt', range.start) | list
        %}
            {% do batches[-1].append(range) %}
        {% else %}
            {% do batches.append([range]) %}
        {% endif %}
    {% endfor %}
    {{ return(batches or [[{'start': '1900-01-01', 'end': '1900-01-01'}]]) }}
{% endmacro %}


{% macro is_in_ranges(time, ranges) -%}
    {%- for range in ranges -%}
        {{ ' or ' if not loop.first }}{{ time }} >= timestamp '{{ range.start }}' and {{ time }} < timestamp '{{ range.end }}'
    {%- endfor -%}
{%- endmacro %}
