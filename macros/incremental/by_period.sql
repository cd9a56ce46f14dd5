{#
    `by_day` and `by_month` keep a table equal to a first build, and recompute only the periods whose fingerprint
    has changed. What cannot be tracked is computed whole. docs/incremental.md explains all of this folder.
#}

{% materialization by_day, default %}
    {{ return(wattshare.build_by_period('day', sql)) }}
{% endmaterialization %}


{% materialization by_month, default %}
    {{ return(wattshare.build_by_period('month', sql)) }}
{% endmaterialization %}


{# `table` under another name, for models that ask for it. #}
{% materialization whole, default %}
    {{ return(wattshare.build_by_period(none, sql)) }}
{% endmaterialization %}


{% macro build_by_period(grain, sql) %}
    {% set relation = wattshare.start_table() %}
    {% set stored = wattshare.fingerprint_table(model) %}
    {% set is_stored = load_cached_relation(stored) %}
    {% set reads = wattshare.tracked_reads(sql, grain) if grain else {'obstacle': 'as asked'} %}

    {% if reads.obstacle %}
        {% do adapter.drop_relation(stored) if is_stored %}
        {% do wattshare.refill_table(relation, none, [wattshare.with_archived_rows(sql)]) %}
        {{ return(wattshare.finish_table(relation, 'whole: ' ~ reads.obstacle)) }}
    {% endif %}

    {% set is_kept = is_stored and not should_full_refresh() and load_cached_relation(relation) %}
    {% set limit = model.config.meta.get('batch_rows') if wattshare.limits_batches() %}
    {% set periods = run_query(wattshare.period_fingerprints(grain, sql, reads, stored if is_kept, limit)) %}
    {% set current = periods | selectattr('fingerprint') | list %}
    {# Archived periods are kept only beside a live one, which shows that the table still has the right columns. #}
    {% set unchanged = current | rejectattr('is_changed') | list %}
    {% set unchanged = unchanged if unchanged | rejectattr('is_archived') | list else [] %}
    {% set changed = current | selectattr('is_changed') | list if unchanged else current %}

    {% if not unchanged or unchanged | length < periods | length %}
        {% set time, rows, queries = wattshare.time_column(model), wattshare.with_archived_rows(sql), [] %}
        {% for batch in wattshare.batches_of(changed, unchanged, limit) %}
            {% do queries.append(
                'select * from (\n' ~ wattshare.set_batch(rows, batch[0].start, batch[-1].end) ~ '\n) as computed\nwhere '
                ~ wattshare.insist(
                    wattshare.is_in_ranges(time, batch),
                    model.name ~ ' gives rows outside the ' ~ grain ~ 's that it reads. Make it a table.'
                )
            ) %}
        {% endfor %}
        {% set kept = wattshare.is_in_ranges(time, wattshare.ranges_of(unchanged)) if unchanged else none %}

        {# The fingerprints go first and come back last, so that a build which is killed is mended by the next. #}
        {% do adapter.drop_relation(stored) if is_stored %}
        {% do wattshare.refill_table(relation, kept, queries) %}
        {% do wattshare.replace_table(stored, wattshare.fingerprints_as_rows(current)) %}
        {% do adapter.cache_added(stored) %}
    {% endif %}

    {% set computed, live = changed | rejectattr('is_archived') | list, current | rejectattr('is_archived') | list %}
    {{ return(wattshare.finish_table(relation, computed | length ~ ' of ' ~ live | length ~ ' ' ~ grain ~ 's')) }}
{% endmacro %}


{# Working tables do not name theirs in `event_time`, by which `--sample` would cut them in mid-day. #}
{% macro time_column(node) %}
    {{ return(node.config.meta.get('time') or node.config.get('event_time') or 'hour') }}
{% endmacro %}
