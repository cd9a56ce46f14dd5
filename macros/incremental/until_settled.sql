{#
    The model is one step of a calculation. It reads one table, and is applied to its own result until
    its column `is_settled` holds in every row. This needs no recursive SQL, which engines limit in
    different ways. Each step of our models doubles the length of the paths that it covers, so the
    limit is beyond what double precision can tell apart.
#}
{% materialization until_settled, default %}
    {% set relation = this.incorporate(type='table') %}
    {% set start = wattshare.upstream_tables(model)[0].relation_name %}
    {% set scratch = [
        relation.incorporate(path={'identifier': relation.identifier ~ '__even'}),
        relation.incorporate(path={'identifier': relation.identifier ~ '__odd'}),
    ] %}
    {% set state = namespace(latest=start, is_settled=false) %}

    {% for step in range(64) %}
        {% do wattshare.replace_table(scratch[step % 2], sql.replace(start, state.latest)) %}
        {% set state.latest = scratch[step % 2] | string %}
        {% if run_query('select count(*) from ' ~ state.latest ~ ' where not is_settled')[0][0] == 0 %}
            {% set state.is_settled = true %}
            {% break %}
        {% endif %}
    {% endfor %}
    {% if not state.is_settled %}
        {% do exceptions.raise_compiler_error(model.name ~ ' did not settle. Use net_cost_method: two_rounds.') %}
    {% endif %}

    {% do wattshare.replace_table(relation, 'select * from ' ~ state.latest) %}
    {% for table in scratch %}
        {% do wattshare.run_sql('drop table if exists ' ~ table) %}
    {% endfor %}
    {% do adapter.commit() %}
    {% do store_raw_result('main', message='OK', code='OK', rows_affected=0) %}
    {{ return({'relations': [relation]}) }}
{% endmaterialization %}
