-- The Python models and their SQL twins give the same alpha and beta.
{{ config(enabled=has_python_models()) }}

{% for factor, keys in [('alpha', ['month', 'provider_id']), ('beta', ['month'])] %}
    select
        '{{ factor }}' as factor,
        month
    from ({{ imbalances(
        'select *, 1 as row_count from ' ~ ref('wattshare', factor ~ '_factors'),
        'select *, 1 as row_count from ' ~ ref('wattshare', factor ~ '_factors_sql'),
        keys,
        factor_columns(factor).values() | list + ['row_count']
    ) }}) as differences
    {% if not loop.last %}union all{% endif %}
{% endfor %}
