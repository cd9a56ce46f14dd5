{#
    A period's fingerprint is a hash of the model's compiled SQL, which holds the settings, and of all
    that the model reads for that period:

    - an input, or a view of one: its rows on those days, from `input_days`;
    - another model built by period: the fingerprints stored with it;
    - any other table: its rows in the period if it has an `event_time`, those valid in the period if it
      has a `validity`, else all of them. Such a table adds doubles with `steady_sum`, so that the same
      inputs give it the same rows.
#}

{# It lies among the working tables, a mart's too. #}
{% macro fingerprint_table(node) %}
    {% set place = graph.nodes['model.wattshare.input_days'] %}
    {{ return(api.Relation.create(
        database=place.get('database'), schema=place.schema, identifier=node.name ~ '__built', type='table'
    )) }}
{% endmacro %}


{# The tables of this project that a node reads, itself or through ephemeral models. #}
{% macro upstream_tables(node) %}
    {% set found = {} %}
    {% for id in node.depends_on.nodes if id in graph.nodes and graph.nodes[id].package_name == 'wattshare' %}
        {% set parent = graph.nodes[id] %}
        {% for table in (wattshare.upstream_tables(parent) if parent.config.materialized == 'ephemeral' else [parent]) %}
            {% do found.update({table.unique_id: table}) %}
        {% endfor %}
    {% endfor %}
    {{ return(found.values() | list) }}
{% endmacro %}


{# One row per period with its bounds, its fingerprint (null once it has no data) and its status. #}
{% macro period_fingerprints(grain, sql, upstream, stored) %}
    {% set input_days = graph.nodes['model.wattshare.input_days'].relation_name %}
    {% set inputs = modules.re.findall('/\\* dated input: (\\w+) \\*/', sql) | unique | list %}
    with days as (
        select day, sum(row_count) as input_rows from {{ input_days }} group by day
    ),

    parts as (
        select cast(null as date) as day, 'sql' as part, '{{ local_md5(sql) }}' as fingerprint
        {% if inputs %}
        union all
        select day, input_name, fingerprint from {{ input_days }} where input_name in ('{{ inputs | join("', '") }}')
        {% endif %}
        {% for node in upstream %}
        union all
        select day, '{{ node.name }}', cast(fingerprint as string) from ({{ wattshare.table_fingerprints(node) }}) as hashed
        {% endfor %}
    ),

    hashed as (
        select
            cast(date_trunc('{{ grain }}', day) as date) as period,
            sum({{ wattshare.hash_of(['day', 'part', 'fingerprint']) }}) as fingerprint
        from parts
        group by 1
    ),

    periods as (
        select cast(date_trunc('{{ grain }}', day) as date) as period, sum(input_rows) as input_rows
        from days
        group by 1
    ),

    wanted as (
        select
            periods.period,
            periods.input_rows,
            concat('h', cast(undated.fingerprint + coalesce(dated.fingerprint, 0) as string)) as fingerprint
        from periods
        cross join (select fingerprint from hashed where period is null) as undated
        left join hashed as dated on periods.period = dated.period
    )

    select
        cast(period as string) as period_start,
        cast(cast(period + interval '1' {{ grain }} as date) as string) as period_end,
        wanted.input_rows,
        wanted.fingerprint,
        case when wanted.fingerprint = built.fingerprint then 'unchanged' else 'changed' end as status
    from wanted
    full join ({{ 'select * from ' ~ stored if stored else wattshare.fingerprints_as_rows([]) }}) as built using (period)
    order by period_start
{% endmacro %}


{% macro table_fingerprints(node) %}
    {% set validity = node.config.meta.get('validity') %}
    {% set time = node.config.get('event_time') %}
    {% if node.config.materialized in ['by_day', 'by_month', 'until_settled'] %}
        select period as day, fingerprint from {{ wattshare.fingerprint_table(node) }}
    {% elif node.config.meta.get('view_of_input') %}
        select day, concat(fingerprint, '{{ node.checksum.checksum }}') as fingerprint
        from {{ graph.nodes['model.wattshare.input_days'].relation_name }}
        where input_name = '{{ node.config.meta.view_of_input }}'
    {% elif validity %}
        {{ wattshare.validity_fingerprints(node, validity[0], validity[1]) }}
    {% else %}
        select day, sum(row_hash) as fingerprint
        from (
            select cast({{ time or 'null' }} as date) as day, {{ wattshare.hash_of_row() }} as row_hash
            from {{ node.relation_name }}
        ) as hashed_rows
        group by day
    {% endif %}
{% endmacro %}


{# Bounds are cut to the day before they are hashed, so that ending a row leaves its earlier days alone. #}
{% macro validity_fingerprints(node, from, to) %}
    {% set columns = wattshare.described_columns(node.relation_name) | reject('in', [from, to]) | list %}
    select day, sum({{ wattshare.hash_of(['valid_from', 'valid_to', 'content']) }}) as fingerprint
    from (
        select
            days.day,
            greatest(spans.valid_from, days.day_start) as valid_from,
            least(spans.valid_to, days.day_end) as valid_to,
            sum(spans.content) as content
        from (
            select {{ from }} as valid_from, {{ to }} as valid_to, sum({{ wattshare.hash_of(columns) }}) as content
            from {{ node.relation_name }}
            group by 1, 2
        ) as spans
        inner join {{ graph.nodes['model.wattshare.data_days'].relation_name }} as days
            on spans.valid_from < days.day_end and spans.valid_to > days.day_start
        group by 1, 2, 3
    ) as cut
    group by day
{% endmacro %}


{% macro fingerprints_as_rows(periods) -%}
    select cast(period as date) as period, cast(fingerprint as string) as fingerprint
    from (
        values (null, null)
        {%- for period in periods %}, ('{{ period.period_start }}', '{{ period.fingerprint }}'){% endfor %}
    ) as listed (period, fingerprint)
    where period is not null
{%- endmacro %}
