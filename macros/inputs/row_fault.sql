{# The first rule of sources.yml that a row of an input breaks, in words, or null. #}
{% macro row_fault(contract) %}
    {% set rules = [('unreadable is not null', '{unreadable}')] %}
    {% for column in contract.columns %}
        {% do rules.extend(wattshare.column_rules(column)) %}
    {% endfor %}
    {% if contract.intervals %}
        {% do rules.extend([
            ('hour is null and start_at is null', 'hour and start_at are both empty'),
            ('hour is not null and coalesce(start_at, end_at) is not null', 'give hour, or start_at and end_at, not both'),
            ("end_at > start_at + interval '3660' day", 'the interval to {end_at} is longer than 3660 days; leave an open end empty'),
        ]) %}
    {% endif %}
    {% set period = ['start_at', 'end_at'] if contract.intervals else contract.period %}
    {% if period %}
        {% do rules.append((
            period[1] ~ ' < ' ~ period[0], period[1] ~ ' {' ~ period[1] ~ '} is before ' ~ period[0] ~ ' {' ~ period[0] ~ '}'
        )) %}
    {% endif %}

    {% set naming = contract.key or contract.columns | selectattr('required') | map(attribute='name') | list %}
    {% set row = wattshare.for_each(naming + (['start_at'] if contract.intervals else []), '@ {@}') %}
    case when {{ rules | map('first') | join(' or ') }} then concat(
        case
        {%- for condition, words in rules %}
            when {{ condition }} then {{ wattshare.message(words) }}
        {%- endfor %}
        end,
        {{ wattshare.message(' (' ~ row ~ ')') }}
    ) end
{% endmacro %}


{% macro column_rules(column) %}
    {% set name = column.name %}
    {% set value = ': {' ~ name ~ '}' %}
    {% set rules = [] %}
    {% if column.required %}
        {% do rules.append((name ~ ' is null', name ~ ' is empty')) %}
    {% endif %}
    {% if column.type == 'double' and not column.any_number %}
        {% do rules.append(('not ' ~ wattshare.is_finite(name), name ~ ' is not a finite number' ~ value)) %}
    {% endif %}
    {% if column.money %}
        {% do rules.append(('abs(' ~ name ~ ') >= 1e15', name ~ ' is too large to be money' ~ value)) %}
    {% endif %}
    {% if 'min' in column %}
        {% set words = ' is negative' if column['min'] == 0 else ' is below ' ~ column['min'] %}
        {% do rules.append((name ~ ' < ' ~ column['min'], name ~ words ~ value)) %}
    {% endif %}
    {% if 'above' in column %}
        {% do rules.append((name ~ ' <= ' ~ column.above, name ~ ' is not above ' ~ column.above ~ value)) %}
    {% endif %}
    {% if 'max' in column %}
        {% do rules.append((name ~ ' > ' ~ column['max'], name ~ ' is above ' ~ column['max'] ~ value)) %}
    {% endif %}
    {% if column.allowed %}
        {% do rules.append((
            "replace(lower(" ~ name ~ "), ' ', '_') not in ('" ~ column.allowed | join("', '") ~ "')",
            'unknown ' ~ name ~ value ~ '; use one of ' ~ column.allowed | join(', ')
        )) %}
    {% endif %}
    {{ return(rules) }}
{% endmacro %}
