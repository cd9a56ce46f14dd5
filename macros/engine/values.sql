{# A double as an exact decimal of 15 significant digits, so that 0.3 - 0.1 - 0.2 is zero. #}
{% macro money(amount) %}
    {{ return(adapter.dispatch('money', 'wattshare')(amount)) }}
{% endmacro %}

{% macro default__money(amount) -%}
    cast(printf('%.14e', {{ amount }}) as decimal(38, 20))
{%- endmacro %}

{% macro spark__money(amount) -%}
    cast(if({{ amount }} is null, null, format_string('%.14e', {{ amount }})) as decimal(38, 20))
{%- endmacro %}


{# A 64-bit hash of some columns, in which an empty value differs from every other. #}
{% macro hash_of(columns) %}
    {{ return(adapter.dispatch('hash_of', 'wattshare')(columns)) }}
{% endmacro %}

{# DuckDB folds the last column in by xor. Hashing again keeps changes from cancelling in a sum. #}
{% macro default__hash_of(columns) -%}
    hash(hash({{ columns | join(', ') }}))
{%- endmacro %}

{% macro spark__hash_of(columns) -%}
    cast(xxhash64({{ wattshare.for_each(columns, '@, isnull(@)') }}) as decimal(20, 0))
{%- endmacro %}


{% macro hash_of_row() %}
    {{ return(adapter.dispatch('hash_of_row', 'wattshare')()) }}
{% endmacro %}

{% macro default__hash_of_row() -%}
    {{ wattshare.hash_of(['*columns(*)']) }}
{%- endmacro %}

{% macro spark__hash_of_row() -%}
    {{ wattshare.hash_of(['to_json(struct(*))']) }}
{%- endmacro %}


{# A number in which only the bit at this position, from 0 to 62, is set. #}
{% macro single_bit(position) %}
    {{ return(adapter.dispatch('single_bit', 'wattshare')(position)) }}
{% endmacro %}

{% macro default__single_bit(position) -%}
    (cast(1 as bigint) << {{ position }})
{%- endmacro %}

{% macro spark__single_bit(position) -%}
    shiftleft(cast(1 as bigint), {{ position }})
{%- endmacro %}


{% macro matches(text, pattern) %}
    {{ return(adapter.dispatch('matches', 'wattshare')(text, pattern)) }}
{% endmacro %}

{% macro default__matches(text, pattern) -%}
    regexp_matches({{ text }}, '{{ pattern }}')
{%- endmacro %}

{% macro spark__matches(text, pattern) -%}
    regexp_like({{ text }}, '{{ pattern }}')
{%- endmacro %}
