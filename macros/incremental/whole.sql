{#
    The materialization of small working tables, which every build computes whole. It replaces the table in
    place, where dbt's `table` would also look for indexes and keys, rename twice and drop a backup.
#}
{% materialization whole, default %}
    {% set relation = this.incorporate(type='table') %}

    {{ run_hooks(pre_hooks, inside_transaction=false) }}
    {{ run_hooks(pre_hooks, inside_transaction=true) }}
    {% do write(sql) %}
    {% do wattshare.replace_table(relation, sql) %}
    {% do wattshare.finish_table(relation, post_hooks) %}

    {% do store_raw_result('main', message='OK', code='OK', rows_affected=0) %}
    {{ return({'relations': [relation]}) }}
{% endmaterialization %}
