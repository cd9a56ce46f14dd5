{#
    A period's fingerprint is a hash of the model's compiled SQL, of this project's macros, and of all that the
    model reads for that period:

    - an input: its rows on those days, from `input_days`;
    - a model stored by day: its own fingerprints, which cover all that is upstream of it;
    - any other table, view or source: its rows. Those on the same days if it is read through `same_day`, else all.
#}

{# What stands between these comments changes no period's result, whether it is there or not. #}
{% macro code_fingerprint(sql) %}
    {% set sql = modules.re.sub('/\\* (live|spare) \\*/.*?/\\* end \\1 \\*/', '', sql) %}
    {# `graph` is the one thing that all nodes of a run share. #}
    {% if 'wattshare_macros' not in graph %}
        {% set macros = wattshare.values() | map(attribute='macro.macro_sql') | sort(case_sensitive=true) | join %}
        {% do graph.update(wattshare_macros=local_md5(macros)) %}
    {% endif %}
    {{ return(local_md5(sql ~ graph.wattshare_macros)) }}
{% endmacro %}


{# One line of SQL, or a cheaper one where the data is known to give the same result with it. The fingerprint covers
   both, and not which is in use. #}
{% macro spare(sql, cheaper, is_spared) -%}
    /* {{ local_md5(sql ~ ' or ' ~ cheaper) }} */ /* spare */ {{ cheaper if is_spared else sql }} /* end spare */
{%- endmacro %}


{# A further condition of a join to the relation, left out if that has no rows. DuckDB drops such a join, but still
   reads the columns that it names. #}
{% macro and_unless_empty(relation, condition) -%}
    {%- set is_known = wattshare.is_building() and wattshare.is_scanned() and not relation.is_cte and not flags.EMPTY -%}
    {%- set is_empty = is_known and not run_query('select 1 from ' ~ relation ~ ' limit 1') | length -%}
    {{ wattshare.spare('and ' ~ condition, '', is_empty) }}
{%- endmacro %}


{# It lies among the working tables, a mart's too. #}
{% macro fingerprint_table(node) %}
    {% set place = graph.nodes['model.wattshare.input_days'] %}
    {{ return(api.Relation.create(place.get('database'), place.schema, node.name ~ '__built', 'table')) }}
{% endmacro %}


{# One row per period with its bounds and its fingerprint, which is null once it has no data. #}
{% macro period_fingerprints(grain, sql, reads, stored, counts_rows) %}
    {% set input_days = graph.nodes['model.wattshare.input_days'].relation_name %}
    with dated as (
        select cast(null as date) as day, '' as part, '' as fingerprint where false
        {% if reads.inputs %}
        union all
        select day, input_name, fingerprint from {{ input_days }} where input_name in ('{{ reads.inputs | join("', '") }}')
        {% endif %}
        {% for name, time, until in reads.dated if not until %}
        union all
        {% set parent = reads.tables[name] %}
        {% set built = wattshare.fingerprint_table(parent) if parent.config.get('materialized') == 'by_day' %}
        {% if built and wattshare.time_column(parent) == time and load_cached_relation(built) %}
        select period, '{{ loop.index }}', fingerprint from {{ built }}
        {% else %}
        select day, '{{ loop.index }}', cast(sum(row_hash) as string)
        from (select cast({{ time }} as date) as day, {{ wattshare.hash_of_row() }} as row_hash from {{ name }}) as hashed
        group by day
        {% endif %}
        {% endfor %}
    ),

    {# A model of the user's that reads a mart goes on seeing its archived days. #}
    {% set archived = wattshare.archived_months_of_mart() %}
    {% set reads_marts = reads.tables.values() | map(attribute='tags') | sum(start=[]) | select('eq', 'mart') | list %}
    days as (
        select distinct day from dated
        where {{ wattshare.is_between_bounds('day') }} and {{ wattshare.is_live('day', model.name if reads_marts) }}
    ),

    parts as (
        select * from dated where day in (select day from days)
        union all
        select day, 'code', '{{ wattshare.code_fingerprint(sql) }}' from days
        {% for name in reads.undated %}
        union all
        select day, 'all {{ loop.index }}', (select cast(sum({{ wattshare.hash_of_row() }}) as string) from {{ name }}) from days
        {% endfor %}
        {% for name, time, until in reads.dated if until %}
        union all
        {{ wattshare.validity_fingerprints(name, time, until) }}
        {% endfor %}
    ),

    wanted as (
        select
            cast(date_trunc('{{ grain }}', day) as date) as period,
            concat('h', cast(sum({{ wattshare.hash_of(['day', 'part', 'fingerprint']) }}) as string)) as fingerprint
        from parts
        group by 1
        {% for month in archived %}
        union all
        select cast(period as date), 'archived {{ var('wattshare_archive')[month].id }}'
        from range(date '{{ month }}', date '{{ month }}' + interval 1 month, interval 1 {{ grain }}) as periods (period)
        {% endfor %}
    )

    select
        cast(period as string) as period_start,
        cast(cast(period + interval '1' {{ grain }} as date) as string) as period_end,
        {{ '(select coalesce(sum(row_count), 0) from ' ~ input_days ~ ' where day = wanted.period)' if counts_rows else 0 }} as input_rows,
        wanted.fingerprint,
        wanted.fingerprint like 'archived %' as is_archived,
        {{ 'wanted.fingerprint is distinct from built.fingerprint' if stored else 'true' }} as is_changed
    from wanted
    {{ 'full join ' ~ stored ~ ' as built using (period)' if stored }}
    order by period_start
{% endmacro %}


{# Bounds are cut to the day before they are hashed, so that ending a row leaves its earlier days alone. #}
{% macro validity_fingerprints(name, from, to) %}
    {% set columns = wattshare.described_columns(name) | reject('in', [from, to]) | list %}
    select
        day,
        concat(greatest(valid_from, cast(day as timestamp)), least(valid_to, cast(day as timestamp) + interval '1' day)),
        cast(sum(content) as string)
    from (
        select {{ from }} as valid_from, {{ to }} as valid_to, sum({{ wattshare.hash_of(columns) }}) as content
        from {{ name }}
        group by 1, 2
    ) as spans
    inner join days on valid_from < cast(day as timestamp) + interval '1' day and valid_to > cast(day as timestamp)
    group by 1, 2
{% endmacro %}


{% macro fingerprints_as_rows(periods) -%}
    select cast(period as date) as period, cast(fingerprint as string) as fingerprint
    from (
        values (null, null)
        {%- for period in periods %}, ('{{ period.period_start }}', '{{ period.fingerprint }}'){% endfor %}
    ) as listed (period, fingerprint)
    where period is not null
{%- endmacro %}


{# Fingerprints describe a table only while its model keeps them. A working table whose model is gone goes too. #}
{% macro drop_stale_fingerprints() %}
    {% set steps = wattshare.built_table('input_days') %}
    {% set kinds = {} %}
    {% for node in graph.nodes.values() if steps and node.resource_type == 'model' %}
        {% do kinds.update({node.name: node.config.materialized}) %}
    {% endfor %}
    {% for row in (list_relations_without_caching(steps.without_identifier()) if steps else []) if row[1].endswith('__built') %}
        {% set name = row[1][:-7] %}
        {% do adapter.drop_relation(steps.replace_path(identifier=row[1])) if kinds.get(name) not in ['by_day', 'by_month'] %}
        {% do wattshare.drop_working_table(steps.replace_path(identifier=name)) if kinds.get(name) in [none, 'ephemeral'] %}
    {% endfor %}
{% endmacro %}
