{# The vars that choose a rule, each with its values. The first is the default. #}
{% macro setting_choices() %}
    {{ return({
        'net_cost_basis': ['gross', 'net'],
        'net_cost_method': ['two_rounds', 'exact'],
        'dynamic_driver': ['cpu', 'weighted'],
        'market_matching': ['month', 'hour', 'year'],
    }) }}
{% endmacro %}


{% macro setting(name) %}
    {% set choices = wattshare.setting_choices()[name] %}
    {% set value = var(name, choices[0]) %}
    {% if value not in choices %}
        {% do exceptions.raise_compiler_error(
            "Unknown value of the setting " ~ name ~ ": '" ~ value ~ "'. Use one of: " ~ choices | join(', ') ~ '.'
        ) %}
    {% endif %}
    {{ return(value) }}
{% endmacro %}


{% macro timezone_setting() %}
    {% set zone = var('timezone', 'UTC') | string %}
    {% if zone | lower not in modules.pytz.all_timezones | map('lower') %}
        {% do exceptions.raise_compiler_error(
            "Unknown value of the setting timezone: '" ~ zone ~ "'. Use a name such as UTC or Europe/Amsterdam."
        ) %}
    {% endif %}
    {{ return(modules.pytz.timezone(zone).zone) }}
{% endmacro %}


{% macro is_exact() %}
    {{ return(wattshare.setting('net_cost_method') == 'exact') }}
{% endmacro %}


{% macro last_net_cost_stage() %}
    {{ return('net_cost_exact' if wattshare.is_exact() else 'net_cost_round_2') }}
{% endmacro %}


{# The checks of `data_quality` that are to fail the build. `input_errors` refuses names that are not checks. #}
{% macro fatal_warnings() %}
    {% set value = var('fail_on_warnings', []) %}
    {% set names = (value.split(',') if value is string else value if value is sequence else [value])
        | map('string') | map('trim') | reject('eq', '') | list %}
    {% for name in names if not modules.re.fullmatch('[a-z_]+', name) %}
        {% do exceptions.raise_compiler_error(
            "Unknown value of the setting fail_on_warnings: '" ~ name ~ "'. Give a list of check names."
        ) %}
    {% endfor %}
    {{ return(names) }}
{% endmacro %}


{# A limit on a share of a month's energy. The default of 1 never fails. #}
{% macro share_setting(name) %}
    {% set value = var(name, 1) %}
    {% if value is not number or value is boolean or not 0 <= value <= 1 %}
        {% do exceptions.raise_compiler_error(
            'Unknown value of the setting ' ~ name ~ ": '" ~ value ~ "'. Give a number from 0 to 1."
        ) %}
    {% endif %}
    {{ return(value) }}
{% endmacro %}


{# dbt does not show a package its own version. A test holds this equal to pyproject.toml's. #}
{% macro wattshare_version() %}
    {{ return('0.1.0') }}
{% endmacro %}
