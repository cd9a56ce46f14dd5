-- A machine's samples and usage, added up in one quick pass that takes every sample as it comes. `minutes_seen` has a bit
-- for each minute with a sample above zero, by which `stg_irregular_hours` tells where that may be wrong.
-- Grain: hour, machine.
{{ config(materialized='by_day', meta={'batch_rows': 9e6}) }}

{% set no_gpus = not may_have_rows(['machine_usage'], 'gpu_rows') %}

with sampled as (
    select
        hour,
        machine_id,
        count(*) as sample_rows,
        sum(watts) as watt_sum,
        max(watts) as max_watts,
        bit_or(case when watts > 0 then {{ single_bit('minute(sampled_at)') }} end) as minutes_seen,
        {{ first_place() }} as place
    from {{ same_day(ref('wattshare', 'stg_machine_power')) }}
    group by machine_id, hour
),

used as (
    select
        hour,
        machine_id,
        sum(gcu) as usage_gcu,
        {{ spare('sum(gpu)', 'cast(null as double)', no_gpus) }} as usage_gpu,
        sum(ram_gib) as usage_ram_gib,
        -- By the Cauchy-Schwarz inequality, the two sides are equal where all users have as many GPUs to a GCU.
        {{ spare(
            'sum(case when gpu > 0 then gpu * gpu / (gcu + 1e-9) end) * sum(gcu) > 1.2 * sum(gpu) * sum(gpu)', 'false', no_gpus
        ) }} as is_uneven,
        {{ first_place() }} as place
    from {{ same_day(ref('wattshare', 'stg_machine_usage')) }}
    group by machine_id, hour
)

select
    {{ for_each(['hour', 'machine_id', 'place'], 'coalesce(sampled.@, used.@) as @') }},
    {{ for_each(['sample_rows', 'minutes_seen'], 'coalesce(sampled.@, 0) as @') }},
    sampled.watt_sum,
    sampled.max_watts,
    {{ for_each(['gcu', 'gpu', 'ram_gib'], 'used.usage_@') }},
    coalesce(used.is_uneven, false) as is_gpu_use_uneven
from sampled
full join used on sampled.hour = used.hour and sampled.machine_id = used.machine_id
