-- Usage with its driver, by which a machine's dynamic energy is split: GCUs, as in the paper, or
-- GCUs, GPUs and memory by weight.
-- Grain: as stg_machine_usage.
{{ config(materialized='ephemeral') }}

{% set is_weighted = setting('dynamic_driver') == 'weighted' %}

select
    machine_usage.hour,
    machine_usage.machine_id,
    machine_usage.user_id,
    machine_usage.gcu,
    {% if is_weighted %}
        {{ for_each(['gcu', 'gpu', 'ram_gib'], 'machine_usage.@ * weights.used_@', ' + ') }} as driver
    {% else %}
        machine_usage.gcu as driver
    {% endif %}
from {{ ref('wattshare', 'stg_machine_usage') }} as machine_usage
{% if is_weighted %}
    inner join {{ ref('wattshare', 'daily_weights') }} as weights on cast(machine_usage.hour as date) = weights.day
{% endif %}
