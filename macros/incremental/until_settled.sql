{#
    The model is one step of a calculation, and is stored as `by_day` stores it. It reads one table, and
    is applied to its own result until its column `is_settled` holds in every row. This needs no recursive
    SQL, which engines limit in different ways. Each step of our models doubles the length of the paths
    that it covers, so the limit is beyond what double precision can tell apart.
#}
{% materialization until_settled, default %}
    {{ return(wattshare.build_by_period('day', sql, pre_hooks, post_hooks, wattshare.refill_when_settled)) }}
{% endmaterialization %}


{# As `refill_table`, where the queries give the first step. #}
{% macro refill_when_settled(relation, kept, queries) %}
    {% set start = wattshare.upstream_tables(model)[0].relation_name %}
    {% set scratch = [
        relation.incorporate(path={'identifier': relation.identifier ~ '__even'}),
        relation.incorporate(path={'identifier': relation.identifier ~ '__odd'}),
    ] %}
    {% set state = namespace(sql='(' ~ queries | join(')\nunion all\n(') ~ ')', settled=none) %}

    {% for step in range(64) %}
        {% set latest = scratch[step % 2] %}
        {% do wattshare.replace_table(latest, state.sql) %}
        {% if run_query('select count(*) from ' ~ latest ~ ' where not is_settled')[0][0] == 0 %}
            {% set state.settled = latest %}
            {% break %}
        {% endif %}
        {% set state.sql = sql.replace(start, latest | string) %}
    {% endfor %}
    {% if state.settled is none %}
        {% do exceptions.raise_compiler_error(model.name ~ ' did not settle. Use net_cost_method: two_rounds.') %}
    {% endif %}

    {% do wattshare.refill_table(relation, kept, ['select * from ' ~ state.settled]) %}
    {% for table in scratch %}
        {% do wattshare.run_sql('drop table if exists ' ~ table) %}
    {% endfor %}
{% endmacro %}
