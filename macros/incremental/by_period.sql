{#
    The materializations `by_day` and `by_month` keep a table equal to a first build, and recompute only
    the periods whose inputs have changed.

    A model is written as if it read all the data, and names its time column in `event_time`. Here each
    relation that it reads is narrowed to the periods being computed, so a period's rows can depend on
    nothing but what its fingerprint covers (see fingerprints.sql). The fingerprints of the stored
    periods are in a table of their own, written last, so a build that is killed is mended by the next.
#}

{% materialization by_day, default %}
    {{ return(wattshare.build_by_period('day', sql, pre_hooks, post_hooks, wattshare.refill_table)) }}
{% endmaterialization %}


{% materialization by_month, default %}
    {{ return(wattshare.build_by_period('month', sql, pre_hooks, post_hooks, wattshare.refill_table)) }}
{% endmaterialization %}


{% macro build_by_period(grain, sql, pre_hooks, post_hooks, refill) %}
    {% set relation = this.incorporate(type='table') %}
    {% set stored = wattshare.fingerprint_table(model) %}
    {% set upstream = wattshare.upstream_tables(model) %}
    {% set is_kept = not should_full_refresh() and load_cached_relation(relation) and load_cached_relation(stored) %}

    {{ run_hooks(pre_hooks, inside_transaction=false) }}
    {{ run_hooks(pre_hooks, inside_transaction=true) }}
    {% if config.get('contract').enforced %}
        {% do get_assert_columns_equivalent(sql) %}
    {% endif %}

    {% set periods = run_query(wattshare.period_fingerprints(grain, sql, upstream, stored if is_kept else none)) %}
    {% set current = periods | selectattr('fingerprint') | list %}
    {% set unchanged = current | selectattr('status', 'eq', 'unchanged') | list %}

    {% if not unchanged or unchanged | length < periods | length %}
        {% set queries = [] %}
        {% set narrowed = wattshare.narrow_to_batch(sql, upstream) %}
        {% for batch in wattshare.batches(current) or [{'start': '1900-01-01', 'end': '1900-01-01'}] %}
            {% do queries.append(wattshare.set_batch(narrowed, batch.start, batch.end)) %}
        {% endfor %}
        {% set kept = wattshare.is_in_periods(config.get('event_time'), unchanged) if unchanged else none %}

        {# As for any model, target/run gets the SQL that was run. #}
        {% do write(queries | join(';\n\n')) %}
        {% do wattshare.run_sql('drop table if exists ' ~ stored) %}
        {% do refill(relation, kept, queries) %}
        {% do wattshare.replace_table(stored, wattshare.fingerprints_as_rows(current)) %}
        {% do adapter.cache_added(stored) %}
    {% endif %}

    {% do wattshare.finish_table(relation, post_hooks) %}

    {% set computed = current | length - unchanged | length %}
    {% do store_raw_result(
        'main', message=computed ~ ' of ' ~ current | length ~ ' ' ~ grain ~ 's', code='OK', rows_affected=0
    ) %}
    {{ return({'relations': [relation]}) }}
{% endmacro %}
