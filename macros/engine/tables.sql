{# Writing the tables of the materializations in macros/incremental. #}

{% macro run_sql(sql) %}
    {% call statement() %}{{ sql }}{% endcall %}
{% endmacro %}


{% macro replace_table(relation, sql) %}
    {{ return(adapter.dispatch('replace_table', 'wattshare')(relation, sql)) }}
{% endmacro %}

{% macro default__replace_table(relation, sql) %}
    {% do wattshare.run_sql('create or replace table ' ~ relation ~ ' as\n' ~ sql) %}
{% endmacro %}

{% macro spark__replace_table(relation, sql) %}
    {% do wattshare.run_sql('drop table if exists ' ~ relation) %}
    {% do wattshare.run_sql(
        'create table ' ~ relation ~ ' using ' ~ config.get('file_format', 'parquet') ~ ' as\n' ~ sql
    ) %}
{% endmacro %}


{# Keeps the rows that meet the condition `kept` (none: no row, and the columns may change) and adds
   the rows of each query. spark_versions.sql has Spark's way. #}
{% macro refill_table(relation, kept, queries) %}
    {# As for any model, target/run gets the SQL that is run. #}
    {% do write(queries | join(';\n\n')) %}
    {{ return(adapter.dispatch('refill_table', 'wattshare')(relation, kept, queries)) }}
{% endmacro %}

{% macro default__refill_table(relation, kept, queries) %}
    {% if kept is not none %}
        {% do wattshare.run_sql('delete from ' ~ relation ~ ' where not (' ~ kept ~ ')') %}
    {% endif %}
    {% for sql in queries %}
        {% if kept is none and loop.first %}
            {% do wattshare.replace_table(relation, sql) %}
        {% else %}
            {% do wattshare.run_sql('insert into ' ~ relation ~ '\n' ~ sql) %}
        {% endif %}
    {% endfor %}
{% endmacro %}


{# Drops a table that `refill_table` filled, if it is there. #}
{% macro drop_working_table(relation) %}
    {% if target.type == 'duckdb' %}
        {% do adapter.drop_relation(relation) %}
    {% else %}
        {% do adapter.drop_relation(load_cached_relation(relation) or relation) %}
        {% do wattshare.drop_versions(relation) %}
    {% endif %}
{% endmacro %}


{# The materialization of a mart that is best a view. Spark would drop it before it made it anew. #}
{% macro view_or_whole() %}
    {{ return('view' if target.type == 'duckdb' else 'whole') }}
{% endmacro %}


{# The materialization of a step that one query reads many times over. DuckDB computes it once. Spark would plan it anew
   for each reading, until its driver ran out of memory. #}
{% macro ephemeral_or_by_day() %}
    {{ return('ephemeral' if target.type == 'duckdb' else 'by_day') }}
{% endmacro %}


{# A post-hook that runs when the table is safely stored. dbt-spark has no transactions, and passes over
   an `after_commit` hook in silence. #}
{% macro once_stored(sql) %}
    {{ return({'sql': sql, 'transaction': target.type != 'duckdb'}) }}
{% endmacro %}


{# Whether large models are computed a few days at a time. That keeps DuckDB's hash tables in memory;
   Spark spreads the work itself. #}
{% macro limits_batches() %}
    {{ return(target.type == 'duckdb') }}
{% endmacro %}


{# Ends a query whose rows the next one groups by these columns, so that DuckDB's groups stay in the processor's cache. #}
{% macro side_by_side(columns) -%}
    {{ 'order by ' ~ columns | join(', ') if target.type == 'duckdb' }}
{%- endmacro %}


{# The columns of a table or table expression, by lower-case name, each with its own spelling and its type. #}
{% macro described_columns(relation) %}
    {% set columns = {} %}
    {% for row in run_query('describe select * from ' ~ relation) %}
        {% do columns.update({row[0] | lower: {'name': row[0], 'type': row[1] | lower}}) %}
    {% endfor %}
    {{ return(columns) }}
{% endmacro %}


{# A condition that is true, or stops the query with a message. It is tried on the finished rows only. #}
{% macro insist(condition, words) %}
    {{ return(adapter.dispatch('insist', 'wattshare')(condition, words)) }}
{% endmacro %}

{% macro default__insist(condition, words) -%}
    case when {{ condition }} then true else error('{{ words }}') end
{%- endmacro %}

{# Spark moves no filter that has a random number. #}
{% macro spark__insist(condition, words) -%}
    case when {{ condition }} then true when rand() < 2 then raise_error('{{ words }}') end
{%- endmacro %}
