{#
    The materialization of `input_scan`, whose rows each come from one file. It keeps the rows of a file
    for as long as the model's SQL and the file's key stay the same. The key covers every byte of a file, unless
    all its rows are archived. Inputs that are tables have no key, and are scanned whole in every build.
#}
{% materialization by_file, default %}
    {% set relation = wattshare.start_table() %}
    {% set sql_hash = wattshare.code_fingerprint(sql) %}
    {% set is_kept = wattshare.reads_files() and not should_full_refresh() and load_cached_relation(relation) %}
    {% set scanned = wattshare.scanned_files(relation, sql_hash) if is_kept else [] %}

    {% set text = namespace(sql=sql) %}
    {% for input in scanned %}
        {% set condition = 'file_key not in (' ~ input.file_keys ~ ') ' ~ wattshare.and_not_archived_file(input.input_name) %}
        {% set text.sql = text.sql.replace(wattshare.is_unscanned(input.input_name), condition) %}
    {% endfor %}
    {% set query = "select *, '" ~ sql_hash ~ "' as sql_hash from (\n" ~ text.sql ~ '\n) as computed' %}
    {% set kept = 'file_key in (' ~ scanned | join(', ', attribute='file_keys') ~ ')' if scanned | length else none %}

    {% do wattshare.refill_table(relation, kept, [query]) %}
    {{ return(wattshare.finish_table(relation, scanned | sum(attribute='files') ~ ' files unchanged' if is_kept else 'OK')) }}
{% endmaterialization %}


{# A condition that takes in every row of an input, until `by_file` narrows it. #}
{% macro is_unscanned(name) -%}
    true /* unscanned: {{ name }} */
{%- endmacro %}


{% macro scanned_files(relation, sql_hash) %}
    {% set query %}
        select input_name, string_agg(distinct file_key, ', ') as file_keys, count(distinct file_key) as files
        from {{ relation }}
        where
            sql_hash = '{{ sql_hash }}'
            and file_key in (
                select file_key from {{ graph.sources['source.wattshare.wattshare_files.input_files'].relation_name }}
            )
        group by input_name
    {% endset %}
    {{ return(run_query(query)) }}
{% endmacro %}
