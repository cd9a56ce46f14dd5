-- Too large to store or to group here: `observed_machine_hours` deals with repeats.
-- It is a view because DuckDB would hold a CTE that is read twice in memory.
-- Grain: sample, as given.
-- depends_on: {{ ref('wattshare', 'input_days') }}
{{ config(materialized='view', event_time='sampled_at', meta={'view_of_input': 'machine_power'}) }}

with samples as ({{ input('machine_power') }})

select
    machine_id,
    sampled_at,
    watts,
    {{ hour_of('sampled_at') }} as hour
from samples
