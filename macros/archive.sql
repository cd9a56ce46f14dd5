{#
    Archived months (docs/archive.md). The dbt plugin lists them in the var `wattshare_archive`, and the start of a build
    makes a view in the schema of that name for each table that they hold. Working tables leave these months out, and
    marts take them from the views. Without an archive, all of this renders next to nothing.
#}

{# The archived months, each as its first day: all of them, or those that hold a table. #}
{% macro archived_months(table=none) %}
    {% set months = [] %}
    {% for month, kept in (var('wattshare_archive', {}).items() if wattshare.reads_files() else []) %}
        {% do months.append(month) if not table or table in kept.tables %}
    {% endfor %}
    {{ return(months | sort) }}
{% endmacro %}


{# Whether a time lies outside them. It is null for a null. `code_fingerprint` leaves out what is between the comments. #}
{% macro is_live(time, table=none) -%}
    true /* live */
    {%- if var('wattshare_archive', none) -%}
        {%- set months = [] -%}
        {%- for month in wattshare.archived_months(table) -%}
            {%- set end = (modules.datetime.date.fromisoformat(month) + modules.datetime.timedelta(31)).replace(day=1) -%}
            {%- do months.append({'period_start': month, 'period_end': end | string, 'input_rows': 0}) -%}
        {%- endfor -%}
        {%- for run in wattshare.ranges_of(months) %} and ({{ time }} < date '{{ run.start }}' or {{ time }} >= date '{{ run.end }}')
        {%- endfor -%}
    {%- endif %} /* end live */
{%- endmacro %}


{# As JSON, the keys of the files in which the last scan found archived rows alone. #}
{% macro archived_files() %}
    {% set scan = wattshare.built_table('input_scan') if wattshare.archived_months() %}
    {% set query %}
        select cast(coalesce(list(file_key), []) as string) from (
            select file_key from {{ scan }} group by file_key
            having bool_and(coalesce(
                not ({{ wattshare.is_live('first_day') }}) and last_day <= last_day(first_day) and fault is null, false
            ))
        )
    {% endset %}
    {{ return(run_query(query)[0][0] if scan else '[]') }}
{% endmacro %}


{# The end of a condition on an input's rows, by which those files are not even opened. #}
{% macro and_not_archived_file(name) -%}
    /* live */ {{ 'and not is_archived_file' if wattshare.archived_months() and not var('wattshare_' ~ name, none) }} /* end live */
{%- endmacro %}


{# Which of these columns dates a row. #}
{% macro period_column(names) %}
    {{ return(['hour', 'day', 'month'] | select('in', names | list) | first | default(none)) }}
{% endmacro %}


{# For a test: the clause that leaves out archived months, which passed it before they were archived. #}
{% macro only_live(columns) %}
    {% set time = wattshare.period_column(columns) if var('wattshare_archive', none) %}
    {{ return('where ' ~ time ~ ' is null or (' ~ wattshare.is_live(time) ~ ')' if time else '') }}
{% endmacro %}


{# A working table with the rows that the archive carries for it, for a rule that looks across months. #}
{% macro with_archived(relation, table, time='hour') -%}
    {%- if wattshare.archived_months(table) -%}
        (select * from {{ relation }} where {{ wattshare.is_live(time) }} union all by name select * from wattshare_archive.{{ table }})
    {%- else -%}
        {{ relation }}
    {%- endif -%}
{%- endmacro %}


{# What the archived hours would get of their window's market-based emissions today. #}
{% macro archived_market_hours() %}
    select hours.hour, window_start, market, hours.load_kwh * windows.market_kgco2e / windows.load_kwh as market_kgco2e
    from {{ ref('wattshare', 'market_hours') }} as hours
    inner join {{ ref('wattshare', 'market_windows') }} as windows using (window_start, market)
    where not ({{ wattshare.is_live('hours.hour') }}) and (select market_kgco2e from {{ ref('wattshare', 'available_measures') }})
{% endmacro %}


{# The archived months of the model being built, if it is a mart. #}
{% macro archived_months_of_mart() %}
    {{ return(wattshare.archived_months(model.name) if 'mart' in model.tags and not flags.EMPTY else []) }}
{% endmacro %}


{# A mart's archived rows. A column that it has gained since stays null in them. #}
{% macro archived_rows(time) -%}
    select * from wattshare_archive.{{ model.name }} where {{ wattshare.is_between_bounds(time) }}
{%- endmacro %}


{# The query of a mart that is stored by period, with its archived rows. #}
{% macro with_archived_rows(sql) %}
    {% if not wattshare.archived_months_of_mart() %}
        {{ return(sql) }}
    {% endif %}
    {% set time = wattshare.period_column(model.columns) %}
    {{ return(
        'select * from (\n' ~ sql ~ '\n) as live where ' ~ wattshare.is_live(time, model.name)
        ~ '\nunion all by name\n' ~ wattshare.archived_rows(time)
    ) }}
{% endmacro %}


{# The post-hook that does the same for a mart that is a table. What `archive_findings` says of those months stays. #}
{% macro put_in_archived_rows() -%}
    {%- if execute and var('wattshare_archive', none) and model.config.materialized == 'table' and wattshare.archived_months_of_mart() -%}
        {%- set time = wattshare.period_column(model.columns) -%}
        delete from {{ this }} where not ({{ wattshare.is_live(time, model.name) }})
        {{- " and check_name not in ('late_rows_in_archive', 'archived_month_would_move')" if model.name == 'data_quality' }};
        insert into {{ this }} by name {{ wattshare.archived_rows(time) }}
    {%- endif -%}
{%- endmacro %}
